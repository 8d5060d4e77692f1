// The globals of the embedded modules. Scripts, macros and -V share the Lua state with them and may
// replace any global, so the modules see a copy of the standard library that nobody else can reach.
// Their `_G`, and what they `load`, still lead to the user's globals.
#include "api/environment.h"

#include "base/memory.h"

#include <lauxlib.h>

static const char ENVIRONMENT[] = "luam.environment";

static void push_copy(lua_State *L, int table) {
  table = lua_absindex(L, table);
  lua_newtable(L);
  for (lua_pushnil(L); lua_next(L, table) != 0;) {
    lua_pushvalue(L, -2);
    lua_insert(L, -2);
    lua_rawset(L, -4);
  }
}

void create_module_environment(lua_State *L) {
  static const char *const libraries[] = {"coroutine", "debug",  "io",    "math",
                                          "os",        "string", "table", "utf8"};
  const int top = lua_gettop(L);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
  const int loaded = lua_gettop(L);
  lua_pushglobaltable(L);
  push_copy(L, -1);
  const int environment = lua_gettop(L);
  for (size_t i = 0; i < COUNT_OF(libraries); i++) {
    if (lua_getfield(L, loaded, libraries[i]) == LUA_TTABLE) {
      push_copy(L, -1);
      lua_setfield(L, environment, libraries[i]);
    }
    lua_pop(L, 1);
  }
  // No copy of this one: its fields are how users steer `require`.
  lua_getfield(L, loaded, "package");
  lua_setfield(L, environment, "package");
  lua_setfield(L, LUA_REGISTRYINDEX, ENVIRONMENT);
  lua_settop(L, top);
}

void push_module_environment(lua_State *L) {
  lua_getfield(L, LUA_REGISTRYINDEX, ENVIRONMENT);
}

// Puts the engine and the embedded Lua modules within reach of `require`. That is all it takes to
// have luam in a Lua state, so the executable and the module for a stock Lua both start here.
#include "api/modules.h"

#include "api/embedded.h"
#include "api/environment.h"
#include "api/functions.h"
#include "state/run.h"

#include <lauxlib.h>
#include <stdlib.h>

static int compare_with_module(const void *name, const void *module) {
  return strcmp(name, ((const EmbeddedModule *)module)->name);
}

// A searcher for package.searchers. It is silent about what it lacks.
static int search_embedded(lua_State *L) {
  const EmbeddedModule *module =
      bsearch(luaL_checkstring(L, 1), embedded_modules, embedded_module_count,
              sizeof(EmbeddedModule), compare_with_module);
  if (module == NULL)
    return 0;
  if (luaL_loadbufferx(L, (const char *)module->code, module->size, module->name, "b") != LUA_OK)
    return lua_error(L);
  push_module_environment(L);
  lua_setupvalue(L, -2, 1);
  lua_pushliteral(L, ":luam:");
  return 2;
}

static void set_table_field(lua_State *L, const char *name, int reference) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, reference);
  lua_setfield(L, -2, name);
}

static int open_core(lua_State *L) {
  static const luaL_Reg *const groups[] = {lexer_functions, definition_functions, run_functions,
                                           context_functions, file_functions};
  const Engine *engine = engine_new(L);
  lua_createtable(L, 0, 40);
  for (size_t i = 0; i < COUNT_OF(groups); i++) {
    lua_pushvalue(L, -2);
    luaL_setfuncs(L, groups[i], 1);
  }
  set_table_field(L, "TokenList", engine->token_list_metatable);
  set_table_field(L, "Getter", engine->getter_metatable);
  set_table_field(L, "Definition", engine->definition_metatable);
  lua_pushcfunction(L, search_embedded);
  lua_setfield(L, -2, "search_embedded");
  lua_pushliteral(L, LUAM_VERSION);
  lua_setfield(L, -2, "version");
  return 1;
}

// Ours come straight after package.preload: a LuaMacro or Luma that is still installed must not
// stand in for parts of luam, and no time goes on looking for files.
void install_modules(lua_State *L) {
  const int top = lua_gettop(L);
  create_module_environment(L);
  luaL_requiref(L, "macro.core", open_core, false);
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
  luaL_getsubtable(L, -1, "package");
  luaL_getsubtable(L, -1, "searchers");
  for (lua_Integer position = luaL_len(L, -1); position >= 2; position--) {
    lua_geti(L, -1, position);
    lua_seti(L, -2, position + 1);
  }
  lua_pushcfunction(L, search_embedded);
  lua_seti(L, -2, 2);
  lua_settop(L, top);
}

// macro.so: `require "macro"` in a stock Lua 5.4.
#include "api/environment.h"
#include "api/modules.h"

#include <lauxlib.h>

__attribute__((visibility("default"))) int luaopen_macro(lua_State *L);

int luaopen_macro(lua_State *L) {
  luaL_checkversion(L);
  install_modules(L);
  // The embedded module of the same name is now found first.
  push_module_environment(L);
  lua_getfield(L, -1, "require");
  lua_pushliteral(L, "macro");
  lua_call(L, 1, 1);
  return 1;
}

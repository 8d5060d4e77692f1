#include <all.h>
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>

int main(void) {
  lua_State *L = luaL_newstate();
  Node node = {.depth = 1000};
  int result = 0;
  luaL_openlibs(L);
  luaL_requiref(L, "tool", luaopen_tool, 0);
  const char *error =
      luaL_dofile(L, "report.lua") ? lua_tostring(L, -1) : lc_call_report(L, &node, &result);
  printf("%d%s\n", result, error ? error : "");
  lua_close(L);
  return 0;
}

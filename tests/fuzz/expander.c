// Fuzzes whole expansions, through expander.lua. lc and export are written in Lua, so the lines
// that Lua runs are reported to libFuzzer as coverage too.
#include "api/modules.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

__attribute__((section("__libfuzzer_extra_counters"), used)) static uint8_t lua_lines[1 << 14];

static void count_line(lua_State *L, lua_Debug *event) {
  lua_getinfo(L, "S", event);
  lua_lines[(event->srclen * 7919 + (size_t)event->currentline) % sizeof lua_lines]++;
}

static void abort_on_error(lua_State *L, int status) {
  if (status != LUA_OK) {
    (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
    abort();
  }
}

// Leaves on the stack the function that expander.lua returns.
static lua_State *open_state(void) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  install_modules(L);
  abort_on_error(L, luaL_dofile(L, FUZZ_FOLDER "/expander.lua"));
  if (strcmp(getenv("FUZZ_TARGET"), "expander") != 0)
    lua_sethook(L, count_line, LUA_MASKLINE, 0);
  return L;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static lua_State *L;
  if (L == NULL)
    L = open_state();
  lua_pushvalue(L, -1);
  lua_pushlstring(L, (const char *)data, size);
  abort_on_error(L, lua_pcall(L, 1, 0, 0));
  return 0;
}

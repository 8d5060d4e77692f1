// Runs embed.lua with the very Lua that luam links, so that the bytecode fits it and the build
// needs no interpreter.
#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

int main(int count, char **words) {
  lua_State *L = count >= 2 ? luaL_newstate() : NULL;
  if (L == NULL || !lua_checkstack(L, count + LUA_MINSTACK)) {
    (void)fputs("usage: luam_embed SCRIPT [ARGUMENT...]\n", stderr);
    return EXIT_FAILURE;
  }
  luaL_openlibs(L);
  int status = luaL_loadfile(L, words[1]);
  if (status == LUA_OK) {
    for (int i = 2; i < count; i++)
      lua_pushstring(L, words[i]);
    status = lua_pcall(L, count - 2, 0, 0);
  }
  if (status != LUA_OK)
    (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
  lua_close(L);
  return status == LUA_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

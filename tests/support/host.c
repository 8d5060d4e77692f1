// A Lua interpreter for the sanitizers: host SCRIPT [ARG...]
//
// All of Lua's memory comes from malloc, so they see each object. `require` finds the modules that
// are linked in. `with_allocations(n, f, ...)` is a pcall in which memory runs out after n blocks.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>
#include <stdio.h>
#include <stdlib.h>

static long allocations_left = -1; // no limit

// Counts one block. A module can call this too, so that its own allocations fail in their turn.
int may_allocate(void);
int may_allocate(void) {
  if (allocations_left == 0)
    return 0;
  allocations_left -= allocations_left > 0;
  return 1;
}

static void *allocate(void *data, void *block, size_t old_size, size_t size) {
  (void)data;
  if (size == 0) {
    free(block);
    return NULL;
  }
  if ((block == NULL || size > old_size) && !may_allocate())
    return NULL;
  return realloc(block, size);
}

static int with_allocations(lua_State *L) {
  allocations_left = (long)luaL_checkinteger(L, 1);
  const int status = lua_pcall(L, lua_gettop(L) - 2, LUA_MULTRET, 0);
  allocations_left = -1;
  lua_pushboolean(L, status == 0);
  lua_replace(L, 1);
  return lua_gettop(L);
}

static int find_opener(lua_State *L) {
  union {
    void *symbol;
    lua_CFunction function;
  } opener = {dlsym(RTLD_DEFAULT, lua_pushfstring(L, "luaopen_%s", lua_tostring(L, 2)))};
  if (opener.symbol)
    lua_pushcfunction(L, opener.function);
  return opener.symbol != NULL;
}

static void prepare(lua_State *L) {
  luaL_openlibs(L);
  lua_register(L, "with_allocations", with_allocations);
  lua_getglobal(L, "package");
  lua_getfield(L, -1, "preload");
  lua_newtable(L);
  lua_pushcfunction(L, find_opener);
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, -2);
  lua_settop(L, 0);
}

static int run_file(lua_State *L, const char *path, int count, char **arguments) {
  int status = luaL_loadfile(L, path);
  for (int i = 0; status == 0 && i < count; i++)
    lua_pushstring(L, arguments[i]);
  if (status == 0)
    status = lua_pcall(L, count, 0, 0);
  if (status != 0)
    fprintf(stderr, "%s\n", lua_tostring(L, -1));
  return status;
}

int main(int argc, char **argv) {
#if LUA_VERSION_NUM >= 505
  lua_State *L = lua_newstate(allocate, NULL, 0); // the seed of its hashes
#else
  lua_State *L = lua_newstate(allocate, NULL);
#endif
  prepare(L);
  const int failed = run_file(L, CHECKS, 0, NULL) || run_file(L, argv[1], argc - 2, argv + 2);
  lua_close(L);
  return failed;
}

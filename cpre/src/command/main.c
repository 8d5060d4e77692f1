// The luam command: reads its options, makes a Lua state with the engine in it, and hands over to
// cpre/lua/luam/command.lua.
#include "api/modules.h"
#include "base/memory.h"
#include "command/allocator.h"
#include "command/options.h"
#include "command/terminal.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdlib.h>

enum {
  EXIT_USAGE = 2
};

#ifdef LUAM_LINKS_LPEG
int luaopen_lpeg(lua_State *L);
#endif

static void preload(lua_State *L, const char *name, lua_CFunction open) {
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  lua_pushcfunction(L, open);
  lua_setfield(L, -2, name);
  lua_pop(L, 1);
}

static bool has_option(lua_State *L, int options, const char *field) {
  lua_getfield(L, options, field);
  const bool present = lua_istable(L, -1) ? lua_rawlen(L, -1) > 0 : lua_toboolean(L, -1);
  lua_pop(L, 1);
  return present;
}

static bool has_work(lua_State *L, int options) {
  static const char *const jobs[] = {"input", "statements", "interactive", "new",         "luma",
                                     "draft", "import",     "package",     "luma_command"};
  for (size_t i = 0; i < COUNT_OF(jobs); i++) {
    if (has_option(L, options, jobs[i]))
      return true;
  }
  return false;
}

static int run_command(lua_State *L, int options) {
  luaL_openlibs(L);
  install_modules(L);
  preload(L, "luam.terminal", open_terminal);
#ifdef LUAM_LINKS_LPEG
  preload(L, "lpeg", luaopen_lpeg);
#endif
  lua_getglobal(L, "require");
  lua_pushliteral(L, "luam.command");
  lua_call(L, 1, 1);
  lua_getfield(L, -1, "run");
  lua_pushvalue(L, options);
  lua_call(L, 1, 1);
  return (int)lua_tointeger(L, -1);
}

static int exit_status_of(lua_State *L, int count, char **words) {
  if (!push_options(L, count, words)) {
    (void)fprintf(stderr, "luam: error: %s; see luam --help\n", lua_tostring(L, -1));
    return EXIT_USAGE;
  }
  const int options = lua_gettop(L);
  if (has_option(L, options, "version"))
    (void)puts("luam " LUAM_VERSION " (" LUA_RELEASE ")");
  else if (has_option(L, options, "help") || !has_work(L, options))
    print_help(stdout);
  else
    return run_command(L, options);
  return EXIT_SUCCESS;
}

static int protected_main(lua_State *L) {
  lua_pushinteger(L, exit_status_of(L, (int)lua_tointeger(L, 1), lua_touserdata(L, 2)));
  return 1;
}

typedef struct Warnings {
  bool on, continued;
} Warnings;

// A lua_WarnFunction. As in the lua command, warnings are off until warn("@on").
static void print_warning(void *state, const char *piece, int continues) {
  Warnings *warnings = state;
  if (!warnings->continued && !continues && piece[0] == '@')
    warnings->on = strcmp(piece, "@on") == 0 || (warnings->on && strcmp(piece, "@off") != 0);
  else if (warnings->on)
    (void)fprintf(stderr, "%s%s%s", warnings->continued ? "" : "Lua warning: ", piece,
                  continues ? "" : "\n");
  warnings->continued = continues;
}

static lua_State *new_state(Allocator *allocator) {
#ifdef LUAM_SANITIZE
  (void)allocator; // the sanitizers must see each block
  return luaL_newstate();
#else
  return lua_newstate(allocate_for_lua, allocator);
#endif
}

int main(int count, char **words) {
  Allocator allocator = {0};
  Warnings warnings = {0};
  lua_State *L = new_state(&allocator);
  if (L == NULL) {
    (void)fputs("luam: error: not enough memory\n", stderr);
    return EXIT_FAILURE;
  }
  lua_setwarnf(L, print_warning, &warnings);
  lua_pushcfunction(L, protected_main);
  lua_pushinteger(L, count);
  lua_pushlightuserdata(L, words);
  int status = EXIT_FAILURE;
  if (lua_pcall(L, 2, 1, 0) == LUA_OK)
    status = (int)lua_tointeger(L, -1);
  else
    (void)fprintf(stderr, "luam: error: %s\n",
                  lua_isstring(L, -1) ? lua_tostring(L, -1) : "unknown");
  lua_close(L);
  allocator_free(&allocator);
  if (status == EXIT_SUCCESS && (fflush(stdout) != 0 || ferror(stdout))) {
    (void)fputs("luam: error: cannot write to standard output\n", stderr);
    return EXIT_FAILURE;
  }
  return status;
}

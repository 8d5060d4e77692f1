// libedit is loaded when the prompt first needs it. Linking it would add its start-up time to every
// run in a build, and make it a requirement.
#include "terminal.h"

#include "memory.h"

#include <dlfcn.h>
#include <lauxlib.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct Editor {
  char *(*readline)(const char *prompt);
  int (*add_history)(const char *line);
} Editor;

// edit_line(prompt) -> line | nil, whose upvalue is the Editor.
static int edit_line(lua_State *L) {
  const Editor *editor = lua_touserdata(L, lua_upvalueindex(1));
  char *line = editor->readline(luaL_checkstring(L, 1));
  if (line != NULL && line[0] != '\0')
    editor->add_history(line);
  lua_pushstring(L, line);
  free(line);
  return 1;
}

// load_editor() -> edit_line | nil
static int load_editor(lua_State *L) {
  static const char *const names[] = {"libedit.so.2", "libedit.so.0", "libedit.so",
                                      "libedit.dylib"};
  void *library = NULL;
  if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
    return 0;
  for (size_t i = 0; library == NULL && i < COUNT_OF(names); i++)
    library = dlopen(names[i], RTLD_NOW);
  if (library == NULL)
    return 0;
  Editor *editor = lua_newuserdatauv(L, sizeof(Editor), 0);
  // The form that POSIX gives for dlsym, since C has no cast from data to function pointers.
  *(void **)&editor->readline = dlsym(library, "readline");
  *(void **)&editor->add_history = dlsym(library, "add_history");
  if (editor->readline == NULL || editor->add_history == NULL)
    return 0;
  (void)setlocale(LC_CTYPE, ""); // or libedit drops every character beyond ASCII
  lua_pushcclosure(L, edit_line, 1);
  return 1;
}

static int shows_colour(lua_State *L) {
  const char *refusal = getenv("NO_COLOR");
  const char *terminal = getenv("TERM");
  const bool allowed = (refusal == NULL || refusal[0] == '\0') &&
                       (terminal == NULL || strcmp(terminal, "dumb") != 0);
  lua_pushboolean(L, allowed && isatty(STDERR_FILENO));
  return 1;
}

int open_terminal(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"load_editor", load_editor},
      {"shows_colour", shows_colour},
      {NULL, NULL},
  };
  luaL_newlib(L, functions);
  return 1;
}

#include "command/terminal.h"

#include "system/system.h"

#include <lauxlib.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

// edit_line(prompt) -> line | nil, whose upvalue is the LineEditor.
static int edit_line(lua_State *L) {
  const LineEditor *editor = lua_touserdata(L, lua_upvalueindex(1));
  char *line = editor->read_line(luaL_checkstring(L, 1));
  if (line != NULL && line[0] != '\0')
    editor->add_to_history(line);
  lua_pushstring(L, line);
  free(line);
  return 1;
}

// load_editor() -> edit_line | nil
static int load_editor(lua_State *L) {
  LineEditor *editor = lua_newuserdatauv(L, sizeof(LineEditor), 0);
  if (!system_is_terminal(STANDARD_INPUT) || !system_is_terminal(STANDARD_OUTPUT) ||
      !system_load_line_editor(editor))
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
  lua_pushboolean(L, allowed && system_is_terminal(STANDARD_ERROR));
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

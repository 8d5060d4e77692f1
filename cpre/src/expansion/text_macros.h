// Macros whose body is text, as def_ makes them. Expanding one never enters Lua.
#ifndef LUAM_TEXT_MACROS_H
#define LUAM_TEXT_MACROS_H

#include "state/run.h"

typedef struct Arguments {
  const Token *tokens; // of them all, one after the other
  const size_t *ends;
  size_t count;
} Arguments;

typedef struct Parameters {
  size_t count;
  bool variadic; // the last one is "..."
} Parameters;

// Reads what follows def_, in either form, and defines the macro.
void read_definition(lua_State *L, Run *run, bool scoped);

// Reads the running macro's argument list into the arena. If there are more than `most`, the last
// takes in the rest with their commas.
Arguments read_arguments(lua_State *L, Run *run, size_t most);
// Turns each use of the name in `body` into the parameter at `position`. The parameter "..." goes
// by the name __VA_ARGS__.
void mark_parameter(Token *body, size_t length, Span name, size_t position);
// Reads the running macro's arguments, and pushes `body` with them filled in.
void substitute_arguments(lua_State *L, Run *run, const Token *body, size_t length,
                          Parameters parameters);

#endif

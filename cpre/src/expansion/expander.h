// The main loop, and expanding from inside a macro.
#ifndef LUAM_EXPANDER_H
#define LUAM_EXPANDER_H

#include "state/run.h"

// Expands and outputs all the input above the floor.
void expand_input(lua_State *L, Run *run);

// Expands macros until a token that is none comes up, and consumes that. False at the end.
bool read_expanded(lua_State *L, Run *run, Token *token);
bool read_expanded_solid(lua_State *L, Run *run, Token *token);

// Expands the Lua value at `index` by itself, leaving the input and the output as they were.
// Pushes the text that it gives or, with `as_tokens`, a TokenList.
void expand_nested(lua_State *L, Run *run, int index, bool as_tokens);

#endif

// What every use of a macro or handler does: note where it comes from, and push its result.
#ifndef LUAM_EXPANSION_H
#define LUAM_EXPANSION_H

#include "state/run.h"

// Makes a new expansion `run->calling`. Returns the former one, which the caller puts back.
const Expansion *expansion_begin(lua_State *L, Run *run, const Token *name, Place defined_at);

// Pushes the Lua value at `index` as the next input.
void expansion_push_result(lua_State *L, Run *run, int index);

// Calls the function on top of the stack with the Getter and a new Putter, and pushes its result
// as the next input. Returns whether its second result was true.
bool expansion_call(lua_State *L, Run *run);

// Expands a macro whose name was just read. Returns true if that name is to be output as well.
bool expand_macro(lua_State *L, Run *run, const Token *name, const Definition *definition);

#endif

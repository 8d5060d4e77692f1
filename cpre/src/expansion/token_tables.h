// Tokens as Lua sees them: tables {type, text}, made only when a macro asks.
#ifndef LUAM_TOKEN_TABLES_H
#define LUAM_TOKEN_TABLES_H

#include "state/run.h"

// Pushes two strings.
void push_type_and_text(lua_State *L, const Engine *engine, const Token *token);
void push_token(lua_State *L, const Run *run, const Token *token);
// For a token that is no marker and need not keep its place.
void push_plain_token(lua_State *L, const Engine *engine, const Token *token);
void push_new_putter(lua_State *L, const Engine *engine);

// Adds to `run->scratch` the tokens of anything that a macro may return. Those that have no place
// of their own are pinned to `pin`.
void collect_result(lua_State *L, Run *run, int index, Place pin);
// The same for one token table.
void collect_token(lua_State *L, Run *run, int index, Place pin);
// Moves the end of `run->scratch`, from `first` on, into the arena.
const Token *keep_collected(lua_State *L, Run *run, size_t first);

// Returns the marker's key in the run's store, or 0 if the table is not one of its markers.
int marker_key(lua_State *L, const Run *run, int table);

#endif

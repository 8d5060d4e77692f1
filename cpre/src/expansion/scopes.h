// Opening and closing blocks as the input is read, and running the handlers that wait for them.
#ifndef LUAM_SCOPES_H
#define LUAM_SCOPES_H

#include "state/run.h"

void scope_open(lua_State *L, Run *run, const Token *opener);
// Runs the handlers and pushes their results, to be read after the closer is output.
void scope_close(lua_State *L, Run *run, const Token *closer);
// If anything waits to come before the closer, gives the closer back under that and returns true.
bool scope_delay_close(lua_State *L, Run *run, const Token *closer);

// These pop a function.
void scope_add_handler(lua_State *L, Run *run, size_t closing_level);
void scope_add_before_close(lua_State *L, Run *run);

#endif

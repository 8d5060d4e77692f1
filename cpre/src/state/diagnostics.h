// Messages that point into the source.
//
// Lua code that catches an error gets a plain string, "FILE:LINE: cause". The full report, with the
// column, the source line and notes, waits in the registry for a driver that wants to print it.
#ifndef LUAM_DIAGNOSTICS_H
#define LUAM_DIAGNOSTICS_H

#include "state/run.h"

// NO_PLACE unless the table has a place in this run.
Place place_field(lua_State *L, Run *run, int table);
// Enough of the value at `index` for a message to point at it. Anything that has no place stands
// for the running macro's name.
Token token_to_blame(lua_State *L, Run *run, int index);

// Raises an error at `token`. The format is lua_pushfstring's.
_Noreturn void fail_at(lua_State *L, Run *run, Token token, const char *format, ...);
// The same with notes: the index of an array of {token, message}, or 0 for none.
_Noreturn void fail_with_notes(lua_State *L, Run *run, Token token, const char *message, int notes);
void warn_at(lua_State *L, Run *run, Token token, const char *message);

// Pushes a message handler that gives any other error raised by a macro the place of that macro.
void push_error_explainer(lua_State *L, Run *run);
// Pushes the full report for an error message, or nil if it has none.
void push_report(lua_State *L, const char *message);

// Prints the running macro and the result that it has just pushed.
void trace_expansion(lua_State *L, Run *run, bool passes);

#endif

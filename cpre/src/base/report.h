// The text of a message that points into the source, in the form that compilers use.
#ifndef LUAM_REPORT_H
#define LUAM_REPORT_H

#include "base/source.h"

#include <lauxlib.h>

typedef enum Severity {
  SEVERITY_ERROR,
  SEVERITY_WARNING,
  SEVERITY_NOTE,
} Severity;

// Its text is on the Lua stack, as any luaL_Buffer's is.
typedef struct Report {
  lua_State *L;
  Sources *sources;
  bool colour;
  luaL_Buffer text;
} Report;

typedef struct Location {
  const Source *source;
  uint32_t line;
  size_t offset;
} Location;

Location locate_place(lua_State *L, Sources *sources, Place at);

// Adds "FILE:LINE:COLUMN: error: message".
void report_add_heading(Report *report, Place at, Severity severity, const char *message);
// Adds the line of `at`, and under it a mark for the `length` bytes from there.
void report_add_excerpt(Report *report, Place at, size_t length, Severity severity);

// A source file must not be able to send escape sequences to the terminal.
char printable(char byte);

#endif

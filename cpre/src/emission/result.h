// The finished output, as a list of spans that grows at its end, with its #line directives.
#ifndef LUAM_RESULT_H
#define LUAM_RESULT_H

#include "state/run.h"

typedef struct Result {
  lua_State *L;
  Run *run;
  const char *generated_name;
  size_t counted_spans; // line ends are counted only if something needs the output's own line
  unsigned long line;
  const char *name; // the file name that was quoted last
  Span quoted_name;
} Result;

// The span's memory must last as long as the run.
void result_add(Result *result, Span span);
// Pops a string, and returns a copy that lasts.
Span result_keep_popped(const Result *result);
// The number of the line that the next byte goes on.
unsigned long result_line(Result *result);
bool result_is_at_line_start(const Result *result);
// Ends the last line if it is open, and the one after it if a backslash joins the two.
void result_start_line(Result *result);
// The same, and then adds a blank line unless the last one is blank.
void result_leave_blank_line(Result *result);
// Starts a line, and says that the next one is the mark's.
void result_add_directive(Result *result, Mark mark);

#endif

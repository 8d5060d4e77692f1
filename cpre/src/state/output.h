// The text made so far. #line directives and patches stay beside it as marks until the end, so
// that macros can read and cut the text without meeting them.
#ifndef LUAM_OUTPUT_H
#define LUAM_OUTPUT_H

#include "base/source.h"
#include "lexers/token_index.h"

// How the output keeps to the lines of the source.
typedef enum LineMode {
  LINES_FREE, // not at all
  LINES_C,    // by #line directives
  LINES_LUA,  // by having exactly the source's line ends
} LineMode;

typedef enum MarkKind {
  MARK_LINE,      // what follows is this line of this source
  MARK_GENERATED, // what follows is no source's
  MARK_HOLE,      // a patch goes here, on this line of this source
} MarkKind;

typedef struct Mark {
  const Source *source;
  uint32_t line;
  uint32_t offset;
  int marker; // for a hole: the key of its marker token in the run's store
  MarkKind kind;
} Mark;

// Where the output's last line stands.
typedef struct Cursor {
  LineMode mode;
  const Source *source; // what a compiler would take that line for; NULL if we cannot tell
  uint32_t line;
  Place line_first; // the places that belong on it, as a quick test
  uint32_t line_places;
  bool drifted;    // it got there by line ends that are not the source's
  bool blank;      // it holds only white space
  bool must_break; // it ends in a directive or a line comment
  size_t line_start;
} Cursor;

typedef struct Range {
  size_t start, end;
} Range;

typedef struct Output {
  Buffer text;
  // Source text that follows `text` but is not copied yet, so that it can still grow.
  Span run;
  Place run_at;
  ARRAY(Mark) marks;
  size_t floor; // a nested expansion cannot cut the output at the marks below this one
  Cursor cursor;
  TokenIndex index;
  ARRAY(Range) disabled; // the text under each "#if 0", which the index takes for a comment
  size_t indexed_disabled;
  SpanArray result; // set by assemble_output
} Output;

void output_init(Output *output, LineMode mode);
void output_free(Output *output);

static inline size_t output_length(const Output *output) {
  return output->text.count + output->run.length;
}

// The functions below need the pending run copied first: see emit_flush.

void output_add_mark(lua_State *L, Output *output, Mark mark);
// Returns the position of a marker's hole among the marks, or -1.
ptrdiff_t output_find_hole(const Output *output, int marker);
// Brings the index of tokens up to date.
const TokenIndex *output_index(lua_State *L, Output *output, const Syntax *syntax);
void output_truncate(Output *output, size_t offset, size_t mark_count);

#endif

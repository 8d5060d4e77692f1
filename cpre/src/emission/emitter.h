// Puts tokens into the output so that each lands on the line that it counts as.
#ifndef LUAM_EMITTER_H
#define LUAM_EMITTER_H

#include "state/run.h"

// Whether the file text at `at` can go out as it is. Lua's included text has to lose its line ends.
static inline bool emit_copies_runs(const Run *run, Place at) {
  const Source *file = run->sources.all.items[0];
  return run->output.cursor.mode != LINES_LUA || at - file->base <= file->text.count;
}

// Outputs text that starts and ends between tokens of a file, at the place `at`.
void emit_source(lua_State *L, Run *run, Span text, Place at);
void emit_token(lua_State *L, Run *run, const Token *token);
// The fast path for a result: outputs the frame's next tokens while they mean nothing to the
// expander and belong on the current line.
void emit_plain_tokens(lua_State *L, Run *run, Frame *frame);

// Copies the pending run into the output's text.
void emit_flush(lua_State *L, Run *run);
// From here on, the compiler may not have the line that the last #line gave.
void emit_forget_line(lua_State *L, Run *run);
// Removes what follows the hole that is at `position` among the marks.
void emit_cut_after_hole(Run *run, size_t position);
// Gives Lua output the line ends that it still lacks.
void emit_last_lines(lua_State *L, Run *run);

#endif

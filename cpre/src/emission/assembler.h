// The last step: joins the output's text, its patches and its #line marks into a list of spans.
#ifndef LUAM_ASSEMBLER_H
#define LUAM_ASSEMBLER_H

#include "state/run.h"

// Fills `run->output.result` with the whole output, which may be all in the pending run.
// #line gives generated text the name `generated_name`.
// `prefix` goes first, after any "#!" line.
void assemble_output(lua_State *L, Run *run, const char *generated_name, Span prefix);

#endif

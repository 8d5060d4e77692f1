// A directive that a macro continues with a backslash. The lexer makes one token of such a
// directive in a single text; this does the same where its lines come from several.
#ifndef LUAM_CONTINUATIONS_H
#define LUAM_CONTINUATIONS_H

#include "state/run.h"

// `start` begins with '#', and has just been read from a macro's result. Consumes whatever a
// backslash joins to it, and returns the whole directive.
Token read_continued_directive(lua_State *L, Run *run, Token start);

#endif

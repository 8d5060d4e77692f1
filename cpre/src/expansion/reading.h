// Reading the input as it stands, with no macro expanded.
#ifndef LUAM_READING_H
#define LUAM_READING_H

#include "state/run.h"

_Noreturn void refuse_unclosed_token(lua_State *L, Run *run, Token token);

// These return false at the end of the input.
static inline bool read_token(lua_State *L, Run *run, Token *token) {
  if (!input_take(&run->input, token))
    return false;
  if ((token->flags & TOKEN_UNCLOSED) != 0)
    refuse_unclosed_token(L, run, *token);
  return true;
}

// Skips blanks and comments.
bool read_solid_token(lua_State *L, Run *run, Token *token);

#endif

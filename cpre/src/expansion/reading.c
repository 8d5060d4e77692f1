#include "expansion/reading.h"

#include "state/diagnostics.h"

void refuse_unclosed_token(lua_State *L, Run *run, Token token) {
  const bool is_string = token.kind == TOKEN_STRING;
  run->input.ran_out = (token.flags & TOKEN_DIRECT) != 0;
  fail_at(L, run, token,
          token.kind == TOKEN_DIRECTIVE ? "a comment in this directive is never closed"
          : is_string                   ? "this long string is never closed"
                                        : "this comment is never closed");
}

bool read_solid_token(lua_State *L, Run *run, Token *token) {
  while (read_token(L, run, token)) {
    if (!token_is_blank(token))
      return true;
  }
  return false;
}

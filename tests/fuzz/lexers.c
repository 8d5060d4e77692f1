// Fuzzes the lexer that FUZZ_TARGET names, and the decoding before it. Every token must have a
// length, and the fast path must stop between tokens and never pass one that is watched.
#include "base/encoding.h"
#include "lexers/lexer.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds) {
  if (!holds)
    abort();
}

static bool matters(const Token *token) {
  return token_has_text(token, "def_") || token_has_text(token, "@") ||
         token_has_text(token, "=") || (token->flags & TOKEN_UNCLOSED) != 0;
}

static void check_text(const Syntax *syntax, Span text) {
  const char *end = text.text + text.length;
  for (size_t offset = 0; offset < text.length;) {
    const char *stop = syntax->language == LANGUAGE_C
                           ? skip_plain_c(syntax, text.text + offset, end)
                           : skip_plain_lua(syntax, text.text + offset);
    while (text.text + offset < stop) {
      const Token skipped = lex_token(syntax, text, offset);
      require(skipped.length > 0 && !matters(&skipped));
      offset += skipped.length;
    }
    require(text.text + offset == stop && stop <= end);
    if (stop < end)
      offset += lex_token(syntax, text, offset).length;
    require(offset <= text.length);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Syntax syntax = {0};
  syntax_init(&syntax, strcmp(getenv("FUZZ_TARGET"), "c-lexer") == 0 ? LANGUAGE_C : LANGUAGE_LUA);
  syntax_watch(&syntax, "def_", strlen("def_"));
  syntax_watch(&syntax, "@", 1);
  syntax_watch(&syntax, "=", 1);
  // With no Lua state, running out of memory would crash, which is as good as an error here.
  Buffer text = {0};
  Buffer original = {0};
  buffer_append(NULL, &text, (const char *)data, size);
  buffer_terminate(NULL, &text);
  check_text(&syntax, (Span){text.items, text.count});
  if (decode_text(NULL, &text, &original) == NULL) {
    normalize_text(NULL, &text, &original);
    require(memchr(text.items, '\r', text.count) == NULL);
  }
  free(text.items);
  free(original.items);
  return 0;
}

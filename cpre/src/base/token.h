// A token is a span of text that something else owns: a source, a definition or an arena.
#ifndef LUAM_TOKEN_H
#define LUAM_TOKEN_H

#include "base/memory.h"

#include <stdint.h>

// A byte of some source, as one number: each source has a range of its own. Files, lines and
// columns are worked out from it only when they are needed.
typedef uint32_t Place;
enum {
  NO_PLACE = 0
};

typedef enum TokenKind {
  TOKEN_SPACE,
  TOKEN_COMMENT,
  TOKEN_NAME,
  TOKEN_KEYWORD,
  TOKEN_NUMBER,
  TOKEN_STRING,
  TOKEN_CHAR,
  TOKEN_DIRECTIVE, // `detail` is 1 if the end of a text, not of a line, ended it
  // No lexer makes the next three; macros do.
  TOKEN_VERBATIM, // `detail` is 1 if each of its lines counts as the line of `at`
  TOKEN_GENERATED,
  TOKEN_MARKER, // a hole in the output; `detail` is its number
  // The kinds below have no fixed type name in Lua.
  TOKEN_OPERATOR,
  TOKEN_INVENTED,  // of a type that a macro made up; `detail` is the number of that name's symbol
  TOKEN_PARAMETER, // only in a macro's body; `detail` is the parameter's position
} TokenKind;

typedef enum TokenFlag {
  TOKEN_DIRECT = 1,    // just read from a file, so it can join the run of text being copied
  TOKEN_PINNED = 2,    // `at` is the use of the macro that made it
  TOKEN_FINAL = 4,     // already expanded
  TOKEN_FORCED = 8,    // written @word
  TOKEN_UNCLOSED = 16, // a comment or long string with no end
  TOKEN_HIDDEN = 32,   // a brace that opens or closes a block but is not output
  TOKEN_SPACED = 64,   // blanks were skipped to reach it
} TokenFlag;

typedef struct Token {
  const char *text;
  uint32_t length;
  Place at;
  uint32_t detail;
  uint8_t kind;
  uint8_t flags;
} Token;

typedef ARRAY(Token) TokenArray;

static inline const char *push_token_text(lua_State *L, Token token) {
  return lua_pushlstring(L, token.text, token.length);
}

static inline bool token_is_blank(const Token *token) {
  return token->kind <= TOKEN_COMMENT;
}

static inline bool token_is_operator(const Token *token, char character) {
  return token->kind == TOKEN_OPERATOR && token->length == 1 && token->text[0] == character;
}

static inline bool token_has_text(const Token *token, const char *text) {
  return span_is((Span){token->text, token->length}, text);
}

static inline bool token_has_newline(const Token *token) {
  if (token->length == 1)
    return token->text[0] == '\n';
  return memchr(token->text, '\n', token->length) != NULL;
}

#endif

// The lexers for C and Lua. They keep no state and never fail: every byte ends up in some token,
// and what is left open is marked TOKEN_UNCLOSED.
//
// Each offers two operations. `lex_token` cuts one token. `skip_plain` is the fast path: it steps
// over as many whole tokens as it can while sure that none matters to the expander.
//
// The byte at `end` must be zero. That lets the inner loops look ahead with no bounds check.
#ifndef LUAM_LEXER_H
#define LUAM_LEXER_H

#include "base/token.h"

typedef enum Language {
  LANGUAGE_LUA,
  LANGUAGE_C,
  LANGUAGE_COUNT,
} Language;

enum {
  WORD_FILTER_SIZE = 4096
};

// What a lexer needs to know beyond its language.
typedef struct Syntax {
  Language language;
  ARRAY(char *) custom_tokens;
  bool starts_custom_token[256];
  // `skip_plain` stops at these. They may say yes too often, but never no wrongly.
  bool stops_at_byte[256];
  bool stops_at_word[WORD_FILTER_SIZE];
} Syntax;

void syntax_init(Syntax *syntax, Language language);
void syntax_free(Syntax *syntax);
void syntax_add_custom_token(lua_State *L, Syntax *syntax, const char *text);
// Makes `skip_plain` stop at the name or operator `text`.
void syntax_watch(Syntax *syntax, const char *text, size_t length);

static inline size_t word_filter_slot(const char *text, size_t length) {
  const size_t first = (unsigned char)text[0];
  const size_t last = (unsigned char)text[length - 1];
  return (first * 251 + last * 17 + length * 1021) % WORD_FILTER_SIZE;
}

// `text` is before `end`, somewhere after `start`. The token has no place.
Token lex_c_token(const Syntax *syntax, const char *start, const char *text, const char *end);
Token lex_lua_token(const Syntax *syntax, const char *start, const char *text, const char *end);

static inline Token lex_token(const Syntax *syntax, Span source, size_t offset) {
  const char *end = source.text + source.length;
  if (syntax->language == LANGUAGE_C)
    return lex_c_token(syntax, source.text, source.text + offset, end);
  return lex_lua_token(syntax, source.text, source.text + offset, end);
}

// These return the start of the first token that may matter, or `end`.
const char *skip_plain_c(const Syntax *syntax, const char *text, const char *end);
const char *skip_plain_lua(const Syntax *syntax, const char *text);

// Whether a token that ends in `last` and a token that starts `next` would read as something else
// if nothing stood between them, as - and -1 would. Two names are let be: macros paste them on
// purpose.
bool would_fuse(const Syntax *syntax, char last, Span next);

// Whether `text` ends in a backslash and a line end, so that C joins the next line to it.
bool ends_with_continuation(Span text);

// How a Lua keyword moves the block level: 1, -1 or 0.
int lua_block_effect(const Token *keyword);
// The length of the opening long bracket at `text`, or 0 if there is none.
size_t lua_long_bracket_length(const char *text);

// What follows is shared by the two lexers.

typedef enum ByteClass {
  BYTE_OTHER,
  BYTE_SPACE,
  BYTE_DIGIT,
  BYTE_LETTER, // the underscore and every byte above 127 too
} ByteClass;

extern const uint8_t byte_classes[256];

static inline ByteClass byte_class(char byte) {
  return (ByteClass)byte_classes[(unsigned char)byte];
}

// False if the token is surely no macro, has no handler, and neither opens nor closes a block.
static inline bool syntax_watches(const Syntax *syntax, const Token *token) {
  if (byte_class(token->text[0]) == BYTE_LETTER)
    return syntax->stops_at_word[word_filter_slot(token->text, token->length)];
  return syntax->stops_at_byte[(unsigned char)token->text[0]];
}

static inline const char *skip_word(const char *text) {
  while (byte_class(*text) >= BYTE_DIGIT)
    text++;
  return text;
}

static inline const char *skip_space(const char *text) {
  while (byte_class(*text) == BYTE_SPACE)
    text++;
  return text;
}

static inline bool starts_number(const char *text) {
  return byte_class(text[0]) == BYTE_DIGIT || (text[0] == '.' && byte_class(text[1]) == BYTE_DIGIT);
}

static inline Token make_token(TokenKind kind, const char *text, const char *after) {
  return (Token){.text = text, .length = (uint32_t)(after - text), .kind = (uint8_t)kind};
}

static inline Token make_unclosed_token(TokenKind kind, const char *text, const char *after) {
  Token token = make_token(kind, text, after);
  token.flags = TOKEN_UNCLOSED;
  return token;
}

// With `separators`, steps over the apostrophes of 1'000'000.
const char *skip_number(const char *text, bool separators);
// Returns the line end (before its carriage return, if any) or `end`.
const char *skip_line(const char *text, const char *end);
// `keywords` is sorted.
bool is_keyword(const char *const *keywords, size_t count, const char *text, size_t length);
// The language's own operator of `length` bytes, unless a custom token is longer.
Token lex_operator(const Syntax *syntax, const char *text, size_t length);

#endif

// The Lua lexer: Lua 5.1 to 5.5, and LuaJIT's number suffixes.
#include "lexers/lexer.h"

// Lua 5.1's. Later words (goto, global) are names, as they are in programs written for 5.1.
static const char *const KEYWORDS[] = {
    "and",   "break", "do",  "else", "elseif", "end",    "false", "for",  "function", "if",    "in",
    "local", "nil",   "not", "or",   "repeat", "return", "then",  "true", "until",    "while",
};

int lua_block_effect(const Token *keyword) {
  if (token_has_text(keyword, "end") || token_has_text(keyword, "elseif") ||
      token_has_text(keyword, "until"))
    return -1;
  return token_has_text(keyword, "then") || token_has_text(keyword, "function") ||
         token_has_text(keyword, "do") || token_has_text(keyword, "repeat");
}

// The length of [==[ or ]==], whichever `text` starts.
static size_t bracket_length(const char *text) {
  size_t length = 1;
  while (text[length] == '=')
    length++;
  return text[length] == text[0] ? length + 1 : 0;
}

size_t lua_long_bracket_length(const char *text) {
  return text[0] == '[' ? bracket_length(text) : 0;
}

// Cuts a long string or comment that starts at `text` and has its opening bracket at `bracket`.
static Token lex_long(TokenKind kind, const char *text, const char *bracket, const char *end) {
  const size_t length = bracket_length(bracket);
  const char *close = bracket + length - 1;
  do
    close = memchr(close + 1, ']', (size_t)(end - close - 1));
  while (close != NULL && bracket_length(close) != length);
  if (close == NULL)
    return make_unclosed_token(kind, text, end);
  return make_token(kind, text, close + length);
}

// Starts on the byte after a backslash.
static const char *skip_escape(const char *text) {
  if (text[0] == 'z')
    return skip_space(text + 1);
  return text[0] == '\r' && text[1] == '\n' ? text + 2 : text + 1;
}

// A quote with no partner is a token by itself: it may be in skipped text, or name a macro.
static Token lex_quoted(const char *start, const char *opening, const char *end) {
  const char *text = opening + 1;
  // Trying each quote of \'\'\'... would take quadratic time.
  const bool escaped = opening > start && opening[-1] == '\\';
  while (!escaped && text < end && *text != '\n') {
    if (*text == *opening)
      return make_token(TOKEN_STRING, opening, text + 1);
    text = *text == '\\' && text + 1 < end ? skip_escape(text + 1) : text + 1;
  }
  return make_token(TOKEN_OPERATOR, opening, opening + 1);
}

static size_t operator_length(const char *text) {
  switch (text[0]) {
  case '=':
  case '~':
    return text[1] == '=' ? 2 : 1;
  case '<':
  case '>':
    return text[1] == '=' || text[1] == text[0] ? 2 : 1;
  case '/':
  case ':':
    return text[1] == text[0] ? 2 : 1;
  case '.':
    if (text[1] == '.')
      return text[2] == '.' ? 3 : 2;
    return 1;
  default:
    return 1;
  }
}

Token lex_lua_token(const Syntax *syntax, const char *start, const char *text, const char *end) {
  if (byte_class(*text) == BYTE_LETTER) {
    const char *after = skip_word(text);
    const bool keyword = is_keyword(KEYWORDS, COUNT_OF(KEYWORDS), text, (size_t)(after - text));
    return make_token(keyword ? TOKEN_KEYWORD : TOKEN_NAME, text, after);
  }
  if (byte_class(*text) == BYTE_SPACE)
    return make_token(TOKEN_SPACE, text, skip_space(text));
  if (starts_number(text))
    return make_token(TOKEN_NUMBER, text, skip_number(text, false));
  if (*text == '"' || *text == '\'')
    return lex_quoted(start, text, end);
  if (lua_long_bracket_length(text) != 0)
    return lex_long(TOKEN_STRING, text, text, end);
  if (text[0] == '-' && text[1] == '-') {
    if (lua_long_bracket_length(text + 2) != 0)
      return lex_long(TOKEN_COMMENT, text, text + 2, end);
    return make_token(TOKEN_COMMENT, text, skip_line(text, end));
  }
  return lex_operator(syntax, text, operator_length(text));
}

// Literals and comments are left to lex_lua_token: Lua files are small enough.
static bool may_start_literal(const char *text) {
  switch (text[0]) {
  case '"':
  case '\'':
    return true;
  case '[':
    return text[1] == '[' || text[1] == '=';
  case '-':
    return text[1] == '-';
  case '.':
    return text[1] == '.' || byte_class(text[1]) == BYTE_DIGIT;
  default:
    return false;
  }
}

const char *skip_plain_lua(const Syntax *syntax, const char *text) {
  for (;;) {
    text = skip_space(text);
    if (byte_class(*text) == BYTE_LETTER) {
      const char *after = skip_word(text + 1);
      if (syntax->stops_at_word[word_filter_slot(text, (size_t)(after - text))])
        return text;
      text = after;
    } else if (byte_class(*text) == BYTE_DIGIT) {
      text = skip_number(text, false);
    } else if (syntax->stops_at_byte[(unsigned char)*text] || may_start_literal(text)) {
      return text;
    } else {
      text++;
    }
  }
}

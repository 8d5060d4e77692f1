// What the two lexers share.
#include "lexers/lexer.h"

#include <stdlib.h>

// clang-format off
#define O BYTE_OTHER
#define S BYTE_SPACE
#define D BYTE_DIGIT
#define A BYTE_LETTER
#define SIXTEEN_LETTERS A, A, A, A, A, A, A, A, A, A, A, A, A, A, A, A
const uint8_t byte_classes[256] = {
  O, O, O, O, O, O, O, O, O, S, S, S, S, S, O, O,
  O, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O,
  S, O, O, O, O, O, O, O, O, O, O, O, O, O, O, O,
  D, D, D, D, D, D, D, D, D, D, O, O, O, O, O, O,
  O, A, A, A, A, A, A, A, A, A, A, A, A, A, A, A,
  A, A, A, A, A, A, A, A, A, A, A, O, O, O, O, A,
  O, A, A, A, A, A, A, A, A, A, A, A, A, A, A, A,
  A, A, A, A, A, A, A, A, A, A, A, O, O, O, O, O,
  SIXTEEN_LETTERS, SIXTEEN_LETTERS, SIXTEEN_LETTERS, SIXTEEN_LETTERS,
  SIXTEEN_LETTERS, SIXTEEN_LETTERS, SIXTEEN_LETTERS, SIXTEEN_LETTERS,
};
// clang-format on

// Every byte that can be part of a longer operator, in either language.
static const char OPERATOR_PARTS[] = "!%&*+-./:<=>^|~";

static void stop_at_bytes(Syntax *syntax, const char *bytes) {
  for (; *bytes != '\0'; bytes++)
    syntax->stops_at_byte[(unsigned char)*bytes] = true;
}

void syntax_init(Syntax *syntax, Language language) {
  static const char *const lua_block_words[] = {"do",     "elseif", "end",  "function",
                                                "repeat", "then",   "until"};
  syntax->language = language;
  syntax->stops_at_byte[0] = true;
  if (language == LANGUAGE_C) {
    stop_at_bytes(syntax, "{}#");
    return;
  }
  for (size_t i = 0; i < COUNT_OF(lua_block_words); i++)
    syntax_watch(syntax, lua_block_words[i], strlen(lua_block_words[i]));
}

void syntax_free(Syntax *syntax) {
  for (size_t i = 0; i < syntax->custom_tokens.count; i++)
    free(syntax->custom_tokens.items[i]);
  free(syntax->custom_tokens.items);
}

void syntax_watch(Syntax *syntax, const char *text, size_t length) {
  if (byte_class(text[0]) == BYTE_LETTER) {
    syntax->stops_at_word[word_filter_slot(text, length)] = true;
    return;
  }
  syntax->stops_at_byte[(unsigned char)text[0]] = true;
  // Stopping at the "=" of "<=" would cut that token in two.
  if (strchr(OPERATOR_PARTS, text[0]) != NULL)
    stop_at_bytes(syntax, OPERATOR_PARTS);
}

void syntax_add_custom_token(lua_State *L, Syntax *syntax, const char *text) {
  for (size_t i = 0; i < syntax->custom_tokens.count; i++) {
    if (strcmp(syntax->custom_tokens.items[i], text) == 0)
      return;
  }
  const size_t length = strlen(text);
  ARRAY_RESERVE(L, syntax->custom_tokens, 1);
  ARRAY_PUSH(L, syntax->custom_tokens, memcpy(memory_new(L, length + 1), text, length + 1));
  syntax->starts_custom_token[(unsigned char)text[0]] = true;
  syntax_watch(syntax, text, length);
}

Token lex_operator(const Syntax *syntax, const char *text, size_t length) {
  if (syntax->starts_custom_token[(unsigned char)text[0]]) {
    for (size_t i = 0; i < syntax->custom_tokens.count; i++) {
      const char *custom = syntax->custom_tokens.items[i];
      const size_t custom_length = strlen(custom);
      if (custom_length > length && strncmp(text, custom, custom_length) == 0)
        length = custom_length;
    }
  }
  return make_token(TOKEN_OPERATOR, text, text + length);
}

// As lax as the compilers' own first pass, so that any suffix stays with its number.
const char *skip_number(const char *text, bool separators) {
  const bool hexadecimal = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
  const char *exponents = hexadecimal ? "pP" : "eE";
  for (text++;; text++) {
    if (byte_class(*text) >= BYTE_DIGIT)
      continue;
    const bool point = text[0] == '.' && text[1] != '.';
    const bool separator = separators && text[0] == '\'' && byte_class(text[1]) >= BYTE_DIGIT;
    const bool sign = (text[0] == '+' || text[0] == '-') &&
                      (text[-1] == exponents[0] || text[-1] == exponents[1]);
    if (!point && !separator && !sign)
      return text;
  }
}

const char *skip_line(const char *text, const char *end) {
  const char *newline = memchr(text, '\n', (size_t)(end - text));
  if (newline == NULL)
    return end;
  return newline > text && newline[-1] == '\r' ? newline - 1 : newline;
}

bool is_keyword(const char *const *keywords, size_t count, const char *text, size_t length) {
  if (length < 2 || text[0] < 'a')
    return false;
  for (size_t i = 0; i < count && keywords[i][0] <= text[0]; i++) {
    const char *keyword = keywords[i];
    if (keyword[0] == text[0] && keyword[1] == text[1] && strncmp(keyword, text, length) == 0 &&
        keyword[length] == '\0')
      return true;
  }
  return false;
}

bool would_fuse(const Syntax *syntax, char last, Span next) {
  const char first = next.text[0];
  const bool is_c = syntax->language == LANGUAGE_C;
  switch (last) {
  case '-':
    return first == '-';
  case '+':
  case '&':
    return is_c && first == last;
  case '/':
    return is_c && (first == '/' || first == '*');
  case '[':
    return !is_c && first == '[';
  default:
    if (byte_class(last) == BYTE_DIGIT && first == '.')
      return next.length > 1 && next.text[1] == '.';
    return byte_class(last) >= BYTE_DIGIT && byte_class(first) == BYTE_LETTER &&
           lex_token(syntax, next, 0).kind == TOKEN_KEYWORD;
  }
}

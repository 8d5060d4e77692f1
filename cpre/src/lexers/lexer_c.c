// The C lexer: C23, and the GNU forms such as raw strings.
//
// Literals are stepped over, not decoded, since the output keeps their spelling. A directive is one
// token. A quote with no partner is a token by itself, because real headers have apostrophes in
// branches that no C compiler is meant to read.
#include "lexers/lexer.h"

enum {
  MAX_RAW_DELIMITER = 16
};

// The words that LuaMacro's C lexer calls keywords. Macros rely on the others being names.
static const char *const KEYWORDS[] = {
    "auto",   "break",    "case",   "char",  "const",    "continue", "default", "do",
    "else",   "enum",     "extern", "float", "for",      "goto",     "if",      "int",
    "long",   "register", "return", "short", "signed",   "sizeof",   "static",  "struct",
    "switch", "typedef",  "union",  "void",  "volatile", "while",
};

// The length of the backslash and line end at `text`, or 0.
static size_t splice_length(const char *text) {
  if (text[0] != '\\')
    return 0;
  if (text[1] == '\n')
    return 2;
  return text[1] == '\r' && text[2] == '\n' ? 3 : 0;
}

bool ends_with_continuation(Span text) {
  const char *end = text.text + text.length;
  return (text.length >= 2 && memcmp(end - 2, "\\\n", 2) == 0) ||
         (text.length >= 3 && memcmp(end - 3, "\\\r\n", 3) == 0);
}

static const char *skip_line_comment(const char *text, const char *end) {
  for (;;) {
    const char *after = skip_line(text, end);
    if (after == end || after[-1] != '\\')
      return after;
    text = after - 1 + splice_length(after - 1);
  }
}

// Returns NULL if the comment never ends. It looks for the slash because stars are common inside.
static const char *skip_block_comment(const char *text, const char *end) {
  if (end - text < 4)
    return NULL;
  const char *slash = text + 2;
  do
    slash = memchr(slash + 1, '/', (size_t)(end - slash - 1));
  while (slash != NULL && slash[-1] != '*');
  return slash == NULL ? NULL : slash + 1;
}

// Starts on the opening quote. Returns NULL if the line ends first.
static const char *skip_quoted(const char *text, const char *end) {
  const char quote = *text++;
  while (text < end && *text != '\n') {
    if (*text == quote)
      return text + 1;
    if (*text == '\\' && text + 1 < end)
      text += splice_length(text) == 3 ? 2 : 1;
    text++;
  }
  return NULL;
}

// Starts on the quote of R"tag(...)tag". Returns NULL if it is no raw string after all.
static const char *skip_raw_string(const char *text, const char *end) {
  const char *tag = text + 1;
  size_t length = 0;
  while (length <= MAX_RAW_DELIMITER && strchr("()\\ \t\n", tag[length]) == NULL)
    length++;
  if (length > MAX_RAW_DELIMITER || tag + length >= end || tag[length] != '(')
    return NULL;
  for (const char *close = tag + length; close != NULL;) {
    close = memchr(close + 1, ')', (size_t)(end - close - 1));
    if (close != NULL && strncmp(close + 1, tag, length) == 0 && close[1 + length] == '"')
      return close + length + 2;
  }
  return NULL;
}

// If the word before `quote` is a prefix such as L or u8R, returns the end of the literal.
static const char *skip_prefixed_literal(const char *word, const char *quote, const char *end) {
  const bool raw = quote[-1] == 'R' && *quote == '"';
  const ptrdiff_t length = quote - word - (raw ? 1 : 0);
  const bool is_prefix = length == 0 || (length == 1 && strchr("LuU", word[0]) != NULL) ||
                         (length == 2 && word[0] == 'u' && word[1] == '8');
  if (!is_prefix)
    return NULL;
  return raw ? skip_raw_string(quote, end) : skip_quoted(quote, end);
}

static bool is_quote(char byte) {
  return byte == '"' || byte == '\'';
}

// A directive goes on over spliced lines, and over comments that span lines.
static Token lex_directive(const char *start, const char *end) {
  const char *text = start + 1;
  bool quotes_close = true;
  while (text < end && *text != '\n' && !(text[0] == '\r' && text[1] == '\n')) {
    const char *after = skip_word(text + 1);
    if (text[0] == '/' && text[1] == '/')
      return make_token(TOKEN_DIRECTIVE, start, skip_line_comment(text, end));
    if (text[0] == '/' && text[1] == '*') {
      after = skip_block_comment(text, end);
      if (after == NULL)
        return make_unclosed_token(TOKEN_DIRECTIVE, start, end);
    } else if (is_quote(*text) && quotes_close) {
      const char *closed = skip_quoted(text, end);
      quotes_close = closed != NULL; // as in "#error don't"
      after = quotes_close ? closed : after;
    } else if (splice_length(text) != 0) {
      after = text + splice_length(text);
    }
    text = after;
  }
  return make_token(TOKEN_DIRECTIVE, start, text);
}

static bool starts_line(const char *start, const char *text) {
  while (text > start && (text[-1] == ' ' || text[-1] == '\t'))
    text--;
  return text == start || text[-1] == '\n';
}

static size_t operator_length(const char *text) {
  switch (text[0]) {
  case '<':
  case '>':
    if (text[1] == text[0])
      return text[2] == '=' ? 3 : 2;
    return text[1] == '=' ? 2 : 1;
  case '-':
    return text[1] == '>' || text[1] == '-' || text[1] == '=' ? 2 : 1;
  case '+':
  case '&':
  case '|':
    return text[1] == text[0] || text[1] == '=' ? 2 : 1;
  case '=':
  case '!':
  case '*':
  case '/':
  case '%':
  case '^':
    return text[1] == '=' ? 2 : 1;
  case '.':
    return text[1] == '.' && text[2] == '.' ? 3 : 1;
  default:
    return 1;
  }
}

static Token lex_word(const char *text, const char *end) {
  const char *after = skip_word(text);
  const bool is_prefix = after < end && is_quote(*after);
  const char *literal_end = is_prefix ? skip_prefixed_literal(text, after, end) : NULL;
  if (literal_end != NULL)
    return make_token(*after == '"' ? TOKEN_STRING : TOKEN_CHAR, text, literal_end);
  const bool keyword = is_keyword(KEYWORDS, COUNT_OF(KEYWORDS), text, (size_t)(after - text));
  return make_token(keyword ? TOKEN_KEYWORD : TOKEN_NAME, text, after);
}

static Token lex_quoted(const char *start, const char *text, const char *end) {
  // Trying each quote of \'\'\'... would take quadratic time.
  const bool escaped = text > start && text[-1] == '\\';
  const char *after = escaped ? NULL : skip_quoted(text, end);
  if (after == NULL)
    return make_token(TOKEN_OPERATOR, text, text + 1);
  return make_token(*text == '"' ? TOKEN_STRING : TOKEN_CHAR, text, after);
}

static Token lex_comment(const char *text, const char *end) {
  if (text[1] == '/')
    return make_token(TOKEN_COMMENT, text, skip_line_comment(text, end));
  const char *after = skip_block_comment(text, end);
  if (after == NULL)
    return make_unclosed_token(TOKEN_COMMENT, text, end);
  return make_token(TOKEN_COMMENT, text, after);
}

static bool starts_comment(const char *text) {
  return text[0] == '/' && (text[1] == '/' || text[1] == '*');
}

Token lex_c_token(const Syntax *syntax, const char *start, const char *text, const char *end) {
  if (byte_class(*text) == BYTE_LETTER)
    return lex_word(text, end);
  if (byte_class(*text) == BYTE_SPACE)
    return make_token(TOKEN_SPACE, text, skip_space(text));
  if (starts_number(text))
    return make_token(TOKEN_NUMBER, text, skip_number(text, true));
  if (is_quote(*text))
    return lex_quoted(start, text, end);
  if (starts_comment(text))
    return lex_comment(text, end);
  if (text[0] == '#' || (text[0] == '%' && text[1] == ':' && starts_line(start, text)))
    return lex_directive(text, end);
  return lex_operator(syntax, text, operator_length(text));
}

// Steps over a token that starts with punctuation. Returns NULL to leave it to lex_c_token.
static const char *skip_plain_punctuation(const Syntax *syntax, const char *text, const char *end) {
  if (syntax->stops_at_byte[(unsigned char)*text])
    return NULL;
  switch (*text) {
  case '"':
  case '\'':
    return NULL; // whether it opens a literal depends on the byte before
  case '/':
    if (text[1] == '*')
      return skip_block_comment(text, end);
    return text[1] == '/' ? skip_line_comment(text, end) : text + 1;
  case '.':
    return starts_number(text) ? skip_number(text, true) : text + operator_length(text);
  case '%':
    return text[1] == ':' ? NULL : text + 1;
  default:
    return text + 1;
  }
}

const char *skip_plain_c(const Syntax *syntax, const char *text, const char *end) {
  for (;;) {
    text = skip_space(text);
    const char *after = NULL;
    if (byte_class(*text) == BYTE_LETTER) {
      after = skip_word(text + 1);
      if (syntax->stops_at_word[word_filter_slot(text, (size_t)(after - text))] || is_quote(*after))
        return text;
    } else if (byte_class(*text) == BYTE_DIGIT) {
      after = skip_number(text, true);
    } else {
      after = skip_plain_punctuation(syntax, text, end);
      if (after == NULL)
        return text;
    }
    text = after;
  }
}

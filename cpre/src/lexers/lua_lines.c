#include "lexers/lua_lines.h"

#include <lauxlib.h>

static bool is_line_end(char byte) {
  return byte == '\n' || byte == '\r';
}

static const char *skip_line_end(const char *text) {
  return text[0] == '\r' && text[1] == '\n' ? text + 2 : text + 1;
}

static void add_with_spaces_for_line_ends(luaL_Buffer *line, const char *text, const char *end) {
  for (; text < end; text++)
    luaL_addchar(line, is_line_end(*text) ? ' ' : *text);
}

static void add_comment(luaL_Buffer *line, const Token *comment) {
  const char *text = comment->text + 2;
  const char *end = comment->text + comment->length;
  if (lua_long_bracket_length(text) != 0) {
    add_with_spaces_for_line_ends(line, comment->text, end);
  } else if (memchr(text, ']', (size_t)(end - text)) == NULL) {
    luaL_addstring(line, "--[[");
    add_with_spaces_for_line_ends(line, text, end);
    luaL_addstring(line, "]]");
  } else {
    luaL_addchar(line, ' ');
  }
}

static void add_long_string(luaL_Buffer *line, const Token *string) {
  const size_t bracket = lua_long_bracket_length(string->text);
  const char *text = string->text + bracket;
  const char *end = string->text + string->length - bracket;
  if (is_line_end(*text))
    text = skip_line_end(text);
  luaL_addchar(line, '"');
  while (text < end) {
    if (is_line_end(*text)) {
      luaL_addstring(line, "\\n");
      text = skip_line_end(text);
      continue;
    }
    if (*text == '"' || *text == '\\')
      luaL_addchar(line, '\\');
    luaL_addchar(line, *text++);
  }
  luaL_addchar(line, '"');
}

static void add_quoted_string(luaL_Buffer *line, const Token *string) {
  const char *end = string->text + string->length;
  for (const char *text = string->text; text < end;) {
    if (text[0] != '\\') {
      luaL_addchar(line, *text++);
    } else if (is_line_end(text[1])) {
      luaL_addstring(line, "\\n");
      text = skip_line_end(text + 1);
    } else {
      luaL_addlstring(line, text, 2);
      text = text[1] == 'z' ? skip_space(text + 2) : text + 2;
    }
  }
}

static void add_token(luaL_Buffer *line, const Token *token) {
  const bool closed = (token->flags & TOKEN_UNCLOSED) == 0;
  if (token->kind == TOKEN_COMMENT)
    add_comment(line, token);
  else if (!token_has_newline(token))
    luaL_addlstring(line, token->text, token->length);
  else if (token->kind == TOKEN_STRING && closed && token->text[0] == '[')
    add_long_string(line, token);
  else if (token->kind == TOKEN_STRING && closed)
    add_quoted_string(line, token);
  else if (token->kind == TOKEN_SPACE)
    luaL_addchar(line, ' ');
  else
    add_with_spaces_for_line_ends(line, token->text, token->text + token->length);
}

void push_flattened_lua(lua_State *L, const Syntax *syntax, Span code) {
  luaL_Buffer line;
  luaL_buffinit(L, &line);
  for (size_t offset = 0; offset < code.length;) {
    const Token token = lex_token(syntax, code, offset);
    add_token(&line, &token);
    offset += token.length;
  }
  luaL_pushresult(&line);
}

size_t shebang_length(Span code) {
  if (code.length < 2 || code.text[0] != '#' || code.text[1] != '!')
    return 0;
  const char *newline = memchr(code.text, '\n', code.length);
  return newline == NULL ? code.length : (size_t)(newline + 1 - code.text);
}

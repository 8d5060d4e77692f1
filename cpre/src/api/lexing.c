// The lexers, for text that is not the input.
#include "api/functions.h"

#include "api/arguments.h"
#include "expansion/token_tables.h"
#include "lexers/lua_lines.h"

// language() -> "lua" | "c"
static int language(lua_State *L) {
  lua_pushstring(L, language_name(current_syntax(engine_of(L))->language));
  return 1;
}

// lex(text, position, language) -> type, text; nothing at the end
static int lex(lua_State *L) {
  const Engine *engine = engine_of(L);
  const Span text = check_span(L, 1);
  const lua_Integer position = luaL_checkinteger(L, 2);
  luaL_argcheck(L, position >= 1, 2, "positions start at 1");
  if ((size_t)position > text.length)
    return 0;
  const Token token =
      lex_token(&engine->syntaxes[check_language(L, 3)], text, (size_t)position - 1);
  push_type_and_text(L, engine, &token);
  return 2;
}

// tokenize(text [, language]) -> TokenList
static int tokenize(lua_State *L) {
  const Engine *engine = engine_of(L);
  const Span text = check_span(L, 1);
  const Syntax *syntax = &engine->syntaxes[check_language(L, 2)];
  push_new_putter(L, engine);
  lua_Integer count = 0;
  for (size_t offset = 0; offset < text.length;) {
    const Token token = lex_token(syntax, text, offset);
    push_plain_token(L, engine, &token);
    lua_rawseti(L, -2, ++count);
    offset += token.length;
  }
  return 1;
}

// add_token(text [, language])
static int add_token(lua_State *L) {
  const char *text = luaL_checkstring(L, 1);
  if (text[0] == '\0' || byte_class(text[0]) != BYTE_OTHER)
    return luaL_error(L, "a custom token starts with punctuation, but this one is '%s'", text);
  syntax_add_custom_token(L, &engine_of(L)->syntaxes[check_language(L, 2)], text);
  return 0;
}

// flatten_lua(code) -> code on one line
static int flatten_lua(lua_State *L) {
  push_flattened_lua(L, &engine_of(L)->syntaxes[LANGUAGE_LUA], check_span(L, 1));
  return 1;
}

const luaL_Reg lexer_functions[] = {
    {"language", language},       {"lex", lex}, {"tokenize", tokenize}, {"add_token", add_token},
    {"flatten_lua", flatten_lua}, {NULL, NULL},
};

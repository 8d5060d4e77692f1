#include "expansion/token_tables.h"

#include "base/fields.h"
#include "state/budget.h"
#include "state/diagnostics.h"

#include <lauxlib.h>

static const char *const TYPE_NAMES[TOKEN_OPERATOR] = {
    [TOKEN_SPACE] = "space",         [TOKEN_COMMENT] = "comment",  [TOKEN_NAME] = "iden",
    [TOKEN_KEYWORD] = "keyword",     [TOKEN_NUMBER] = "number",    [TOKEN_STRING] = "string",
    [TOKEN_CHAR] = "char",           [TOKEN_DIRECTIVE] = "prepro", [TOKEN_VERBATIM] = "verbatim",
    [TOKEN_GENERATED] = "generated", [TOKEN_MARKER] = "marker",
};

static const struct {
  TokenFlag flag;
  const char *field;
} FLAG_FIELDS[] = {{TOKEN_PINNED, "pinned"}, {TOKEN_FINAL, "final"}, {TOKEN_FORCED, "forced"}};

void push_type_and_text(lua_State *L, const Engine *engine, const Token *token) {
  if (token->kind == TOKEN_OPERATOR) {
    push_token_text(L, *token);
    lua_pushlstring(L, token->text, (token->flags & TOKEN_HIDDEN) != 0 ? 0 : token->length);
    return;
  }
  if (token->kind == TOKEN_INVENTED)
    lua_pushstring(L, engine->symbols.by_number.items[token->detail]->name);
  else
    lua_pushstring(L, TYPE_NAMES[token->kind == TOKEN_PARAMETER ? TOKEN_NAME : token->kind]);
  push_token_text(L, *token);
}

static void push_pair(lua_State *L, const Engine *engine, const Token *token, int fields) {
  lua_createtable(L, 2, fields);
  push_type_and_text(L, engine, token);
  lua_rawseti(L, -3, 2);
  lua_rawseti(L, -2, 1);
}

void push_plain_token(lua_State *L, const Engine *engine, const Token *token) {
  push_pair(L, engine, token, 0);
}

void push_token(lua_State *L, const Run *run, const Token *token) {
  // A marker is always the same table, because its patch is kept there.
  if (token->kind == TOKEN_MARKER) {
    run_push_stored(L, run, (int)token->detail);
    return;
  }
  const bool has_flags = (token->flags & (TOKEN_PINNED | TOKEN_FINAL | TOKEN_FORCED)) != 0;
  const bool is_spaced = (token->flags & TOKEN_SPACED) != 0;
  // Growing a table costs more than making it, so there is room for two fields of the reader's.
  push_pair(L, run->engine, token, 3 + has_flags + is_spaced);
  lua_pushinteger(L, token->at);
  lua_setfield(L, -2, "at");
  if (is_spaced) {
    lua_pushboolean(L, true);
    lua_setfield(L, -2, "spaced");
  }
  if (token->kind == TOKEN_VERBATIM && token->detail != 0) {
    lua_pushboolean(L, true);
    lua_setfield(L, -2, "each_line");
  }
  for (size_t i = 0; has_flags && i < COUNT_OF(FLAG_FIELDS); i++) {
    if ((token->flags & FLAG_FIELDS[i].flag) != 0) {
      lua_pushboolean(L, true);
      lua_setfield(L, -2, FLAG_FIELDS[i].field);
    }
  }
}

void push_new_putter(lua_State *L, const Engine *engine) {
  lua_newtable(L);
  lua_rawgeti(L, LUA_REGISTRYINDEX, engine->token_list_metatable);
  lua_setmetatable(L, -2);
}

static void refuse_result(lua_State *L, Run *run, const char *problem, int index) {
  const Token name = run_current_name(run);
  const char *found = luaL_typename(L, index);
  fail_at(L, run, name, "macro '%s' gave a %s value %s", push_token_text(L, name), found, problem);
}

static Span keep_text(lua_State *L, Run *run, int index) {
  size_t length = 0;
  lua_pushvalue(L, index); // lua_tolstring would turn a number into a string where it stands
  const char *text = lua_tolstring(L, -1, &length);
  budget_charge(L, run, length / BYTES_PER_TOKEN + 1);
  const Span kept = {arena_copy(L, &run->arena, text, length), length};
  lua_pop(L, 1);
  return kept;
}

static void collect_text(lua_State *L, Run *run, Span text, Place pin) {
  const size_t first = run->scratch.count;
  for (size_t offset = 0; offset < text.length;) {
    Token token = lex_token(run->syntax, text, offset);
    token.at = pin;
    token.flags |= TOKEN_PINNED;
    offset += token.length;
    token.detail = token.kind == TOKEN_DIRECTIVE && offset == text.length;
    ARRAY_PUSH(L, run->scratch, token);
    if ((run->scratch.count - first) % MEGABYTE == 0) // denser than its bytes were charged for
      budget_charge(L, run, MEGABYTE / 2);
  }
}

static TokenKind kind_named(const char *type) {
  for (int kind = 0; kind < TOKEN_OPERATOR; kind++) {
    if (TYPE_NAMES[kind][0] == type[0] && strcmp(TYPE_NAMES[kind], type) == 0)
      return (TokenKind)kind;
  }
  return TOKEN_OPERATOR;
}

// Completes `token`, which has its place and flags, from the type and text on top of the stack.
static void collect_pair(lua_State *L, Run *run, Token token) {
  if (lua_type(L, -2) != LUA_TSTRING)
    refuse_result(L, run, "as a token's type; a token is {type, text}", -2);
  if (!lua_isstring(L, -1))
    refuse_result(L, run, "as a token's text; a token is {type, text}", -1);
  const char *type = lua_tostring(L, -2);
  const Span text = keep_text(L, run, -1);
  if (strcmp(type, "text") == 0) {
    collect_text(L, run, text, token.at);
    return;
  }
  token.text = text.text;
  token.length = (uint32_t)text.length;
  token.kind = (uint8_t)kind_named(type);
  if (token.kind == TOKEN_MARKER) // not one of this file's, so it is only its text
    token.kind = TOKEN_VERBATIM;
  if (token.length == 0 && (strcmp(type, "{") == 0 || strcmp(type, "}") == 0)) {
    token.text = type[0] == '{' ? "{" : "}";
    token.length = 1;
    token.flags |= TOKEN_HIDDEN;
  } else if (token.kind == TOKEN_OPERATOR && !lua_rawequal(L, -1, -2)) {
    token.kind = TOKEN_INVENTED;
    token.detail = symbols_intern(L, &run->engine->symbols, type, strlen(type))->number;
  }
  if (token.length > 0)
    ARRAY_PUSH(L, run->scratch, token);
}

int marker_key(lua_State *L, const Run *run, int table) {
  const int key = (int)integer_field(L, table, "key");
  if (key <= 0)
    return 0;
  run_push_stored(L, run, key);
  const bool same = lua_rawequal(L, -1, table);
  lua_pop(L, 1);
  return same ? key : 0;
}

void collect_token(lua_State *L, Run *run, int index, Place pin) {
  const int table = lua_absindex(L, index);
  Token token = {.text = "", .at = place_field(L, run, table)};
  for (size_t i = 0; i < COUNT_OF(FLAG_FIELDS); i++)
    token.flags |= boolean_field(L, table, FLAG_FIELDS[i].field) ? FLAG_FIELDS[i].flag : 0;
  if (token.at == NO_PLACE) {
    token.at = pin;
    token.flags |= TOKEN_PINNED;
  }
  token.detail = (uint32_t)marker_key(L, run, table);
  if (token.detail != 0) {
    token.kind = TOKEN_MARKER;
    budget_charge(L, run, 1);
    ARRAY_PUSH(L, run->scratch, token);
    return;
  }
  token.detail = boolean_field(L, table, "each_line");
  lua_rawgeti(L, table, 1);
  lua_rawgeti(L, table, 2);
  collect_pair(L, run, token);
  lua_pop(L, 2);
}

static void collect_iterator(lua_State *L, Run *run, int index, Place pin) {
  for (;;) {
    budget_charge(L, run, 1);
    lua_pushvalue(L, index);
    lua_call(L, 0, 2);
    if (!lua_toboolean(L, -2))
      break;
    collect_pair(L, run, (Token){.at = pin, .flags = TOKEN_PINNED});
    lua_pop(L, 2);
  }
  lua_pop(L, 2);
}

static bool has_metatable(lua_State *L, int index, int reference) {
  if (!lua_getmetatable(L, index))
    return false;
  lua_rawgeti(L, LUA_REGISTRYINDEX, reference);
  const bool same = lua_rawequal(L, -1, -2);
  lua_pop(L, 2);
  return same;
}

// Whether an item of a result is a token rather than a list. A TokenList may start with text.
static bool is_token(lua_State *L, const Run *run, int index) {
  const bool starts_with_string = lua_rawgeti(L, index, 1) == LUA_TSTRING;
  lua_pop(L, 1);
  return starts_with_string && !has_metatable(L, index, run->engine->token_list_metatable);
}

// NOLINTNEXTLINE(misc-no-recursion): bounded by MAX_RESULT_NESTING
static void collect_value(lua_State *L, Run *run, int index, Place pin, int depth) {
  if (lua_isstring(L, index)) {
    collect_text(L, run, keep_text(L, run, index), pin);
  } else if (lua_isfunction(L, index) || has_metatable(L, index, run->engine->getter_metatable)) {
    collect_iterator(L, run, index, pin);
  } else if (!lua_istable(L, index)) {
    if (lua_toboolean(L, index))
      refuse_result(L, run, "where text or tokens should be", index);
  } else if (depth > 0 && is_token(L, run, index)) {
    collect_token(L, run, index, pin);
  } else {
    if (depth == MAX_RESULT_NESTING)
      refuse_result(L, run, "that contains itself, or is nested too deeply", index);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    budget_charge(L, run, 1);
    for (lua_Integer i = 1; lua_rawgeti(L, index, i) != LUA_TNIL; i++) {
      collect_value(L, run, lua_gettop(L), pin, depth + 1);
      lua_pop(L, 1);
    }
    lua_pop(L, 1);
  }
}

void collect_result(lua_State *L, Run *run, int index, Place pin) {
  collect_value(L, run, lua_absindex(L, index), pin, 0);
}

const Token *keep_collected(lua_State *L, Run *run, size_t first) {
  const size_t bytes = (run->scratch.count - first) * sizeof(Token);
  Token *kept = arena_allocate(L, &run->arena, bytes);
  if (bytes > 0)
    memcpy(kept, run->scratch.items + first, bytes);
  run->scratch.count = first;
  return kept;
}

// The macro table, as Lua sees it: a definition is a table {name, subst, parms}.
#include "api/functions.h"

#include "api/arguments.h"
#include "expansion/text_macros.h"
#include "expansion/token_tables.h"

static Role check_role(lua_State *L, int argument) {
  static const char *const names[] = {[ROLE_MACRO] = "macro",
                                      [ROLE_KEYWORD_HANDLER] = "keyword_handler",
                                      [ROLE_KEYWORD_MACRO] = "keyword_macro",
                                      NULL};
  return (Role)luaL_checkoption(L, argument, names[ROLE_MACRO], names);
}

// Gives a macro that def_ made the table that it has not needed so far.
static void make_table(lua_State *L, const Engine *engine, const Symbol *symbol,
                       Definition *definition) {
  lua_createtable(L, 0, 3);
  lua_pushlstring(L, symbol->name, symbol->length);
  lua_setfield(L, -2, "name");
  push_new_putter(L, engine);
  for (size_t i = 0; i < definition->body_length; i++) {
    push_plain_token(L, engine, &definition->tokens[i]);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
  lua_setfield(L, -2, "subst");
  if (definition->parameter_count != NO_PARAMETER_LIST) {
    lua_newtable(L);
    for (int i = 0; i < definition->parameter_count; i++) {
      push_token_text(L, definition->tokens[definition->body_length + (size_t)i]);
      lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "parms");
  }
  lua_rawgeti(L, LUA_REGISTRYINDEX, engine->definition_metatable);
  lua_setmetatable(L, -2);
  definition->table = luaL_ref(L, LUA_REGISTRYINDEX);
}

// get_definition(word [, role]) -> table | nil
static int get_definition(lua_State *L) {
  const Engine *engine = engine_of(L);
  const Span word = check_span(L, 1);
  const Symbol *symbol = symbols_find(&engine->symbols, word.text, word.length);
  Definition *definition = symbol == NULL ? NULL : symbol->meanings[check_role(L, 2)];
  if (definition == NULL) {
    lua_pushnil(L);
    return 1;
  }
  if (definition->table == LUA_NOREF)
    make_table(L, engine, symbol, definition);
  lua_rawgeti(L, LUA_REGISTRYINDEX, definition->table);
  return 1;
}

// set_definition(word, table | nil [, role [, scoped]])
static int set_definition(lua_State *L) {
  const Span word = check_span(L, 1);
  luaL_argcheck(L, word.length > 0, 1, "a macro needs a name");
  luaL_argexpected(L, lua_isnil(L, 2) || lua_istable(L, 2), 2, "table or nil");
  Definition **slot = engine_redefine(L, engine_of(L), word, check_role(L, 3), lua_toboolean(L, 4));
  if (lua_isnil(L, 2))
    return 0;
  *slot = memory_new(L, sizeof(Definition));
  (*slot)->table = LUA_NOREF;
  lua_pushvalue(L, 2);
  (*slot)->table = luaL_ref(L, LUA_REGISTRYINDEX);
  return 0;
}

// macro_names() -> array of the words that are macros now
static int macro_names(lua_State *L) {
  const Symbols *symbols = &engine_of(L)->symbols;
  lua_newtable(L);
  lua_Integer count = 0;
  for (size_t i = 0; i < symbols->by_number.count; i++) {
    const Symbol *symbol = symbols->by_number.items[i];
    if (symbol->meanings[ROLE_MACRO] != NULL) {
      lua_pushlstring(L, symbol->name, symbol->length);
      lua_rawseti(L, -2, ++count);
    }
  }
  return 1;
}

// read_definition(scoped): the work of def_ and define_
static int read_text_macro(lua_State *L) {
  Run *run = current_run(L);
  if (run->calling == NULL)
    return luaL_error(L, "only a running macro can read a definition");
  read_definition(L, run, lua_toboolean(L, 1));
  return 0;
}

const luaL_Reg definition_functions[] = {
    {"get_definition", get_definition},
    {"set_definition", set_definition},
    {"macro_names", macro_names},
    {"read_definition", read_text_macro},
    {NULL, NULL},
};

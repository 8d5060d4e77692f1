#include "expansion/expansion.h"

#include "expansion/text_macros.h"
#include "expansion/token_tables.h"
#include "state/budget.h"
#include "state/diagnostics.h"

#include <lauxlib.h>

const Expansion *expansion_begin(lua_State *L, Run *run, const Token *name, Place defined_at) {
  const Expansion *parent = run->input.last_read_origin;
  const uint32_t depth = parent == NULL ? 1 : parent->depth + 1;
  if (depth > MAX_EXPANSION_DEPTH)
    fail_at(L, run, *name, "the expansion of '%s' never ends: it is deeper than the limit of %d",
            push_token_text(L, *name), MAX_EXPANSION_DEPTH);
  Expansion *expansion = arena_allocate(L, &run->arena, sizeof(Expansion));
  *expansion = (Expansion){parent, *name, defined_at, depth};
  const Expansion *outer = run->calling;
  run->calling = expansion;
  return outer;
}

static void push_text(lua_State *L, Run *run, int index, Place pin) {
  size_t length = 0;
  const char *text = lua_tolstring(L, index, &length);
  budget_charge(L, run, length / BYTES_PER_TOKEN);
  const Span kept = {arena_copy(L, &run->arena, text, length), length};
  input_push_text(L, &run->input, kept, pin, run->calling);
}

// With `as_body`, tokens count as the place of the use even if they have their own.
static void push_value(lua_State *L, Run *run, int index, bool as_body) {
  if (!lua_toboolean(L, index))
    return;
  const Place use = run_current_name(run).at;
  if (lua_type(L, index) == LUA_TSTRING) {
    push_text(L, run, index, use);
    return;
  }
  const size_t first = run->scratch.count;
  collect_result(L, run, index, use);
  const size_t count = run->scratch.count - first;
  const Token *tokens = keep_collected(L, run, first);
  input_push_tokens(L, &run->input, tokens, count, as_body ? use : NO_PLACE, run->calling);
}

void expansion_push_result(lua_State *L, Run *run, int index) {
  push_value(L, run, index, false);
}

bool expansion_call(lua_State *L, Run *run) {
  budget_charge(L, run, TOKENS_PER_LUA_CALL);
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->getter);
  push_new_putter(L, run->engine);
  lua_call(L, 2, 2);
  expansion_push_result(L, run, -2);
  const bool passes = lua_toboolean(L, -1);
  lua_pop(L, 2);
  return passes;
}

// Calls the function on top of the stack with a TokenList for each argument.
static void call_with_arguments(lua_State *L, Run *run) {
  const Arguments arguments = read_arguments(L, run, SIZE_MAX);
  budget_charge(L, run, TOKENS_PER_LUA_CALL);
  luaL_checkstack(L, (int)arguments.count + LUA_MINSTACK, "too many arguments");
  for (size_t i = 0, next = 0; i < arguments.count; i++) {
    push_new_putter(L, run->engine);
    for (lua_Integer position = 1; next < arguments.ends[i]; position++) {
      push_token(L, run, &arguments.tokens[next++]);
      lua_rawseti(L, -2, position);
    }
  }
  lua_call(L, (int)arguments.count, 1);
  expansion_push_result(L, run, -1);
  lua_pop(L, 1);
}

// The array of parameter names and the body are on top of the stack.
static void substitute_in_lua_body(lua_State *L, Run *run) {
  const size_t first = run->scratch.count;
  collect_result(L, run, -1, run->calling->name.at);
  const size_t count = run->scratch.count - first;
  Parameters parameters = {.count = lua_rawlen(L, -2)};
  for (size_t position = 0; position < parameters.count; position++) {
    Span name = {"", 0};
    if (lua_rawgeti(L, -2, (lua_Integer)position + 1) == LUA_TSTRING)
      name.text = lua_tolstring(L, -1, &name.length);
    if (count > 0)
      mark_parameter(run->scratch.items + first, count, name, position);
    parameters.variadic = span_is(name, "...");
    lua_pop(L, 1);
  }
  substitute_arguments(L, run, keep_collected(L, run, first), count, parameters);
}

static Parameters parameters_of(const Definition *definition) {
  const size_t count = (size_t)definition->parameter_count;
  const Token *names = definition->tokens + definition->body_length;
  return (Parameters){count, count > 0 && token_has_text(&names[count - 1], "...")};
}

static bool expand_lua_definition(lua_State *L, Run *run, int table) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  const int top = lua_gettop(L);
  lua_rawgeti(L, LUA_REGISTRYINDEX, table);
  const bool has_parameters = lua_getfield(L, -1, "parms") == LUA_TTABLE;
  const bool is_function = lua_getfield(L, -2, "subst") == LUA_TFUNCTION;
  bool passes = false;
  if (is_function && has_parameters)
    call_with_arguments(L, run);
  else if (is_function)
    passes = expansion_call(L, run);
  else if (has_parameters)
    substitute_in_lua_body(L, run);
  else
    push_value(L, run, -1, true);
  lua_settop(L, top);
  return passes;
}

bool expand_macro(lua_State *L, Run *run, const Token *name, const Definition *definition) {
  const Expansion *outer = expansion_begin(L, run, name, definition->defined_at);
  bool passes = false;
  if (definition->table != LUA_NOREF) {
    passes = expand_lua_definition(L, run, definition->table);
  } else if (definition->parameter_count != NO_PARAMETER_LIST) {
    substitute_arguments(L, run, definition->tokens, definition->body_length,
                         parameters_of(definition));
  } else {
    budget_charge(L, run, definition->body_length + 1);
    input_push_tokens(L, &run->input, definition->tokens, definition->body_length, name->at,
                      run->calling);
  }
  if (run->engine->trace)
    trace_expansion(L, run, passes);
  run->calling = outer;
  return passes;
}

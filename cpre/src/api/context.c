// What a running macro can ask and do: its blocks, the output so far, messages, and more input.
#include "api/functions.h"

#include "api/arguments.h"
#include "emission/emitter.h"
#include "expansion/expander.h"
#include "expansion/expansion.h"
#include "expansion/scopes.h"
#include "expansion/token_tables.h"
#include "state/budget.h"
#include "state/diagnostics.h"

static int level(lua_State *L) {
  lua_pushinteger(L, (lua_Integer)current_run(L)->blocks.level);
  return 1;
}

static const TokenIndex *current_output_index(lua_State *L, Run *run) {
  emit_flush(L, run);
  return output_index(L, &run->output, run->syntax);
}

static void set_integer_field(lua_State *L, const char *name, size_t value) {
  lua_pushinteger(L, (lua_Integer)value);
  lua_setfield(L, -2, name);
}

// block([level]) -> table | nil
static int block(lua_State *L) {
  Run *run = current_run(L);
  const lua_Integer wanted = luaL_optinteger(L, 1, (lua_Integer)run->blocks.level);
  if (wanted < 1 || (size_t)wanted > run->blocks.level) {
    lua_pushnil(L);
    return 1;
  }
  if (run->blocks.by_level.items[wanted].table == 0) {
    lua_newtable(L);
    const int table = run_store(L, run);
    run->blocks.by_level.items[wanted].table = table;
  }
  const Block found = run->blocks.by_level.items[wanted];
  run_push_stored(L, run, found.table);
  set_integer_field(L, "level", (size_t)wanted);
  set_integer_field(L, "at", found.at);
  // The opener is not output yet while a macro on it runs, and will then be the next token.
  const TokenIndex *index = current_output_index(L, run);
  const size_t opener = token_index_first_solid_from(index, found.opener);
  set_integer_field(L, "opener", opener != 0 ? opener : index->entries.count + 1);
  return 1;
}

// block_handler(relative_level, handler)
static int block_handler(lua_State *L) {
  Run *run = current_run(L);
  const lua_Integer relative = luaL_checkinteger(L, 1);
  luaL_checktype(L, 2, LUA_TFUNCTION);
  const lua_Integer current = (lua_Integer)run->blocks.level;
  lua_settop(L, 2);
  if (relative >= -current && relative < MAX_OPEN_BLOCKS - current) // or no close can get there
    scope_add_handler(L, run, (size_t)(current + relative + 1));
  return 0;
}

static int before_close(lua_State *L) {
  Run *run = current_run(L);
  luaL_checktype(L, 1, LUA_TFUNCTION);
  if (run->blocks.level == 0 || run->syntax->language != LANGUAGE_C)
    return luaL_error(L, "macro.before_close works only inside a block of C");
  lua_settop(L, 1);
  scope_add_before_close(L, run);
  return 0;
}

static int conditions(lua_State *L) {
  conditions_push(L, &current_run(L)->conditions);
  return 1;
}

// output_token(n [, raw]) -> type, text, index | nil
static int output_token(lua_State *L) {
  Run *run = current_run(L);
  const lua_Integer wanted = luaL_checkinteger(L, 1);
  const TokenIndex *index = current_output_index(L, run);
  const lua_Integer count = (lua_Integer)index->entries.count;
  size_t position = 0;
  if (wanted > 0 && wanted <= count)
    position = (size_t)wanted;
  else if (wanted < 0 && wanted >= -count)
    position = token_index_count_back(index, (size_t)-wanted, lua_toboolean(L, 2));
  if (position == 0) {
    lua_pushnil(L);
    return 1;
  }
  const Token token = token_index_get(index, run->output.text.items, position);
  push_type_and_text(L, run->engine, &token);
  lua_pushinteger(L, (lua_Integer)position);
  return 3;
}

// find_output(prefix, first) -> index of the next output token that starts so, comments aside | nil
static int find_output(lua_State *L) {
  Run *run = current_run(L);
  const Span prefix = check_span(L, 1);
  const lua_Integer first = luaL_checkinteger(L, 2);
  luaL_argcheck(L, first >= 1, 2, "indices start at 1");
  const TokenIndex *index = current_output_index(L, run);
  for (size_t position = (size_t)first; position <= index->entries.count; position++) {
    const Token token = token_index_get(index, run->output.text.items, position);
    if (!token_is_blank(&token) && token.length >= prefix.length &&
        memcmp(token.text, prefix.text, prefix.length) == 0) {
      lua_pushinteger(L, (lua_Integer)position);
      return 1;
    }
  }
  lua_pushnil(L);
  return 1;
}

static int call(lua_State *L) {
  const Run *run = current_run(L);
  if (run->calling == NULL)
    return 0;
  push_token(L, run, &run->calling->name);
  return 1;
}

// fail(token, message [, notes])
static int fail(lua_State *L) {
  Run *run = current_run(L);
  const char *message = luaL_checkstring(L, 2);
  lua_settop(L, 3);
  if (lua_isnil(L, 3)) {
    lua_newtable(L);
    lua_replace(L, 3);
  }
  luaL_checktype(L, 3, LUA_TTABLE);
  fail_with_notes(L, run, token_to_blame(L, run, 1), message, 3);
}

// fail_here(message): at the token last read from a file
static int fail_here(lua_State *L) {
  Run *run = current_run(L);
  fail_with_notes(L, run, input_last_from_file(&run->input), luaL_checkstring(L, 1), 0);
}

static int warn(lua_State *L) {
  Run *run = current_run(L);
  warn_at(L, run, token_to_blame(L, run, 1), luaL_checkstring(L, 2));
  return 0;
}

// locate(token) -> file, line, column
static int locate(lua_State *L) {
  Run *run = current_run(L);
  const Place at = token_to_blame(L, run, 1).at;
  Source *source = sources_find(&run->sources, at);
  const uint32_t line = source_line_of(L, source, at);
  lua_pushstring(L, source->name);
  lua_pushinteger(L, line);
  lua_pushinteger(L, source_column_of(source, line, at));
  return 3;
}

static int push_substitution(lua_State *L) {
  lua_settop(L, 1);
  expansion_push_result(L, current_run(L), 1);
  return 0;
}

// expand(result, as_tokens) -> TokenList | text
static int expand(lua_State *L) {
  lua_settop(L, 2);
  expand_nested(L, current_run(L), 1, lua_toboolean(L, 2));
  return 1;
}

static int include(lua_State *L) {
  Run *run = current_run(L);
  const char *path = luaL_checkstring(L, 1);
  const Token use = run_current_name(run);
  const int depth = sources_find(&run->sources, use.at)->include_depth + 1;
  if (depth > MAX_INCLUDE_DEPTH)
    fail_at(L, run, use, "including '%s' goes deeper than the limit of %d files", path,
            MAX_INCLUDE_DEPTH);
  budget_charge(L, run, TOKENS_PER_INCLUDE);
  Source *source = sources_add(L, &run->sources, path);
  const char *problem = source_read_file(L, &run->sources, source, path);
  if (problem != NULL)
    fail_at(L, run, use, "cannot include '%s': %s", path, problem);
  // Otherwise a last directive or comment would run on into the including file's text.
  if (run->syntax->language == LANGUAGE_C && source->text.count > 0 &&
      ARRAY_LAST(source->text) != '\n') {
    buffer_append(L, &source->text, "\n", 1);
    buffer_terminate(L, &source->text);
  }
  source->included_at = use.at;
  source->include_depth = depth;
  run_push_source(L, run, source);
  return 0;
}

const luaL_Reg context_functions[] = {
    {"level", level},
    {"block", block},
    {"block_handler", block_handler},
    {"before_close", before_close},
    {"conditions", conditions},
    {"output_token", output_token},
    {"find_output", find_output},
    {"call", call},
    {"fail", fail},
    {"fail_here", fail_here},
    {"warn", warn},
    {"locate", locate},
    {"push_substitution", push_substitution},
    {"expand", expand},
    {"include", include},
    {NULL, NULL},
};

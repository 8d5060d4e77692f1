// The loop at the heart of luam:
//
//   1. In a file, skip as much text as cannot matter, and output it as one run.
//   2. Read one token. Move the block level if it opens or closes a block.
//   3. If it names a macro, push the macro's result as new input, to be read in its turn.
//      Otherwise output it.
//
// Nothing stops a macro from naming itself, so the loop need not end by its nature. It ends because
// each expansion is counted against the limits in limits_of_input.h.
#include "expansion/expander.h"

#include "emission/emitter.h"
#include "emission/patches.h"
#include "expansion/continuations.h"
#include "expansion/directives.h"
#include "expansion/expansion.h"
#include "expansion/reading.h"
#include "expansion/scopes.h"
#include "expansion/token_tables.h"
#include "state/budget.h"
#include "state/diagnostics.h"

#include <lauxlib.h>

static inline const Definition *meaning_of(const Run *run, const Token *token, Role role) {
  if (!syntax_watches(run->syntax, token) || (token->flags & TOKEN_FINAL) != 0)
    return NULL;
  const Symbol *symbol = symbols_find(&run->engine->symbols, token->text, token->length);
  return symbol == NULL ? NULL : symbol->meanings[role];
}

// Returns whether the token is still to be output.
static inline bool expand_if_macro(lua_State *L, Run *run, const Token *token, Role role) {
  const Definition *definition = meaning_of(run, token, role);
  return definition == NULL || expand_macro(L, run, token, definition);
}

static void capture(lua_State *L, Run *run, Token token) {
  budget_count_gathered(L, run, &token);
  token.flags |= TOKEN_FINAL;
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->captured);
  push_token(L, run, &token);
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  lua_pop(L, 1);
}

static inline void put_out(lua_State *L, Run *run, const Token *token) {
  if (run->captured != LUA_NOREF)
    capture(L, run, *token);
  emit_token(L, run, token);
}

static void process_keyword(lua_State *L, Run *run, const Token *keyword) {
  const int effect = run->syntax->language == LANGUAGE_LUA ? lua_block_effect(keyword) : 0;
  if (effect > 0)
    scope_open(L, run, keyword);
  else if (effect < 0)
    scope_close(L, run, keyword);
  if (expand_if_macro(L, run, keyword, ROLE_KEYWORD_MACRO)) {
    put_out(L, run, keyword);
    expand_if_macro(L, run, keyword, ROLE_KEYWORD_HANDLER);
  }
}

static bool is_c_brace(const Run *run, const Token *token, char brace) {
  return token_is_operator(token, brace) && run->syntax->language == LANGUAGE_C;
}

static void process_operator(lua_State *L, Run *run, const Token *token) {
  if (is_c_brace(run, token, '{')) {
    scope_open(L, run, token);
  } else if (is_c_brace(run, token, '}')) {
    if (scope_delay_close(L, run, token))
      return;
    scope_close(L, run, token);
  }
  if (expand_if_macro(L, run, token, ROLE_MACRO))
    put_out(L, run, token);
}

static void process(lua_State *L, Run *run, const Token *token) {
  const bool enabled = run->conditions.disabled_depth == 0;
  if (enabled && token->kind == TOKEN_OPERATOR)
    process_operator(L, run, token);
  else if (enabled && token->kind == TOKEN_KEYWORD)
    process_keyword(L, run, token);
  else if (!enabled || token->kind != TOKEN_NAME || expand_if_macro(L, run, token, ROLE_MACRO))
    put_out(L, run, token);
  if (token->kind == TOKEN_DIRECTIVE && run->syntax->language == LANGUAGE_C)
    follow_directive(L, run, token);
}

// Reading is back in a file, so whatever macros made since it was opened has been used up.
static void release_results(lua_State *L, Run *run, const Frame *file) {
  if (run->arena.next != file->source->arena_when_opened.next)
    arena_rewind(&run->arena, &file->source->arena_when_opened);
  run->input.last_read_origin = file->origin;
  if (run->input.floor == 0) // a file that a nested expansion includes is still part of one use
    run->tokens_in_use = run->tokens_gathered = 0;
  Symbols *symbols = &run->engine->symbols;
  if (symbols->retired != NULL && run->outer == NULL && run->input.frames.count == 1)
    symbols_free_retired(L, symbols);
}

static void copy_plain_text(lua_State *L, Run *run, Frame *file) {
  const Place at = file->source->base + (Place)file->position;
  if (run->captured != LUA_NOREF || !emit_copies_runs(run, at))
    return;
  const char *text = file->text + file->position;
  const char *stop = run->syntax->language == LANGUAGE_C
                         ? skip_plain_c(run->syntax, text, file->text + file->size)
                         : skip_plain_lua(run->syntax, text);
  if (stop == text)
    return;
  file->position += (size_t)(stop - text);
  emit_source(L, run, (Span){text, (size_t)(stop - text)}, at);
}

static bool starts_directive_of_macro(const Run *run, const Token *token) {
  return token->text[0] == '#' && (token->flags & TOKEN_DIRECT) == 0 &&
         token->kind != TOKEN_GENERATED && run->syntax->language == LANGUAGE_C;
}

void expand_input(lua_State *L, Run *run) {
  for (Frame *frame; (frame = input_current_frame(&run->input)) != NULL;) {
    if (frame->source != NULL) {
      release_results(L, run, frame);
      copy_plain_text(L, run, frame);
    } else if (frame->text == NULL && run->captured == LUA_NOREF) {
      run->input.last_read_origin = frame->origin;
      emit_plain_tokens(L, run, frame);
    }
    if (frame->position == frame->size)
      continue;
    Token token;
    if (!read_token(L, run, &token))
      continue;
    if (starts_directive_of_macro(run, &token))
      token = read_continued_directive(L, run, token);
    process(L, run, &token);
  }
}

bool read_expanded(lua_State *L, Run *run, Token *token) {
  while (read_token(L, run, token)) {
    // Braces wait until they are given back, because they must be counted before a macro runs.
    const bool may_be_macro =
        token->kind == TOKEN_NAME || (token->kind == TOKEN_OPERATOR &&
                                      !is_c_brace(run, token, '{') && !is_c_brace(run, token, '}'));
    const Definition *definition = may_be_macro ? meaning_of(run, token, ROLE_MACRO) : NULL;
    if (definition == NULL)
      return true;
    if (expand_macro(L, run, token, definition)) {
      token->flags |= TOKEN_FINAL;
      return true;
    }
  }
  return false;
}

bool read_expanded_solid(lua_State *L, Run *run, Token *token) {
  for (bool spaced = false; read_expanded(L, run, token); spaced = true) {
    if (!token_is_blank(token)) {
      token->flags |= spaced ? TOKEN_SPACED : 0;
      return true;
    }
  }
  return false;
}

// What a nested expansion changes, and must put back even if it fails.
typedef struct Outer {
  Run *run;
  size_t floor, frame_count, last_read_depth;
  const Expansion *last_read_origin, *calling;
  size_t text_length, mark_count, mark_floor;
  Cursor cursor;
  int captured;
} Outer;

// Takes the Outer and the value to expand.
static int expand_protected(lua_State *L) {
  const Outer *outer = lua_touserdata(L, 1);
  Run *run = outer->run;
  input_push_text(L, &run->input, (Span){"", 0}, NO_PLACE, run->calling);
  run->input.floor = outer->frame_count;
  expansion_push_result(L, run, 2);
  expand_input(L, run);
  emit_flush(L, run);
  if (run->captured != LUA_NOREF)
    lua_rawgeti(L, LUA_REGISTRYINDEX, run->captured);
  else
    push_patched_output(L, run, outer->text_length, outer->mark_count);
  return 1;
}

static void restore(lua_State *L, const Outer *outer) {
  Run *run = outer->run;
  input_drop_frames(&run->input, outer->frame_count);
  run->input.floor = outer->floor;
  run->input.last_read_depth = outer->last_read_depth;
  run->input.last_read_origin = outer->last_read_origin;
  run->calling = outer->calling;
  run->output.run.length = 0;
  output_truncate(&run->output, outer->text_length, outer->mark_count);
  run->output.cursor = outer->cursor;
  run->output.floor = outer->mark_floor;
  luaL_unref(L, LUA_REGISTRYINDEX, run->captured);
  run->captured = outer->captured;
}

void expand_nested(lua_State *L, Run *run, int index, bool as_tokens) {
  index = lua_absindex(L, index);
  budget_refuse_deeper_nesting(L, run);
  emit_flush(L, run);
  Input *input = &run->input;
  Output *output = &run->output;
  Outer outer = {run,
                 input->floor,
                 input->frames.count,
                 input->last_read_depth,
                 input->last_read_origin,
                 run->calling,
                 output->text.count,
                 output->marks.count,
                 output->floor,
                 output->cursor,
                 run->captured};
  push_error_explainer(L, run);
  lua_pushcfunction(L, expand_protected);
  lua_pushlightuserdata(L, &outer);
  lua_pushvalue(L, index);
  int captured = LUA_NOREF;
  if (as_tokens) {
    push_new_putter(L, run->engine);
    captured = luaL_ref(L, LUA_REGISTRYINDEX);
  }
  run->captured = captured;
  output_init(output, LINES_FREE);
  output->floor = output->marks.count;
  run->engine->nesting++;
  const int status = lua_pcall(L, 2, 1, -4);
  run->engine->nesting--;
  restore(L, &outer);
  if (status != LUA_OK)
    lua_error(L);
}

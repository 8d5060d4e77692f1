// The methods that the input's own Getter has in C. The others, in macro/Getter.lua, build on
// these. Their second upvalue is the run, and they ignore `self`.
#include "api/getter.h"

#include "emission/emitter.h"
#include "emission/patches.h"
#include "expansion/expander.h"
#include "expansion/reading.h"
#include "expansion/token_tables.h"
#include "state/budget.h"
#include "state/diagnostics.h"

#include <lauxlib.h>

static Run *run_of_getter(lua_State *L) {
  Run *run = lua_touserdata(L, lua_upvalueindex(2));
  if (!run->open)
    luaL_error(L, "this Getter cannot be used any more: its file has been expanded to the end");
  return run;
}

typedef bool Reader(lua_State *L, Run *run, Token *token);

static int give_type_and_text(lua_State *L, Reader *read) {
  Run *run = run_of_getter(L);
  Token token;
  if (!read(L, run, &token)) {
    lua_pushnil(L);
    return 1;
  }
  push_type_and_text(L, run->engine, &token);
  return 2;
}

static int give_token(lua_State *L, Reader *read) {
  Run *run = run_of_getter(L);
  Token token;
  if (!read(L, run, &token)) {
    lua_pushnil(L);
    return 1;
  }
  budget_count_gathered(L, run, &token);
  push_token(L, run, &token);
  return 1;
}

static int get_read(lua_State *L) {
  return give_type_and_text(L, read_token);
}

static int get_next(lua_State *L) {
  return give_type_and_text(L, read_solid_token);
}

static int get_token(lua_State *L) {
  return give_token(L, read_token);
}

static int get_next_token(lua_State *L) {
  return give_token(L, read_solid_token);
}

static int get_expanded_token(lua_State *L) {
  return give_token(L, lua_toboolean(L, 2) ? read_expanded_solid : read_expanded);
}

static int get_unread(lua_State *L) {
  Run *run = run_of_getter(L);
  luaL_checktype(L, 2, LUA_TTABLE);
  const size_t first = run->scratch.count;
  collect_token(L, run, 2, run_current_name(run).at);
  const size_t count = run->scratch.count - first;
  input_push_tokens(L, &run->input, keep_collected(L, run, first), count, NO_PLACE,
                    run->input.last_read_origin);
  return 0;
}

static int get_peek(lua_State *L) {
  Run *run = run_of_getter(L);
  Token token;
  const lua_Integer offset =
      input_peek(L, &run->input, luaL_optinteger(L, 2, 1), lua_toboolean(L, 3), &token);
  if (offset == 0) {
    lua_pushnil(L);
    lua_pushliteral(L, "EOS");
    return 2;
  }
  push_type_and_text(L, run->engine, &token);
  lua_pushinteger(L, offset);
  return 3;
}

// A file's text is made into a Lua string once, however often it is asked for.
static void push_file_text(lua_State *L, const Run *run, const Source *source) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->store);
  if (lua_rawgetp(L, -1, source) == LUA_TNIL) {
    lua_pushlstring(L, source->text.items, source->text.count);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, -4, source);
  }
}

static void push_unread_tokens_as_text(lua_State *L, Frame frame) {
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (size_t i = frame.position; i < frame.size; i++)
    luaL_addlstring(&text, frame.tokens[i].text, frame.tokens[i].length);
  luaL_pushresult(&text);
}

// The position that get:raw() gives: a frame of tokens shows only what is unread.
static lua_Integer raw_position(const Frame *frame) {
  return frame != NULL && frame->text != NULL ? (lua_Integer)frame->position + 1 : 1;
}

static int get_raw(lua_State *L) {
  Run *run = run_of_getter(L);
  const Frame *frame = input_current_frame(&run->input);
  const lua_Integer position = raw_position(frame);
  if (frame == NULL)
    lua_pushliteral(L, "");
  else if (frame->source != NULL)
    push_file_text(L, run, frame->source);
  else if (frame->text != NULL)
    lua_pushlstring(L, frame->text, frame->size);
  else
    push_unread_tokens_as_text(L, *frame);
  lua_pushinteger(L, position);
  return 2;
}

static int get_skip_to(lua_State *L) {
  Run *run = run_of_getter(L);
  const lua_Integer position = luaL_checkinteger(L, 2);
  const lua_Integer current = raw_position(input_current_frame(&run->input));
  luaL_argcheck(L, position >= current, 2, "this position has been read already");
  input_skip_bytes(L, &run->input, &run->arena, (size_t)(position - current));
  return 0;
}

static int get_placeholder(lua_State *L) {
  Run *run = run_of_getter(L);
  luaL_checktype(L, 2, LUA_TTABLE);
  const Token hole = {.text = "", .kind = TOKEN_MARKER};
  push_plain_token(L, run->engine, &hole);
  lua_pushinteger(L, run_current_name(run).at);
  lua_setfield(L, -2, "at");
  lua_pushboolean(L, true);
  lua_setfield(L, -2, "pinned");
  lua_pushvalue(L, -1);
  lua_pushinteger(L, run_store(L, run));
  lua_setfield(L, -2, "key");
  lua_pushvalue(L, -1);
  lua_rawseti(L, 2, (lua_Integer)lua_rawlen(L, 2) + 1);
  return 1;
}

static int check_marker(lua_State *L, const Run *run, int argument) {
  const int key = lua_istable(L, argument) ? marker_key(L, run, argument) : 0;
  luaL_argcheck(L, key != 0, argument, "not a position that get:placeholder gave for this file");
  return key;
}

static int get_patch(lua_State *L) {
  Run *run = run_of_getter(L);
  check_marker(L, run, 2);
  lua_settop(L, 3);
  patch_set(L, run, 2, 3);
  return 0;
}

static int get_copy_from(lua_State *L) {
  Run *run = run_of_getter(L);
  const bool cut = lua_toboolean(L, 3);
  const ptrdiff_t hole = output_find_hole(&run->output, check_marker(L, run, 2));
  luaL_argcheck(L, hole >= 0, 2, "this placeholder is not in the output");
  luaL_argcheck(L, !cut || (size_t)hole >= run->output.floor, 2,
                "a nested expansion cannot cut the output before its own start");
  emit_flush(L, run);
  push_patched_output(L, run, run->output.marks.items[hole].offset, (size_t)hole);
  if (cut)
    emit_cut_after_hole(run, (size_t)hole);
  return 1;
}

void push_input_getter(lua_State *L, Run *run) {
  static const luaL_Reg methods[] = {
      {"read", get_read},
      {"next", get_next},
      {"token", get_token},
      {"next_token", get_next_token},
      {"expanded_token", get_expanded_token},
      {"unread", get_unread},
      {"peek", get_peek},
      {"raw", get_raw},
      {"skip_to", get_skip_to},
      {"placeholder", get_placeholder},
      {"patch", get_patch},
      {"copy_from", get_copy_from},
      {NULL, NULL},
  };
  luaL_newlibtable(L, methods);
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->self);
  luaL_setfuncs(L, methods, 2);
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->engine->getter_metatable);
  lua_setmetatable(L, -2);
}

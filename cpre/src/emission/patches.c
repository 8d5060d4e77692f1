#include "emission/patches.h"

#include "state/diagnostics.h"

#include <lauxlib.h>

static const char LAYOUT_TYPE[] = "luam.PatchLayout";

// Describes the item on top of the stack, and replaces it by its text.
static PatchItem take_item(lua_State *L, Run *run, int marker, int argument) {
  const int item = lua_gettop(L);
  const bool is_pair = lua_istable(L, item) && lua_rawgeti(L, item, 1) == LUA_TSTRING &&
                       lua_rawgeti(L, item, 2) == LUA_TSTRING;
  const char *type = is_pair ? lua_tostring(L, -2) : "";
  const bool is_verbatim = strcmp(type, "verbatim") == 0;
  luaL_argcheck(L, is_verbatim || strcmp(type, "generated") == 0, argument,
                "each item must come from macro.generated or macro.verbatim");
  PatchItem described = {lua_rawlen(L, -1), NO_PLACE};
  if (is_verbatim) {
    described.at = place_field(L, run, item);
    if (described.at == NO_PLACE)
      described.at = token_to_blame(L, run, marker).at;
  }
  lua_replace(L, item);
  lua_settop(L, item);
  return described;
}

// Pushes the layout of an array of items, and then all their text.
static void push_layout_and_text(lua_State *L, Run *run, int marker, int array) {
  lua_getfield(L, array, "outdent");
  const lua_Integer outdent = lua_tointeger(L, -1);
  luaL_argcheck(L, outdent >= 0 && (lua_isnil(L, -1) || lua_isinteger(L, -1)), array,
                "outdent must be a count of blanks");
  const size_t count = lua_rawlen(L, array);
  PatchLayout *layout = lua_newuserdatauv(L, sizeof(PatchLayout) + count * sizeof(PatchItem), 0);
  *layout = (PatchLayout){.outdent = (size_t)outdent};
  luaL_newmetatable(L, LAYOUT_TYPE);
  lua_setmetatable(L, -2);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  for (size_t i = 0; i < count; i++) {
    lua_rawgeti(L, array, (lua_Integer)i + 1);
    const PatchItem item = take_item(L, run, marker, array);
    luaL_addvalue(&text);
    if (item.length > 0)
      layout->items[layout->count++] = item;
  }
  luaL_pushresult(&text);
}

void patch_set(lua_State *L, Run *run, int marker, int value) {
  if (lua_istable(L, value)) {
    push_layout_and_text(L, run, marker, value);
  } else {
    luaL_checkstring(L, value);
    lua_pushboolean(L, true);
    lua_pushvalue(L, value);
  }
  lua_rawseti(L, marker, 2);
  lua_setfield(L, marker, "patched");
}

bool patch_push_text(lua_State *L, const Run *run, int key) {
  run_push_stored(L, run, key);
  lua_pushliteral(L, "patched");
  const bool patched = lua_rawget(L, -2) != LUA_TNIL;
  lua_pop(L, 1);
  if (lua_rawgeti(L, -1, 2) != LUA_TSTRING)
    luaL_error(L, "the text of a placeholder must be a string");
  lua_remove(L, -2);
  return patched;
}

const PatchLayout *patch_layout(lua_State *L, const Run *run, int key) {
  run_push_stored(L, run, key);
  lua_pushliteral(L, "patched");
  lua_rawget(L, -2);
  const PatchLayout *layout = luaL_testudata(L, -1, LAYOUT_TYPE);
  lua_pop(L, 2);
  return layout;
}

void push_patched_output(lua_State *L, Run *run, size_t offset, size_t first_mark) {
  const Output *output = &run->output;
  buffer_terminate(L, &run->output.text);
  luaL_Buffer tail;
  luaL_buffinit(L, &tail);
  for (size_t i = first_mark; i < output->marks.count; i++) {
    const Mark mark = output->marks.items[i];
    if (mark.kind != MARK_HOLE || mark.offset < offset)
      continue;
    luaL_addlstring(&tail, output->text.items + offset, mark.offset - offset);
    offset = mark.offset;
    patch_push_text(L, run, mark.marker);
    luaL_addvalue(&tail);
  }
  if (offset < output->text.count)
    luaL_addlstring(&tail, output->text.items + offset, output->text.count - offset);
  luaL_pushresult(&tail);
}

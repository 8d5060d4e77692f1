// Reading the fields of a Lua table.
#ifndef LUAM_FIELDS_H
#define LUAM_FIELDS_H

#include <lua.h>
#include <stdbool.h>

static inline lua_Integer integer_field(lua_State *L, int table, const char *name) {
  lua_getfield(L, table, name);
  const lua_Integer value = lua_tointeger(L, -1);
  lua_pop(L, 1);
  return value;
}

static inline bool boolean_field(lua_State *L, int table, const char *name) {
  lua_getfield(L, table, name);
  const bool value = lua_toboolean(L, -1);
  lua_pop(L, 1);
  return value;
}

#endif

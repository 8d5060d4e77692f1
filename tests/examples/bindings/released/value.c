// Converts between Lua's values and SQLite's. Plain C: a module can have such sources too.
#include "value.h"

#include <lauxlib.h>

// Before Lua 5.3 every number is a double, which holds the integers up to this one.
#define LARGEST_EXACT 9007199254740992LL

static SqlValue from_number(lua_State *L, int index) {
  const double real = lua_tonumber(L, index);
#if LUA_VERSION_NUM >= 503
  if (lua_isinteger(L, index))
    return (SqlValue){.type = SQLITE_INTEGER, .integer = lua_tointeger(L, index)};
#else
  if (real >= -LARGEST_EXACT && real <= LARGEST_EXACT && real == (double)(sqlite3_int64)real)
    return (SqlValue){.type = SQLITE_INTEGER, .integer = (sqlite3_int64)real};
#endif
  return (SqlValue){.type = SQLITE_FLOAT, .real = real};
}

static SqlValue from_string(lua_State *L, int index, int type) {
  SqlValue value = {.type = type};
  value.bytes = lua_tolstring(L, index, &value.size);
  return value;
}

// A blob is the table {blob = string}, which keeps that string alive.
static SqlValue from_table(lua_State *L, int index) {
  lua_pushvalue(L, index);
  lua_pushliteral(L, "blob");
  lua_rawget(L, -2);
  if (lua_type(L, -1) != LUA_TSTRING)
    luaL_error(L, "a table is no SQL value, unless sqlite.blob made it");
  const SqlValue value = from_string(L, -1, SQLITE_BLOB);
  lua_pop(L, 2);
  return value;
}

SqlValue value_check(lua_State *L, int index) {
  switch (lua_type(L, index)) {
  case LUA_TBOOLEAN:
    return (SqlValue){.type = SQLITE_INTEGER, .integer = lua_toboolean(L, index)};
  case LUA_TNUMBER:
    return from_number(L, index);
  case LUA_TSTRING:
    return from_string(L, index, SQLITE_TEXT);
  case LUA_TTABLE:
    return from_table(L, index);
  default:
    if (!lua_isnoneornil(L, index))
      luaL_error(L, "a %s is no SQL value", luaL_typename(L, index));
    return (SqlValue){.type = SQLITE_NULL};
  }
}

int value_bind(sqlite3_stmt *statement, int position, SqlValue value) {
  switch (value.type) {
  case SQLITE_INTEGER:
    return sqlite3_bind_int64(statement, position, value.integer);
  case SQLITE_FLOAT:
    return sqlite3_bind_double(statement, position, value.real);
  case SQLITE_TEXT:
    return sqlite3_bind_text64(statement, position, value.bytes, value.size, SQLITE_TRANSIENT,
                               SQLITE_UTF8);
  case SQLITE_BLOB:
    return sqlite3_bind_blob64(statement, position, value.bytes, value.size, SQLITE_TRANSIENT);
  default:
    return sqlite3_bind_null(statement, position);
  }
}

void value_return(sqlite3_context *context, SqlValue value) {
  switch (value.type) {
  case SQLITE_INTEGER:
    sqlite3_result_int64(context, value.integer);
    break;
  case SQLITE_FLOAT:
    sqlite3_result_double(context, value.real);
    break;
  case SQLITE_TEXT:
    sqlite3_result_text64(context, value.bytes, value.size, SQLITE_TRANSIENT, SQLITE_UTF8);
    break;
  case SQLITE_BLOB:
    sqlite3_result_blob64(context, value.bytes, value.size, SQLITE_TRANSIENT);
    break;
  default:
    sqlite3_result_null(context);
  }
}

static void push_integer(lua_State *L, sqlite3_int64 integer) {
#if LUA_VERSION_NUM >= 503
  lua_pushinteger(L, integer);
#else
  if (integer < -LARGEST_EXACT || integer > LARGEST_EXACT)
    luaL_error(L, "this Lua cannot hold the integer exactly; select it as text");
  lua_pushnumber(L, (lua_Number)integer);
#endif
}

// `bytes` is NULL for an empty blob, and if SQLite ran out of memory.
static void push_bytes(lua_State *L, sqlite3_value *value, const void *bytes) {
  const size_t size = (size_t)sqlite3_value_bytes(value);
  if (!bytes && size > 0)
    luaL_error(L, "not enough memory");
  lua_pushlstring(L, bytes ? bytes : "", size);
}

void value_push(lua_State *L, sqlite3_value *value) {
  switch (sqlite3_value_type(value)) {
  case SQLITE_INTEGER:
    push_integer(L, sqlite3_value_int64(value));
    break;
  case SQLITE_FLOAT:
    lua_pushnumber(L, sqlite3_value_double(value));
    break;
  case SQLITE_TEXT:
    push_bytes(L, value, sqlite3_value_text(value));
    break;
  case SQLITE_BLOB:
    push_bytes(L, value, sqlite3_value_blob(value));
    break;
  default:
    lua_pushnil(L);
  }
}

void value_push_list(lua_State *L, sqlite3_value **values, int count) {
  lua_createtable(L, count, 1);
  for (int i = 0; i < count; i++) {
    value_push(L, values[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_pushinteger(L, count);
  lua_setfield(L, -2, "n");
}

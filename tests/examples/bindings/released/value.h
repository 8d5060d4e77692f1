// Converts between Lua's values and SQLite's.
#ifndef VALUE_H
#define VALUE_H

#include <lua.h>
#include <sqlite3.h>

// A Lua value on its way to SQLite. `bytes` points into a Lua string.
typedef struct {
  int type; // SQLITE_INTEGER and so on
  sqlite3_int64 integer;
  double real;
  const char *bytes;
  size_t size;
} SqlValue;

// Reads the value at `index`, or raises an error if SQL has nothing like it.
SqlValue value_check(lua_State *L, int index);

int value_bind(sqlite3_stmt *statement, int position, SqlValue value);
void value_return(sqlite3_context *context, SqlValue value);

void value_push(lua_State *L, sqlite3_value *value);

// Pushes a table of the values, with their number in the field `n`.
void value_push_list(lua_State *L, sqlite3_value **values, int count);

#endif

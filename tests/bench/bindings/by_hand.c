// The benchmark's module as people usually write it, with luaL_checkudata.
#include "library.h"

#include <lauxlib.h>
#include <lua.h>
#include <string.h>

typedef struct {
  double x, y;
} Vec;

static int l_add(lua_State *L) {
  lua_pushnumber(L, add(luaL_checknumber(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

static int push_vec(lua_State *L, const char *type) {
  const Vec value = {luaL_checknumber(L, 1), luaL_checknumber(L, 2)};
  *(Vec *)lua_newuserdata(L, sizeof value) = value;
  luaL_setmetatable(L, type);
  return 1;
}

static int l_vec(lua_State *L) {
  return push_vec(L, "by_hand.Vec");
}

static int l_length2(lua_State *L) {
  const Vec *vec = luaL_checkudata(L, 1, "by_hand.Vec");
  lua_pushnumber(L, vec->x * vec->x + vec->y * vec->y);
  return 1;
}

static int l_dot(lua_State *L) {
  const Vec *vec = luaL_checkudata(L, 1, "by_hand.Vec");
  const Vec *other = luaL_checkudata(L, 2, "by_hand.Vec");
  lua_pushnumber(L, vec->x * other->x + vec->y * other->y);
  return 1;
}

static int l_point(lua_State *L) {
  return push_vec(L, "by_hand.Point");
}

static double *check_field(lua_State *L) {
  Vec *point = luaL_checkudata(L, 1, "by_hand.Point");
  const char *name = luaL_checkstring(L, 2);
  if (strcmp(name, "x") == 0)
    return &point->x;
  luaL_argcheck(L, strcmp(name, "y") == 0, 2, "no such field");
  return &point->y;
}

static int l_get_field(lua_State *L) {
  lua_pushnumber(L, *check_field(L));
  return 1;
}

static int l_set_field(lua_State *L) {
  *check_field(L) = luaL_checknumber(L, 3);
  return 0;
}

// Protected, because an error must not jump over the library's frames.
static double call_term(void *context, int index) {
  lua_State *L = context;
  lua_pushvalue(L, 2);
  lua_pushinteger(L, index);
  const double term = lua_pcall(L, 1, 1, 0) == LUA_OK ? lua_tonumber(L, -1) : 0;
  lua_pop(L, 1);
  return term;
}

static int l_sum(lua_State *L) {
  const int count = (int)luaL_checkinteger(L, 1);
  luaL_checktype(L, 2, LUA_TFUNCTION);
  lua_pushnumber(L, sum_terms(count, call_term, L));
  return 1;
}

int luaopen_by_hand(lua_State *L) {
  static const luaL_Reg vec[] = {{"length2", l_length2}, {"dot", l_dot}, {NULL, NULL}};
  static const luaL_Reg point[] = {
      {"__index", l_get_field}, {"__newindex", l_set_field}, {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"add", l_add}, {"Vec", l_vec}, {"Point", l_point}, {"sum", l_sum}, {NULL, NULL}};
  luaL_newmetatable(L, "by_hand.Vec");
  luaL_setfuncs(L, vec, 0);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  luaL_newmetatable(L, "by_hand.Point");
  luaL_setfuncs(L, point, 0);
  luaL_newlib(L, functions);
  return 1;
}

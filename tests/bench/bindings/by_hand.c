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

static int l_sum(lua_State *L) {
  lua_pushnumber(L, luaL_checknumber(L, 1) + luaL_checknumber(L, 2));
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

typedef struct {
  counter *counter;
  lua_State *L; // that of the running method, for the listener
  int listener;
} Box;

static Box *check_counter(lua_State *L) {
  Box *box = luaL_checkudata(L, 1, "by_hand.Counter");
  luaL_argcheck(L, box->counter != NULL, 1, "closed");
  return box;
}

static int l_new_counter(lua_State *L) {
  Box *box = lua_newuserdata(L, sizeof *box);
  *box = (Box){NULL, NULL, LUA_NOREF};
  luaL_setmetatable(L, "by_hand.Counter");
  box->counter = counter_new();
  return 1;
}

static int l_close(lua_State *L) {
  Box *box = luaL_checkudata(L, 1, "by_hand.Counter");
  counter_free(box->counter);
  luaL_unref(L, LUA_REGISTRYINDEX, box->listener);
  *box = (Box){NULL, NULL, LUA_NOREF};
  return 0;
}

static int l_counter_add(lua_State *L) {
  lua_pushinteger(L, counter_add(check_counter(L)->counter, (int)luaL_checkinteger(L, 2)));
  return 1;
}

// Protected, because an error must not jump over the library's frames.
static int call_function(lua_State *L, int index) {
  lua_pushinteger(L, index);
  const int result = lua_pcall(L, 1, 1, 0) == LUA_OK ? (int)lua_tointeger(L, -1) : 0;
  lua_pop(L, 1);
  return result;
}

static int call_argument(void *L, int index) {
  lua_pushvalue(L, 3);
  return call_function(L, index);
}

static int l_each(lua_State *L) {
  counter *c = check_counter(L)->counter;
  luaL_checktype(L, 3, LUA_TFUNCTION);
  lua_pushinteger(L, counter_each(c, (int)luaL_checkinteger(L, 2), call_argument, L));
  return 1;
}

static int call_listener(void *context, int index) {
  const Box *box = context;
  lua_rawgeti(box->L, LUA_REGISTRYINDEX, box->listener);
  return call_function(box->L, index);
}

static int l_listen(lua_State *L) {
  Box *box = check_counter(L);
  luaL_checktype(L, 2, LUA_TFUNCTION);
  luaL_unref(L, LUA_REGISTRYINDEX, box->listener);
  lua_settop(L, 2);
  box->listener = luaL_ref(L, LUA_REGISTRYINDEX);
  counter_listen(box->counter, call_listener, box);
  return 0;
}

static int l_notify(lua_State *L) {
  Box *box = check_counter(L);
  box->L = L;
  lua_pushinteger(L, counter_notify(box->counter, (int)luaL_checkinteger(L, 2)));
  return 1;
}

static int push_bytes(lua_State *L, size_t (*get)(counter *, void *, size_t)) {
  counter *c = check_counter(L)->counter;
  const size_t size = (size_t)luaL_checkinteger(L, 2);
  luaL_Buffer buffer;
  char *bytes = luaL_buffinitsize(L, &buffer, size);
  luaL_pushresultsize(&buffer, get(c, bytes, size));
  return 1;
}

static int l_fill(lua_State *L) {
  return push_bytes(L, counter_fill);
}

static int l_read(lua_State *L) {
  return push_bytes(L, counter_read);
}

static void define_class(lua_State *L, const char *name, const luaL_Reg *methods) {
  luaL_newmetatable(L, name);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  luaL_setfuncs(L, methods, 0);
}

int luaopen_by_hand(lua_State *L) {
  static const luaL_Reg vec[] = {{"length2", l_length2}, {"dot", l_dot}, {NULL, NULL}};
  static const luaL_Reg point[] = {
      {"__index", l_get_field}, {"__newindex", l_set_field}, {NULL, NULL}};
  static const luaL_Reg methods[] = {
      {"add", l_counter_add}, {"each", l_each},  {"listen", l_listen},
      {"notify", l_notify},   {"fill", l_fill},  {"read", l_read},
      {"close", l_close},     {"__gc", l_close}, {NULL, NULL}};
  static const luaL_Reg functions[] = {{"add", l_add},
                                       {"sum", l_sum},
                                       {"Vec", l_vec},
                                       {"Point", l_point},
                                       {"new_counter", l_new_counter},
                                       {NULL, NULL}};
  define_class(L, "by_hand.Vec", vec);
  define_class(L, "by_hand.Point", point);
  define_class(L, "by_hand.Counter", methods);
  luaL_newlib(L, functions);
  return 1;
}

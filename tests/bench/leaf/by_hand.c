/* The module of with_luam.lc, written with Lua's C API in the usual way. */

#include <cairo.h>
#include <lauxlib.h>
#include <string.h>

#include "library.h"

static void *check_open(lua_State *L, int index, const char *name) {
  void **box = luaL_checkudata(L, index, name);
  if (!*box)
    luaL_error(L, "attempt to use a closed %s", name);
  return *box;
}

static void **new_box(lua_State *L, const char *name) {
  void **box = lua_newuserdata(L, sizeof *box);
  *box = NULL;
  luaL_setmetatable(L, name);
  return box;
}

static int add(lua_State *L) {
  lua_pushnumber(L, library_add(luaL_checknumber(L, 1), luaL_checknumber(L, 2)));
  return 1;
}

static int new_counter(lua_State *L) {
  void **box = new_box(L, "hand.Counter");
  *box = counter_new();
  return 1;
}

static int free_counter(lua_State *L) {
  void **box = luaL_checkudata(L, 1, "hand.Counter");
  counter_free(*box);
  *box = NULL;
  return 0;
}

static int add_to_counter(lua_State *L) {
  counter *self = check_open(L, 1, "hand.Counter");
  lua_pushinteger(L, counter_add(self, (int)luaL_checkinteger(L, 2)));
  return 1;
}

static int compare_counters(lua_State *L) {
  const counter *self = check_open(L, 1, "hand.Counter");
  lua_pushinteger(L, counter_compare(self, check_open(L, 2, "hand.Counter")));
  return 1;
}

static int split_counter(lua_State *L) {
  const counter *self = check_open(L, 1, "hand.Counter");
  int rest;
  lua_pushinteger(L, counter_split(self, (int)luaL_checkinteger(L, 2), &rest));
  lua_pushinteger(L, rest);
  return 2;
}

static int new_point(lua_State *L) {
  const point value = {luaL_checknumber(L, 1), luaL_checknumber(L, 2)};
  *(point *)lua_newuserdata(L, sizeof value) = value;
  luaL_setmetatable(L, "hand.Point");
  return 1;
}

static double *check_coordinate(lua_State *L) {
  point *self = luaL_checkudata(L, 1, "hand.Point");
  const char *name = luaL_checkstring(L, 2);
  if (strcmp(name, "x") == 0)
    return &self->x;
  luaL_argcheck(L, strcmp(name, "y") == 0, 2, "no such field");
  return &self->y;
}

static int get_coordinate(lua_State *L) {
  lua_pushnumber(L, *check_coordinate(L));
  return 1;
}

static int set_coordinate(lua_State *L) {
  *check_coordinate(L) = luaL_checknumber(L, 3);
  return 0;
}

static int new_context(lua_State *L) {
  void **box = new_box(L, "hand.Context");
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1024, 1024);
  *box = cairo_create(surface);
  cairo_surface_destroy(surface);
  return 1;
}

static int free_context(lua_State *L) {
  void **box = luaL_checkudata(L, 1, "hand.Context");
  cairo_destroy(*box);
  *box = NULL;
  return 0;
}

static int line_to(lua_State *L) {
  cairo_line_to(check_open(L, 1, "hand.Context"), luaL_checknumber(L, 2), luaL_checknumber(L, 3));
  return 0;
}

static int position(lua_State *L) {
  double x, y;
  cairo_get_current_point(check_open(L, 1, "hand.Context"), &x, &y);
  lua_pushnumber(L, x);
  lua_pushnumber(L, y);
  return 2;
}

static void define_class(lua_State *L, const char *name, const luaL_Reg *methods) {
  luaL_newmetatable(L, name);
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  luaL_setfuncs(L, methods, 0);
  lua_pop(L, 1);
}

int luaopen_by_hand(lua_State *L) {
  static const luaL_Reg counter_methods[] = {
      {"add", add_to_counter},
      {"compare", compare_counters},
      {"split", split_counter},
      {"__gc", free_counter},
      {NULL, NULL},
  };
  static const luaL_Reg point_methods[] = {
      {"__index", get_coordinate}, {"__newindex", set_coordinate}, {NULL, NULL}};
  static const luaL_Reg context_methods[] = {
      {"line_to", line_to}, {"position", position}, {"__gc", free_context}, {NULL, NULL}};
  static const luaL_Reg functions[] = {
      {"add", add}, {"Counter", new_counter}, {"Point", new_point}, {"Context", new_context},
      {NULL, NULL},
  };
  define_class(L, "hand.Counter", counter_methods);
  define_class(L, "hand.Point", point_methods);
  define_class(L, "hand.Context", context_methods);
  luaL_newlib(L, functions);
  return 1;
}

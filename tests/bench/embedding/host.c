// A host with each kind of call in luam's way and by hand. It runs calls.lua.
#include "combat.h"
#include "world.h"

#include <lauxlib.h>
#include <lualib.h>
#include <stdio.h>

enum {
  UPDATE,
  THINK,
  GREET
};

static entity troll;

static int traceback(lua_State *L) {
  luaL_traceback(L, L, lua_tostring(L, 1), 1);
  return 1;
}

static int finish_call(lua_State *L, int count) {
  const int result = lua_pcall(L, count, 1, -count - 2) == LUA_OK ? (int)lua_tointeger(L, -1) : 0;
  lua_pop(L, 2);
  return result;
}

// An entity's object is in the registry, under its address.
static int call_by_hand(lua_State *L, int which) {
  lua_pushcfunction(L, traceback);
  if (which == GREET) {
    lua_getglobal(L, "greet");
    lua_pushstring(L, "troll");
    return finish_call(L, 1);
  }
  lua_getglobal(L, which == THINK ? "think" : "update");
  if (which == THINK)
    lua_rawgetp(L, LUA_REGISTRYINDEX, &troll);
  lua_pushnumber(L, 0.5);
  return finish_call(L, which == THINK ? 2 : 1);
}

static int call_with_luam(lua_State *L, int which) {
  int result = 0;
  if (which == GREET)
    lc_call_greet(L, "troll", &result);
  else if (which == THINK)
    lc_call_think(L, &troll, 0.5, &result);
  else
    lc_call_update(L, 0.5, &result);
  return result;
}

// call_script(which, count, by_hand) -> the sum of the results
static int call_script(lua_State *L) {
  const int which = (int)luaL_checkinteger(L, 1);
  int (*call)(lua_State *, int) = lua_toboolean(L, 3) ? call_by_hand : call_with_luam;
  lua_Integer sum = 0;
  for (lua_Integer left = luaL_checkinteger(L, 2); left > 0; left--)
    sum += call(L, which);
  lua_pushinteger(L, sum);
  return 1;
}

static int heal(lua_State *L) {
  entity *e = luaL_checkudata(L, 1, "by_hand.Actor");
  e->hp = (int)luaL_checkinteger(L, 2);
  lua_pushinteger(L, e->hp);
  return 1;
}

int main(void) {
  lua_State *L = luaL_newstate();
  luaL_openlibs(L);
  luaL_requiref(L, "world", luaopen_world, 1);
  luaL_requiref(L, "combat", luaopen_combat, 1);
  lua_register(L, "call_script", call_script);
  lc_push_Entity(L, &troll);
  lua_rawsetp(L, LUA_REGISTRYINDEX, &troll);
  lua_newuserdata(L, sizeof(entity));
  luaL_newmetatable(L, "by_hand.Actor");
  lua_pushcfunction(L, heal);
  lua_setfield(L, -2, "heal");
  lua_pushvalue(L, -1);
  lua_setfield(L, -2, "__index");
  lua_setmetatable(L, -2);
  lua_setglobal(L, "actor_by_hand");
  const int failed = luaL_dofile(L, "calls.lua");
  if (failed)
    fprintf(stderr, "%s\n", lua_tostring(L, -1));
  lua_close(L);
  return failed;
}

// The `_ENV` of every embedded module.
#ifndef LUAM_ENVIRONMENT_H
#define LUAM_ENVIRONMENT_H

#include <lua.h>

// Copies the standard library as it is now.
void create_module_environment(lua_State *L);
void push_module_environment(lua_State *L);

#endif

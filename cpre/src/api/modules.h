// The one call that puts luam into a Lua state.
#ifndef LUAM_MODULES_H
#define LUAM_MODULES_H

#include <lua.h>

// Makes the built-in modules available to `require`, `macro.core` among them.
void install_modules(lua_State *L);

#endif

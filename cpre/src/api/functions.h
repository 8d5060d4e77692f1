// `macro.core`: the engine's face towards the Lua half of luam. Users see it only through `macro`.
// Each function has the Engine as its first upvalue.
#ifndef LUAM_FUNCTIONS_H
#define LUAM_FUNCTIONS_H

#include <lauxlib.h>

extern const luaL_Reg lexer_functions[];
extern const luaL_Reg definition_functions[];
extern const luaL_Reg run_functions[];
extern const luaL_Reg context_functions[];
extern const luaL_Reg file_functions[];

#endif

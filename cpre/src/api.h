// `macro.core`: the engine's face towards the Lua half of luam. Users see it only through `macro`.
// Each function has the Engine as its first upvalue.
#ifndef LUAM_API_H
#define LUAM_API_H

#include "run.h"

#include <lauxlib.h>

extern const luaL_Reg lexer_functions[];
extern const luaL_Reg definition_functions[];
extern const luaL_Reg run_functions[];
extern const luaL_Reg context_functions[];
extern const luaL_Reg file_functions[];

// Pushes the Getter of a run's input.
void push_input_getter(lua_State *L, Run *run);

Span check_span(lua_State *L, int argument);
// "lua" or "c"; by default the current language.
Language check_language(lua_State *L, int argument);
const char *language_name(Language language);

// Copies the standard library as it is now. That is the `_ENV` of every embedded module.
void create_module_environment(lua_State *L);
void push_module_environment(lua_State *L);

// Makes the built-in modules available to `require`, `macro.core` among them.
void install_modules(lua_State *L);

#endif

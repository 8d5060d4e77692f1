// `luam.terminal`: what the prompt and the messages need to know about a terminal.
#ifndef LUAM_TERMINAL_H
#define LUAM_TERMINAL_H

#include <lua.h>

int open_terminal(lua_State *L);

#endif

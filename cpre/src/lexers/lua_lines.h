// Lua has no #line, so text that a macro adds must not add line ends.
#ifndef LUAM_LUA_LINES_H
#define LUAM_LUA_LINES_H

#include "lexers/lexer.h"

// Pushes code that means the same as `code`, on one line that does not end inside a comment.
// A zero byte must follow `code`.
void push_flattened_lua(lua_State *L, const Syntax *syntax, Span code);

// The length of a first line that starts with "#!", its end included; or 0.
size_t shebang_length(Span code);

#endif

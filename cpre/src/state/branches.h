// Only one branch of an #if is compiled, so each starts with the blocks that were open at the #if,
// and those that the branches leave open are the same ones.
#ifndef LUAM_BRANCHES_H
#define LUAM_BRANCHES_H

#include "state/blocks.h"

void branches_begin(lua_State *L, Blocks *blocks);
void branches_next(lua_State *L, Blocks *blocks);
void branches_end(lua_State *L, Blocks *blocks);

#endif

// Counts the work of expansion, and ends a run that goes over the limits.
#ifndef LUAM_BUDGET_H
#define LUAM_BUDGET_H

#include "base/limits_of_input.h"
#include "state/run.h"

// Call before expanding from inside a macro.
void budget_refuse_deeper_nesting(lua_State *L, Run *run);
void budget_refuse_runaway(lua_State *L, Run *run);

// Counts a token that Lua is given as a table, and may keep.
void budget_count_gathered(lua_State *L, Run *run, const Token *token);

// Counts work against the limits on expansion.
static inline void budget_charge(lua_State *L, Run *run, size_t tokens) {
  run->tokens_in_use += tokens;
  run->tokens_in_all += tokens;
  if (run->tokens_in_use > MAX_TOKENS_PER_USE || run->tokens_in_all > MAX_TOKENS_IN_ALL)
    budget_refuse_runaway(L, run);
}

#endif

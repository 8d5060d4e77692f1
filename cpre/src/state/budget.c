#include "state/budget.h"

#include "state/diagnostics.h"

void budget_refuse_runaway(lua_State *L, Run *run) {
  const bool one_use = run->tokens_in_use > MAX_TOKENS_PER_USE;
  const Token name = run_current_name(run);
  fail_at(L, run, name, "the expansion of '%s' is too large: %s is over the limit of %d tokens",
          push_token_text(L, name), one_use ? "this one use" : "the whole file",
          one_use ? MAX_TOKENS_PER_USE : MAX_TOKENS_IN_ALL);
}

void budget_count_gathered(lua_State *L, Run *run, const Token *token) {
  const size_t file_bytes = run->sources.all.items[0]->text.count;
  const size_t limit = MAX_GATHERED_TOKENS + file_bytes * GATHERED_TOKENS_PER_BYTE;
  if (++run->tokens_gathered > limit) {
    const Token name = run_current_name(run);
    fail_at(L, run, name, "'%s' gathers too much: this one use is over the limit of %I tokens",
            push_token_text(L, name), (lua_Integer)limit);
  }
  if ((token->flags & TOKEN_PINNED) != 0) {
    run->tokens_in_all += TOKENS_PER_TABLE;
    budget_charge(L, run, 0);
  }
}

void budget_refuse_deeper_nesting(lua_State *L, Run *run) {
  if (run->engine->nesting < MAX_NESTED_EXPANSIONS)
    return;
  const Token name = run_current_name(run);
  fail_at(L, run, name, "'%s' nests calls of the expander deeper than the limit of %d",
          push_token_text(L, name), MAX_NESTED_EXPANSIONS);
}

#include "expansion/scopes.h"

#include "expansion/expansion.h"
#include "expansion/token_tables.h"
#include "state/budget.h"
#include "state/diagnostics.h"

void scope_add_handler(lua_State *L, Run *run, size_t closing_level) {
  const Waiter waiter = {.kind = WAITER_HANDLER, .value = run_store(L, run)};
  blocks_add_waiter(L, &run->blocks, &blocks_at_level(L, &run->blocks, closing_level)->after_close,
                    waiter);
}

void scope_add_before_close(lua_State *L, Run *run) {
  Blocks *blocks = &run->blocks;
  const Waiter waiter = {.kind = WAITER_HANDLER, .value = run_store(L, run)};
  blocks_add_waiter(L, blocks, &blocks_at_level(L, blocks, blocks->level)->before_close, waiter);
}

void scope_open(lua_State *L, Run *run, const Token *opener) {
  Blocks *blocks = &run->blocks;
  if (blocks->level == MAX_OPEN_BLOCKS)
    fail_at(L, run, *opener, "blocks are nested deeper than the limit of %d", MAX_OPEN_BLOCKS);
  Block *block = blocks_at_level(L, blocks, blocks->level + 1);
  blocks->level++;
  block->serial = ++blocks->last_serial;
  block->at = opener->at;
  block->opener = (uint32_t)output_length(&run->output);
}

// How one list of waiters is run.
typedef struct Closing {
  const Token *closer;
  size_t level;
  bool before;     // the closer, as opposed to after it
  bool may_repeat; // in another branch of an #if
} Closing;

// Pushes the handler's result.
static void call_handler(lua_State *L, Run *run, const Closing *closing, WaiterList link) {
  const int handler = run->blocks.waiters.items[link - 1].value;
  run_push_stored(L, run, handler);
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->getter);
  if (closing->before)
    push_new_putter(L, run->engine);
  else
    push_token_text(L, *closing->closer);
  lua_call(L, 2, 2);
  if (lua_toboolean(L, -1) && !closing->before) {
    run_push_stored(L, run, handler);
    scope_add_handler(L, run, closing->level);
  }
  lua_pop(L, 1);
  run_forget(L, run, handler);
  if (closing->may_repeat)
    lua_pushvalue(L, -1);
  else
    lua_pushnil(L);
  const int result = run_store(L, run);
  run->blocks.waiters.items[link - 1].kind = WAITER_RESULT;
  run->blocks.waiters.items[link - 1].value = result;
}

// Pushes an array of the results. Handlers may add waiters, so no pointer to one is kept.
static void run_waiters(lua_State *L, Run *run, const Closing *closing, WaiterList list) {
  lua_newtable(L);
  for (WaiterList link = list; link != 0; link = run->blocks.waiters.items[link - 1].next) {
    Waiter *waiter = &run->blocks.waiters.items[link - 1];
    if (waiter->kind == WAITER_DEFINITION) {
      blocks_swap_definition(waiter);
      if (!closing->may_repeat)
        blocks_drop_definition(&run->engine->symbols, waiter);
      continue;
    }
    if (waiter->kind == WAITER_HANDLER)
      call_handler(L, run, closing, link);
    else
      run_push_stored(L, run, waiter->value);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  }
}

static void insert_results(lua_State *L, Run *run, const Closing *closing, WaiterList list) {
  const Expansion *outer = expansion_begin(L, run, closing->closer, NO_PLACE);
  budget_charge(L, run, TOKENS_PER_LUA_CALL);
  if (closing->before)
    input_unread(L, &run->input, &run->arena, *closing->closer);
  run_waiters(L, run, closing, list);
  for (lua_Integer i = (lua_Integer)lua_rawlen(L, -1); i > 0; i--) {
    lua_rawgeti(L, -1, i);
    expansion_push_result(L, run, -1);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  run->calling = outer;
}

static bool predates_branch(const Blocks *blocks, const Block *block) {
  return blocks->branchings.count > 0 &&
         block->serial <= ARRAY_LAST(blocks->branchings).last_serial_before;
}

bool scope_delay_close(lua_State *L, Run *run, const Token *closer) {
  Blocks *blocks = &run->blocks;
  if (blocks->level == 0 || blocks->by_level.items[blocks->level].before_close == 0)
    return false;
  const Closing closing = {closer, blocks->level, true,
                           predates_branch(blocks, &blocks->by_level.items[blocks->level])};
  const WaiterList list = blocks->by_level.items[closing.level].before_close;
  blocks->by_level.items[closing.level].before_close = 0;
  insert_results(L, run, &closing, list);
  Block *block = &blocks->by_level.items[closing.level];
  block->ran_before_close = waiters_join(blocks, list, block->ran_before_close);
  return true;
}

void scope_close(lua_State *L, Run *run, const Token *closer) {
  Blocks *blocks = &run->blocks;
  if (blocks->level == 0)
    return;
  const Block block = blocks->by_level.items[blocks->level];
  const Closing closing = {closer, blocks->level, false, predates_branch(blocks, &block)};
  if (closing.may_repeat)
    ARRAY_PUSH(L, blocks->closed, block);
  else if (block.table != 0)
    run_forget(L, run, block.table);
  blocks->by_level.items[blocks->level--] = (Block){0};
  if (block.after_close != 0)
    insert_results(L, run, &closing, block.after_close);
}

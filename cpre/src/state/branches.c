// Blocks across the branches of an #if:
//
//     #ifdef WIDE
//       if (a) {      at #else, the blocks that this branch opened are set aside,
//     #else           and those that it closed are opened again;
//       if (b) {      at #endif, the ones set aside by all the branches become one
//     #endif
#include "state/branches.h"

static WaiterList reverse(Blocks *blocks, WaiterList list) {
  WaiterList reversed = 0;
  while (list != 0) {
    Waiter *waiter = &blocks->waiters.items[list - 1];
    const WaiterList rest = waiter->next;
    waiter->next = reversed;
    reversed = list;
    list = rest;
  }
  return reversed;
}

static void swap_definitions(Blocks *blocks, WaiterList list) {
  for (; list != 0; list = blocks->waiters.items[list - 1].next) {
    if (blocks->waiters.items[list - 1].kind == WAITER_DEFINITION)
      blocks_swap_definition(&blocks->waiters.items[list - 1]);
  }
}

static Block merge(Blocks *blocks, Block later, Block earlier) {
  later.after_close = waiters_join(blocks, later.after_close, earlier.after_close);
  later.before_close = waiters_join(blocks, later.before_close, earlier.before_close);
  if (later.table == 0)
    later.table = earlier.table;
  return later;
}

// Takes the innermost block away without running its handlers.
static Block suspend(Blocks *blocks) {
  const Block block = blocks->by_level.items[blocks->level];
  blocks->by_level.items[blocks->level--] = (Block){0};
  swap_definitions(blocks, block.after_close);
  return block;
}

static void resume(lua_State *L, Blocks *blocks, Block block) {
  Block *slot = blocks_at_level(L, blocks, blocks->level + 1);
  blocks->level++;
  const WaiterList earliest_first = reverse(blocks, block.after_close);
  swap_definitions(blocks, earliest_first);
  reverse(blocks, earliest_first);
  block.before_close = waiters_join(blocks, block.before_close, block.ran_before_close);
  block.ran_before_close = 0;
  *slot = merge(blocks, block, *slot);
}

static void set_aside_opened(lua_State *L, Blocks *blocks, Branching *branching) {
  size_t kept = blocks->level;
  while (kept > 0 && blocks->by_level.items[kept].serial > branching->last_serial_before)
    kept--;
  while (blocks->set_aside.count < branching->first_set_aside + (blocks->level - kept))
    ARRAY_PUSH(L, blocks->set_aside, (Block){0});
  while (blocks->level > kept) {
    Block *twin = &blocks->set_aside.items[branching->first_set_aside + (blocks->level - kept - 1)];
    *twin = merge(blocks, suspend(blocks), *twin);
  }
  if (kept < branching->lowest_level)
    branching->lowest_level = kept;
}

void branches_begin(lua_State *L, Blocks *blocks) {
  const Branching branching = {blocks->last_serial, blocks->closed.count, blocks->set_aside.count,
                               blocks->level, false};
  ARRAY_PUSH(L, blocks->branchings, branching);
}

void branches_next(lua_State *L, Blocks *blocks) {
  Branching *branching = &ARRAY_LAST(blocks->branchings);
  branching->has_else = true;
  set_aside_opened(L, blocks, branching);
  while (blocks->closed.count > branching->first_closed) {
    const Block block = blocks->closed.items[--blocks->closed.count];
    if (block.serial <= branching->last_serial_before)
      resume(L, blocks, block);
  }
}

void branches_end(lua_State *L, Blocks *blocks) {
  Branching *branching = &ARRAY_LAST(blocks->branchings);
  if (branching->has_else) {
    set_aside_opened(L, blocks, branching);
    while (blocks->level > branching->lowest_level) // closed by an earlier branch only
      ARRAY_PUSH(L, blocks->closed, suspend(blocks));
    for (size_t i = branching->first_set_aside; i < blocks->set_aside.count; i++)
      resume(L, blocks, blocks->set_aside.items[i]);
    blocks->set_aside.count = branching->first_set_aside;
  }
  if (--blocks->branchings.count == 0)
    blocks->closed.count = 0;
}

#include "state/blocks.h"

#include <stdlib.h>

Block *blocks_at_level(lua_State *L, Blocks *blocks, size_t level) {
  while (blocks->by_level.count <= level)
    ARRAY_PUSH(L, blocks->by_level, (Block){0});
  return &blocks->by_level.items[level];
}

Waiter *blocks_add_waiter(lua_State *L, Blocks *blocks, WaiterList *list, Waiter waiter) {
  waiter.next = *list;
  ARRAY_PUSH(L, blocks->waiters, waiter);
  *list = (WaiterList)blocks->waiters.count;
  return &ARRAY_LAST(blocks->waiters);
}

WaiterList waiters_join(Blocks *blocks, WaiterList first, WaiterList second) {
  if (first == 0 || second == 0)
    return first != 0 ? first : second;
  Waiter *last = &blocks->waiters.items[first - 1];
  while (last->next != 0)
    last = &blocks->waiters.items[last->next - 1];
  last->next = second;
  return first;
}

void blocks_hide_meaning(lua_State *L, Blocks *blocks, Symbol *symbol, Role role) {
  const Waiter waiter = {.kind = WAITER_DEFINITION, .symbol = symbol, .role = role};
  WaiterList *list = &blocks->by_level.items[blocks->level].after_close;
  blocks_swap_definition(blocks_add_waiter(L, blocks, list, waiter));
}

void blocks_swap_definition(Waiter *waiter) {
  Definition *current = waiter->symbol->meanings[waiter->role];
  waiter->symbol->meanings[waiter->role] = waiter->other;
  waiter->other = current;
  waiter->in_force = !waiter->in_force;
}

void blocks_drop_definition(Symbols *symbols, Waiter *waiter) {
  symbols_retire(symbols, waiter->other);
  waiter->other = NULL;
}

void blocks_abandon(Blocks *blocks, Symbols *symbols) {
  for (size_t i = blocks->waiters.count; i > 0; i--) {
    Waiter *waiter = &blocks->waiters.items[i - 1];
    if (waiter->in_force)
      blocks_swap_definition(waiter);
    blocks_drop_definition(symbols, waiter);
  }
}

void blocks_free(Blocks *blocks) {
  for (size_t i = 0; i < blocks->waiters.count; i++)
    free(blocks->waiters.items[i].other);
  free(blocks->waiters.items);
  free(blocks->by_level.items);
  free(blocks->branchings.items);
  free(blocks->closed.items);
  free(blocks->set_aside.items);
}

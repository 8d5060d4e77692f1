// Open blocks, and what waits for each to close: definitions to undo, and handlers to run.
#ifndef LUAM_BLOCKS_H
#define LUAM_BLOCKS_H

#include "state/symbols.h"

// A link in a list of waiters: a position in `waiters` counted from 1, or 0 at the end.
typedef uint32_t WaiterList;

typedef enum WaiterKind {
  WAITER_DEFINITION,
  WAITER_HANDLER,
  WAITER_RESULT, // a handler that has run, in an earlier branch of an #if
} WaiterKind;

typedef struct Waiter {
  WaiterList next;
  WaiterKind kind;
  int value; // the handler or its result, in the run's store
  // A scoped definition swaps with the meaning that it hides, and swaps again to undo that.
  Symbol *symbol;
  Role role;
  Definition *other;
  bool in_force;
} Waiter;

typedef struct Block {
  WaiterList after_close, before_close, ran_before_close; // latest first
  uint32_t serial;
  Place at;
  uint32_t opener; // its offset in the output
  int table;       // macro.block's, in the run's store; 0 for none
} Block;

typedef ARRAY(Block) BlockArray;

// An open #if group.
typedef struct Branching {
  uint32_t last_serial_before;
  size_t first_closed, first_set_aside;
  size_t lowest_level; // the fewest of the earlier blocks that any branch left open
  bool has_else;
} Branching;

typedef struct Blocks {
  BlockArray by_level; // may go on past `level`, with handlers for blocks yet to open
  size_t level;
  uint32_t last_serial;
  ARRAY(Waiter) waiters;
  ARRAY(Branching) branchings;
  BlockArray closed;    // by a branch, and so to be opened again for the next
  BlockArray set_aside; // left open by a branch, until the #endif
} Blocks;

// Makes room for the level if need be.
Block *blocks_at_level(lua_State *L, Blocks *blocks, size_t level);
// Puts the waiter first in the list.
Waiter *blocks_add_waiter(lua_State *L, Blocks *blocks, WaiterList *list, Waiter waiter);
// Returns the first list, with the second after it.
WaiterList waiters_join(Blocks *blocks, WaiterList first, WaiterList second);

// Takes the symbol's meaning away until the innermost block closes.
void blocks_hide_meaning(lua_State *L, Blocks *blocks, Symbol *symbol, Role role);
void blocks_swap_definition(Waiter *waiter);
// Retires the meaning that the waiter holds, once it cannot be swapped in again.
void blocks_drop_definition(Symbols *symbols, Waiter *waiter);

// Undoes the definitions of the blocks that a file leaves open.
void blocks_abandon(Blocks *blocks, Symbols *symbols);
void blocks_free(Blocks *blocks);

#endif

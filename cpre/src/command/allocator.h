// The allocator of the command's Lua state. Macros make and drop small tables and strings by the
// million, and loading the Lua half is mostly allocation, so malloc would be a third of the time.
#ifndef LUAM_ALLOCATOR_H
#define LUAM_ALLOCATOR_H

#include <stddef.h>

enum {
  SIZE_STEP = 16,
  SIZE_CLASSES = 32, // larger blocks come from malloc
};

typedef struct FreeBlock {
  struct FreeBlock *next;
} FreeBlock;

// Starts out zeroed.
typedef struct Allocator {
  FreeBlock *free_blocks[SIZE_CLASSES + 1];
  FreeBlock *slabs;
  char *next, *end; // what is left of the latest slab
} Allocator;

// A lua_Alloc, whose first argument is the Allocator.
void *allocate_for_lua(void *allocator, void *block, size_t old_size, size_t new_size);
void allocator_free(Allocator *allocator);

#endif

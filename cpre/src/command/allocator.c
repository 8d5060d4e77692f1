// Small blocks are cut from slabs and kept in a list for each size. They need no header, because
// Lua always says how large the block is that it gives back.
#include "command/allocator.h"

#include "base/memory.h"
#include "system/system.h"

#include <stdlib.h>

static size_t size_class(size_t size) {
  return (size + SIZE_STEP - 1) / SIZE_STEP;
}

static void push_block(FreeBlock **list, void *memory) {
  FreeBlock *block = memory;
  block->next = *list;
  *list = block;
}

static void *cut_from_slab(Allocator *allocator, size_t size) {
  if (allocator->slabs == NULL || (size_t)(allocator->end - allocator->next) < size) {
    char *slab = system_resize_block(NULL, 0, LARGE_PAGE_BYTES);
    if (slab == NULL)
      return NULL;
    push_block(&allocator->slabs, slab);
    allocator->next = slab + SIZE_STEP;
    allocator->end = slab + LARGE_PAGE_BYTES;
  }
  allocator->next += size;
  return allocator->next - size;
}

static void *take_block(Allocator *allocator, size_t size) {
  const size_t class = size_class(size);
  if (class > SIZE_CLASSES)
    return malloc(size);
  FreeBlock *block = allocator->free_blocks[class];
  if (block == NULL)
    return cut_from_slab(allocator, class * SIZE_STEP);
  allocator->free_blocks[class] = block->next;
#if defined(__GNUC__)
  __builtin_prefetch(block->next, 1); // in a large heap, it has long left the cache
#endif
  return block;
}

static void give_back(Allocator *allocator, void *block, size_t size) {
  if (size_class(size) > SIZE_CLASSES)
    free(block);
  else
    push_block(&allocator->free_blocks[size_class(size)], block);
}

void *allocate_for_lua(void *allocator, void *block, size_t old_size, size_t new_size) {
  if (block == NULL)
    return new_size == 0 ? NULL : take_block(allocator, new_size);
  if (new_size == 0) {
    give_back(allocator, block, old_size);
    return NULL;
  }
  if (size_class(old_size) > SIZE_CLASSES && size_class(new_size) > SIZE_CLASSES)
    return realloc(block, new_size);
  void *moved = take_block(allocator, new_size);
  if (moved != NULL) {
    memcpy(moved, block, old_size < new_size ? old_size : new_size);
    give_back(allocator, block, old_size);
  }
  return moved;
}

void allocator_free(Allocator *allocator) {
  while (allocator->slabs != NULL) {
    FreeBlock *slab = allocator->slabs;
    allocator->slabs = slab->next;
    free(slab);
  }
}

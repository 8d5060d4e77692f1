#include "base/memory.h"

#include "system/system.h"

#include <lauxlib.h>
#include <stdint.h>
#include <stdlib.h>

enum {
  FIRST_CAPACITY = 16,
  CHUNK_BYTES = 32 * 1024,
};

struct ArenaChunk {
  ArenaChunk *previous;
  char bytes[];
};

static void *require_memory(lua_State *L, void *memory) {
  if (memory == NULL) {
    lua_pushliteral(L, "not enough memory");
    lua_error(L);
    abort(); // lua_error is not declared noreturn
  }
  return memory;
}

void *memory_new(lua_State *L, size_t size) {
  return require_memory(L, calloc(1, size));
}

void *memory_grow(lua_State *L, void *items, size_t *capacity, size_t needed, size_t item_size) {
  size_t larger = *capacity == 0 ? FIRST_CAPACITY : *capacity * 2;
  if (larger * item_size >= LARGE_PAGE_BYTES / 8 && larger * item_size < LARGE_PAGE_BYTES)
    larger = LARGE_PAGE_BYTES / item_size; // it takes a whole one anyway
  if (larger < needed)
    larger = needed;
  const bool fits = larger <= SIZE_MAX / 2 / item_size;
  items = require_memory(
      L, fits ? system_resize_block(items, *capacity * item_size, larger * item_size) : NULL);
  *capacity = larger;
  return items;
}

void buffer_terminate(lua_State *L, Buffer *buffer) {
  ARRAY_RESERVE(L, *buffer, 1);
  buffer->items[buffer->count] = '\0';
}

void arena_add_chunk(lua_State *L, Arena *arena, size_t size) {
  const size_t bytes = size < CHUNK_BYTES ? CHUNK_BYTES : size;
  ArenaChunk *chunk = require_memory(L, malloc(sizeof(ArenaChunk) + bytes));
  chunk->previous = arena->chunk;
  *arena = (Arena){chunk, chunk->bytes, chunk->bytes + bytes};
}

const char *arena_copy(lua_State *L, Arena *arena, const char *text, size_t length) {
  char *copy = arena_allocate(L, arena, length + 1);
  memcpy(copy, text, length);
  copy[length] = '\0';
  return copy;
}

void arena_rewind(Arena *arena, const Arena *earlier) {
  while (arena->chunk != earlier->chunk) {
    ArenaChunk *chunk = arena->chunk;
    arena->chunk = chunk->previous;
    free(chunk);
  }
  *arena = *earlier;
}

void arena_free(Arena *arena) {
  const Arena empty = {0};
  arena_rewind(arena, &empty);
}

size_t count_newlines(Span span) {
  size_t count = 0;
  for (size_t i = 0; i < span.length; i++)
    count += span.text[i] == '\n';
  return count;
}

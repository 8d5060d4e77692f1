// Growable arrays and arenas. Running out of memory raises a Lua error, so whatever holds one of
// these must itself belong to an object that Lua collects.
#ifndef LUAM_MEMORY_H
#define LUAM_MEMORY_H

#include <lua.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define ARRAY(Item)                                                                                \
  struct {                                                                                         \
    Item *items; /* NOLINT(bugprone-macro-parentheses): a type */                                  \
    size_t count, capacity;                                                                        \
  }

#define ARRAY_RESERVE(L, array, extra)                                                             \
  do {                                                                                             \
    if ((array).capacity - (array).count < (extra))                                                \
      (array).items = memory_grow(L, (array).items, &(array).capacity, (array).count + (extra),    \
                                  sizeof(*(array).items));                                         \
  } while (0)

#define ARRAY_PUSH(L, array, item)                                                                 \
  do {                                                                                             \
    ARRAY_RESERVE(L, array, 1);                                                                    \
    (array).items[(array).count++] = (item);                                                       \
  } while (0)

#define ARRAY_LAST(array) ((array).items[(array).count - 1])
#define COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof((fixed_array)[0]))

typedef struct Span {
  const char *text;
  size_t length;
} Span;

typedef ARRAY(char) Buffer;
typedef ARRAY(Span) SpanArray;

// Returns zeroed memory.
void *memory_new(lua_State *L, size_t size);
void *memory_grow(lua_State *L, void *items, size_t *capacity, size_t needed, size_t item_size);

// Always leaves room for the zero byte that buffer_terminate adds.
static inline void buffer_append(lua_State *L, Buffer *buffer, const char *text, size_t length) {
  ARRAY_RESERVE(L, *buffer, length + 1);
  if (length == 1) // most tokens, and much faster than a call
    buffer->items[buffer->count] = *text;
  else
    memcpy(buffer->items + buffer->count, text, length);
  buffer->count += length;
}

static inline bool span_is(Span span, const char *text) {
  return span.length == strlen(text) && memcmp(span.text, text, span.length) == 0;
}

size_t count_newlines(Span span);

// Puts a zero byte after the contents, as the lexers need.
void buffer_terminate(lua_State *L, Buffer *buffer);

typedef struct ArenaChunk ArenaChunk;

// Memory that is given back all at once, down to a level noted earlier.
typedef struct Arena {
  ArenaChunk *chunk; // the latest; it links to the earlier ones
  char *next, *end;
} Arena;

void arena_add_chunk(lua_State *L, Arena *arena, size_t size);

static inline void *arena_allocate(lua_State *L, Arena *arena, size_t size) {
  const size_t aligned = (size + sizeof(void *)) & ~(sizeof(void *) - 1);
  if (arena->chunk == NULL || (size_t)(arena->end - arena->next) < aligned)
    arena_add_chunk(L, arena, aligned);
  void *memory = arena->next;
  arena->next += aligned;
  return memory;
}

// The copy ends in a zero byte.
const char *arena_copy(lua_State *L, Arena *arena, const char *text, size_t length);
// Frees what was allocated since `earlier` was copied from the arena.
void arena_rewind(Arena *arena, const Arena *earlier);
void arena_free(Arena *arena);

#endif

// The game's own state. It is plain C, and knows nothing of Lua.
#ifndef WORLD_H
#define WORLD_H

#include <stdbool.h>
#include <stdint.h>

enum {
  WORLD_WIDTH = 48,
  WORLD_HEIGHT = 12,
  KIND_SIZE = 16
};
enum {
  LOG_LINES = 3,
  ERROR_LINES = 5,
  LINE_SIZE = 80
};

typedef struct {
  int x, y;
} point_t;

typedef struct entity {
  struct entity *next;
  char kind[KIND_SIZE];
  char glyph;
  point_t position;
  int health;
  int wakes_at; // the tick at which its script goes on
  bool is_removed;
} entity_t;

typedef struct {
  entity_t *first, *last; // in the order in which they were made
  int tick, score;
  bool is_over;
  uint32_t random_state;
  char log[LOG_LINES][LINE_SIZE];
  char error[ERROR_LINES][LINE_SIZE];
} world_t;

void world_init(world_t *world, uint32_t seed);
bool world_contains(point_t point);

// A number from `low` to `high`, which is the same on every system for one seed.
int world_random(world_t *world, int low, int high);

// Returns NULL if there is no memory.
entity_t *world_spawn(world_t *world, const char *kind, char glyph, point_t position);
entity_t *world_entity_at(const world_t *world, point_t point);

// Frees the entities that have been removed, and calls `will_free` before each.
void world_sweep(world_t *world, void (*will_free)(void *data, entity_t *entity), void *data);
void world_free(world_t *world);

void world_log(world_t *world, const char *text);

// Keeps the first lines of an error, to be shown until the next one. An empty text clears them.
void world_set_error(world_t *world, const char *text);

#endif

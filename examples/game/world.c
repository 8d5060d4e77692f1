#include "world.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void world_init(world_t *world, uint32_t seed) {
  *world = (world_t){.random_state = seed};
}

bool world_contains(point_t point) {
  return point.x >= 0 && point.x < WORLD_WIDTH && point.y >= 0 && point.y < WORLD_HEIGHT;
}

int world_random(world_t *world, int low, int high) {
  // A linear congruential generator, whose high bits are the good ones.
  world->random_state = world->random_state * 1664525u + 1013904223u;
  const uint64_t count = (uint64_t)((int64_t)high - low + 1);
  return (int)(low + (int64_t)(world->random_state * count >> 32));
}

entity_t *world_spawn(world_t *world, const char *kind, char glyph, point_t position) {
  entity_t *entity = malloc(sizeof *entity);
  if (!entity)
    return NULL;
  *entity = (entity_t){.glyph = glyph, .position = position, .wakes_at = world->tick + 1};
  snprintf(entity->kind, sizeof entity->kind, "%s", kind);
  if (world->last)
    world->last->next = entity;
  else
    world->first = entity;
  world->last = entity;
  return entity;
}

entity_t *world_entity_at(const world_t *world, point_t point) {
  for (entity_t *entity = world->first; entity; entity = entity->next) {
    if (!entity->is_removed && entity->position.x == point.x && entity->position.y == point.y)
      return entity;
  }
  return NULL;
}

void world_sweep(world_t *world, void (*will_free)(void *data, entity_t *entity), void *data) {
  entity_t **link = &world->first;
  world->last = NULL;
  while (*link) {
    entity_t *entity = *link;
    if (entity->is_removed) {
      *link = entity->next;
      will_free(data, entity);
      free(entity);
    } else {
      link = &entity->next;
      world->last = entity;
    }
  }
}

void world_free(world_t *world) {
  while (world->first) {
    entity_t *entity = world->first;
    world->first = entity->next;
    free(entity);
  }
  world->last = NULL;
}

// Copies what fits of the first line, with spaces for the characters that would steer a terminal.
// Returns the next line.
static const char *copy_line(char line[LINE_SIZE], const char *text) {
  const size_t length = strcspn(text, "\n");
  const size_t kept = length < LINE_SIZE ? length : LINE_SIZE - 1;
  for (size_t i = 0; i < kept; i++)
    line[i] = (unsigned char)text[i] < ' ' ? ' ' : text[i];
  line[kept] = '\0';
  return text[length] ? text + length + 1 : text + length;
}

void world_log(world_t *world, const char *text) {
  memmove(world->log, world->log + 1, (LOG_LINES - 1) * sizeof world->log[0]);
  copy_line(world->log[LOG_LINES - 1], text);
}

void world_set_error(world_t *world, const char *text) {
  for (int i = 0; i < ERROR_LINES; i++)
    text = copy_line(world->error[i], text);
}

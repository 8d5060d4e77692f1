// The game's loop. Each lc_call_ function calls a script, and returns NULL or its error.
#include "entity.h"
#include "game.h"
#include "terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
  TICK_MILLISECONDS = 100,
  RELOAD_KEY = 'r'
};

typedef struct {
  const char *script;
  const char *replay; // one key for each tick, or NULL to play in the terminal
  uint32_t seed;
} options_t;

static bool read_options(options_t *options, char **words) {
  for (; words[0] && words[1]; words += 2) {
    char *end = NULL;
    if (strcmp(words[0], "--script") == 0)
      options->script = words[1];
    else if (strcmp(words[0], "--replay") == 0)
      options->replay = words[1];
    else if (strcmp(words[0], "--seed") == 0)
      options->seed = (uint32_t)strtoul(words[1], &end, 10);
    else
      return false;
    if (end && (*end || end == words[1]))
      return false;
  }
  return !words[0];
}

static void show_if_error(world_t *world, const char *error) {
  if (error)
    world_set_error(world, error);
}

// From here on, a script that has kept the entity gets an error if it uses it.
static void close_entity(void *L, entity_t *entity) {
  lc_close_Entity(L, entity);
}

static void run_tick(lua_State *L, world_t *world) {
  world->tick++;
  for (entity_t *entity = world->first; entity; entity = entity->next) {
    if (!entity->is_removed && entity->wakes_at <= world->tick)
      show_if_error(world, lc_call_think(L, entity));
  }
}

static void play(lua_State *L, world_t *world, const options_t *options, int key) {
  if (key == RELOAD_KEY) {
    world_set_error(world, "");
    show_if_error(world, lc_call_load(L, options->script));
  } else if (key != NO_KEY) {
    const char text[] = {(char)key, '\0'};
    show_if_error(world, lc_call_press(L, text));
  }
  if (!world->is_over)
    run_tick(L, world);
  // Entities are freed only here, where no script is running.
  world_sweep(world, close_entity, L);
}

// Returns NULL, or why the game could not begin.
static const char *run(lua_State *L, world_t *world, const options_t *options) {
  const char *error = lc_call_load(L, options->script);
  if (!error)
    error = lc_call_start(L);
  if (error)
    return error;
  if (options->replay) {
    for (const char *key = options->replay; *key; key++)
      play(L, world, options, *key);
    terminal_draw(world);
    return NULL;
  }
  if (!terminal_open())
    return "this needs a terminal, or the option --replay";
  for (int key = NO_KEY; key != QUIT_KEY; key = terminal_wait(TICK_MILLISECONDS)) {
    play(L, world, options, key);
    terminal_draw(world);
  }
  return NULL;
}

int main(int argc, char **argv) {
  options_t options = {.script = "scripts/rules.lua", .seed = (uint32_t)time(NULL)};
  if (argc < 1 || !read_options(&options, argv + 1)) {
    fputs("usage: game [--script FILE] [--seed NUMBER] [--replay KEYS]\n", stderr);
    return 2;
  }
  world_t world;
  world_init(&world, options.seed);
  lua_State *L = game_new_state(&world);
  const char *error = L ? run(L, &world, &options) : "not enough memory";
  if (error)
    fprintf(stderr, "game: %s\n", error);
  if (L)
    lua_close(L); // first, because a finalizer may still use the world
  world_free(&world);
  return error ? 1 : 0;
}

#include "state/run.h"

#include <lauxlib.h>
#include <stdlib.h>

static const char RUN_TYPE[] = "luam.Run";

// Pushes zeroed memory with a finalizer.
static void *push_object(lua_State *L, size_t size, const char *type, lua_CFunction finalize) {
  void *object = memset(lua_newuserdatauv(L, size, 0), 0, size);
  if (luaL_newmetatable(L, type)) {
    lua_pushcfunction(L, finalize);
    lua_setfield(L, -2, "__gc");
    lua_pushboolean(L, false);
    lua_setfield(L, -2, "__metatable"); // so that Lua code cannot call the finalizer
  }
  lua_setmetatable(L, -2);
  return object;
}

static int new_table_reference(lua_State *L) {
  lua_newtable(L);
  return luaL_ref(L, LUA_REGISTRYINDEX);
}

static int finalize_engine(lua_State *L) {
  Engine *engine = lua_touserdata(L, 1);
  symbols_free(&engine->symbols);
  for (int language = 0; language < LANGUAGE_COUNT; language++)
    syntax_free(&engine->syntaxes[language]);
  memset(engine, 0, sizeof *engine);
  return 0;
}

Engine *engine_new(lua_State *L) {
  Engine *engine = push_object(L, sizeof(Engine), "luam.Engine", finalize_engine);
  for (int language = 0; language < LANGUAGE_COUNT; language++)
    syntax_init(&engine->syntaxes[language], (Language)language);
  engine->next_place = NO_PLACE + 1;
  engine->token_list_metatable = new_table_reference(L);
  engine->getter_metatable = new_table_reference(L);
  engine->definition_metatable = new_table_reference(L);
  return engine;
}

Engine *engine_of(lua_State *L) {
  Engine *engine = lua_touserdata(L, lua_upvalueindex(1));
  if (engine->next_place == NO_PLACE)
    luaL_error(L, "the macro engine has been closed");
  return engine;
}

Run *current_run(lua_State *L) {
  Run *run = engine_of(L)->run;
  if (run == NULL || run->input.frames.count == 0)
    luaL_error(L, "this function of 'macro' works only while a file is being expanded");
  return run;
}

Syntax *current_syntax(Engine *engine) {
  return engine->run != NULL ? engine->run->syntax : &engine->syntaxes[engine->default_language];
}

Definition **engine_redefine(lua_State *L, Engine *engine, Span word, Role role, bool scoped) {
  Symbol *symbol = symbols_intern(L, &engine->symbols, word.text, word.length);
  for (int language = 0; language < LANGUAGE_COUNT; language++)
    syntax_watch(&engine->syntaxes[language], word.text, word.length);
  Definition **slot = &symbol->meanings[role];
  if (scoped && engine->run != NULL && engine->run->blocks.level > 0)
    blocks_hide_meaning(L, &engine->run->blocks, symbol, role);
  else
    symbols_retire(&engine->symbols, *slot);
  *slot = NULL;
  return slot;
}

void run_release(Run *run) {
  sources_free(&run->sources);
  input_free(&run->input);
  output_free(&run->output);
  blocks_free(&run->blocks);
  conditions_free(&run->conditions);
  arena_free(&run->arena);
  free(run->scratch.items);
  free(run->argument_ends.items);
  memset(run, 0, sizeof *run);
}

static int finalize_run(lua_State *L) {
  Run *run = lua_touserdata(L, 1);
  if (run->open) // the state is being closed from inside a macro
    run->engine->run = NULL;
  run_release(run);
  return 0;
}

Run *run_new(lua_State *L) {
  return push_object(L, sizeof(Run), RUN_TYPE, finalize_run);
}

Run *run_open(lua_State *L, Engine *engine, Language language, LineMode lines) {
  Run *run = run_new(L);
  // Places run on from file to file, so that a token kept from an earlier one matches no line.
  if (engine->run == NULL && engine->next_place > UINT32_MAX / 2)
    engine->next_place = NO_PLACE + 1;
  run->engine = engine;
  run->syntax = &engine->syntaxes[language];
  run->getter = run->captured = LUA_NOREF;
  run->input.syntax = run->syntax;
  output_init(&run->output, lines);
  arena_add_chunk(L, &run->arena, 0);
  run->store = new_table_reference(L);
  lua_pushvalue(L, -1);
  run->self = luaL_ref(L, LUA_REGISTRYINDEX);
  run->outer = engine->run;
  run->open = true;
  engine->run = run;
  engine->nesting++;
  return run;
}

Run *run_test(lua_State *L, int index) {
  return luaL_testudata(L, index, RUN_TYPE);
}

void run_push_source(lua_State *L, Run *run, Source *source) {
  if (source->text.count >= UINT32_MAX - run->engine->next_place)
    luaL_error(L, "more than 2 GB of text was expanded during one file");
  source_assign_places(&run->sources, source, &run->engine->next_place);
  source->arena_when_opened = run->arena;
  input_push_source(L, &run->input, source, run->calling);
}

void run_close(lua_State *L, Run *run) {
  Engine *engine = run->engine;
  blocks_abandon(&run->blocks, &engine->symbols);
  engine->run = run->outer;
  engine->nesting--;
  run->open = false;
  if (engine->run == NULL)
    symbols_free_retired(L, &engine->symbols);
  luaL_unref(L, LUA_REGISTRYINDEX, run->getter);
  luaL_unref(L, LUA_REGISTRYINDEX, run->store);
  luaL_unref(L, LUA_REGISTRYINDEX, run->self);
}

int run_store(lua_State *L, const Run *run) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->store);
  lua_insert(L, -2);
  const int key = luaL_ref(L, -2);
  lua_pop(L, 1);
  return key;
}

void run_push_stored(lua_State *L, const Run *run, int key) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->store);
  lua_rawgeti(L, -1, key);
  lua_remove(L, -2);
}

void run_forget(lua_State *L, const Run *run, int key) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->store);
  luaL_unref(L, -1, key);
  lua_pop(L, 1);
}

Token run_current_name(const Run *run) {
  const Expansion *expansion = run->calling != NULL ? run->calling : run->input.last_read_origin;
  return expansion != NULL ? expansion->name : input_last_from_file(&run->input);
}

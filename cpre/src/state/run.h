// The two objects that own all of the engine's memory. Both are Lua userdata, so a Lua error can
// unwind through any function here without a leak.
#ifndef LUAM_RUN_H
#define LUAM_RUN_H

#include "state/blocks.h"
#include "state/conditions.h"
#include "state/input.h"
#include "state/output.h"
#include "state/symbols.h"

typedef struct Run Run;

// What outlasts a file. There is one in each Lua state.
typedef struct Engine {
  Symbols symbols;
  Syntax syntaxes[LANGUAGE_COUNT];
  Language default_language;
  Run *run; // the innermost: a macro may expand another file
  Place next_place;
  int nesting;
  int token_list_metatable; // a reference in the registry, as are the other `int`s of both structs
  int getter_metatable;
  int definition_metatable;
  bool colour, trace, tracebacks;
} Engine;

// The expansion of one file.
struct Run {
  Engine *engine;
  Run *outer;
  Syntax *syntax;
  Sources sources;
  Input input;
  Output output;
  Blocks blocks;
  Conditions conditions;
  Arena arena;        // pending results; rewound whenever reading returns to a file
  TokenArray scratch; // used as a stack, by whatever is collecting tokens
  ARRAY(size_t) argument_ends;
  const Expansion *calling; // the macro that is running, if any
  size_t tokens_in_use, tokens_in_all, tokens_gathered;
  int self;     // keeps it alive while it is open
  int getter;   // the input's own Getter
  int store;    // a table of the Lua values that must last as long as it does
  int captured; // while macro.expand collects tokens, their list
  bool open;
};

// Pushes a new engine.
Engine *engine_new(lua_State *L);
// For the functions of `macro.core`, whose first upvalue is the engine.
Engine *engine_of(lua_State *L);
// The same, but raises an error unless a file is being expanded.
Run *current_run(lua_State *L);
Syntax *current_syntax(Engine *engine);
// Takes away a word's meaning, for good or until the current block closes, and returns the empty
// slot. The new meaning is allocated after that, so that it always has an owner.
Definition **engine_redefine(lua_State *L, Engine *engine, Span word, Role role, bool scoped);

// Pushes a new run that is good only for owning memory.
Run *run_new(lua_State *L);
// Pushes a new run, with no input yet, and makes it the current one.
Run *run_open(lua_State *L, Engine *engine, Language language, LineMode lines);
// Returns NULL unless the value is a run.
Run *run_test(lua_State *L, int index);
// Makes a source that has its text the next input.
void run_push_source(lua_State *L, Run *run, Source *source);
// Ends the current run. Its result stays readable until run_release.
void run_close(lua_State *L, Run *run);
void run_release(Run *run);

// Pops a value, and returns the key under which run_push_stored finds it.
int run_store(lua_State *L, const Run *run);
void run_push_stored(lua_State *L, const Run *run, int key);
void run_forget(lua_State *L, const Run *run, int key);

// The name of the macro that is running or whose result is being read, or else the file's last
// token.
Token run_current_name(const Run *run);

#endif

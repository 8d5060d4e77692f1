// Every limit on what luam accepts. Each is far above real use, and low enough that runaway input
// is refused within seconds. docs/limits.md gives them to users.
#ifndef LUAM_LIMITS_OF_INPUT_H
#define LUAM_LIMITS_OF_INPUT_H

enum {
  MEGABYTE = 1024 * 1024,
  // A file and all that it includes. Places are 32-bit offsets into these bytes.
  MAX_INPUT_BYTES = 128 * MEGABYTE,
  MAX_OUTPUT_BYTES = 256 * MEGABYTE,
  MAX_OPEN_BLOCKS = 1000000,
  MAX_INCLUDE_DEPTH = 200,
  // A macro in the result of a macro, and so on. These are on the heap, not on the C stack.
  MAX_EXPANSION_DEPTH = 100000,
  // Macros that call the expander. These do use the C stack, where Lua allows 200 calls.
  MAX_NESTED_EXPANSIONS = 50,
  // Token lists inside the token list that a macro returns. Only a cycle gets this deep.
  MAX_RESULT_NESTING = 100,

  // Expansion is measured in tokens: those that one use in a file leads to, and all of them.
#ifdef LUAM_FUZZ // or the fuzzers would spend their time on macros that never end
  MAX_TOKENS_PER_USE = 20000,
#else
  MAX_TOKENS_PER_USE = 10000000,
#endif
  MAX_TOKENS_IN_ALL = 100000000,
  // Tokens that one use hands to Lua as tables, which are ten times as large. Forms such as
  // `export` keep them all. A large file may have large forms, so each of its bytes adds a few.
  MAX_GATHERED_TOKENS = 2500000,
  GATHERED_TOKENS_PER_BYTE = 4,
  // What other work counts as, so that the limits above bound time as well as memory.
  BYTES_PER_TOKEN = 4,
  TOKENS_PER_TABLE = 4,
  TOKENS_PER_LUA_CALL = 20,
  TOKENS_PER_INCLUDE = 1000,
};

#endif

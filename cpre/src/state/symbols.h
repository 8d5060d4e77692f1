// The macro table: each name, operator or keyword that has ever had a meaning, and what it is now.
#ifndef LUAM_SYMBOLS_H
#define LUAM_SYMBOLS_H

#include "base/token.h"

enum {
  NO_PARAMETER_LIST = -1
};

// A macro made by def_ starts out as tokens that only C sees. Lua may read and change any
// definition, so once it has a table {name, subst, parms}, that table alone says what it means.
typedef struct Definition {
  struct Definition *next_retired;
  int table; // a reference in the registry, or LUA_NOREF
  int parameter_count;
  Place defined_at;
  size_t body_length;
  Token tokens[]; // the body, then the parameters, then the text of both
} Definition;

// The meanings that one word can have side by side.
typedef enum Role {
  ROLE_MACRO,
  ROLE_KEYWORD_HANDLER,
  ROLE_KEYWORD_MACRO,
  ROLE_COUNT,
} Role;

typedef struct Symbol {
  Definition *meanings[ROLE_COUNT];
  uint32_t number;
  uint32_t hash;
  size_t length;
  char name[];
} Symbol;

typedef struct Symbols {
  ARRAY(Symbol *) by_number;
  Symbol **slots; // open addressing; at most half full
  size_t slot_count;
  // Definitions that no name has any more, but whose tokens the input may still point into.
  Definition *retired;
} Symbols;

Symbol *symbols_find(const Symbols *symbols, const char *name, size_t length);
Symbol *symbols_intern(lua_State *L, Symbols *symbols, const char *name, size_t length);
// Accepts NULL.
void symbols_retire(Symbols *symbols, Definition *definition);
void symbols_free_retired(lua_State *L, Symbols *symbols);
void symbols_free(Symbols *symbols);

#endif

#include "state/symbols.h"

#include <lauxlib.h>
#include <stdlib.h>

enum {
  FIRST_SLOT_COUNT = 128
};

// FNV-1a.
static uint32_t hash_name(const char *name, size_t length) {
  uint32_t hash = 2166136261U;
  for (size_t i = 0; i < length; i++)
    hash = (hash ^ (unsigned char)name[i]) * 16777619U;
  return hash;
}

// The slot that holds the name, or the free one where it belongs.
static Symbol **find_slot(const Symbols *symbols, const char *name, size_t length, uint32_t hash) {
  for (size_t position = hash;; position++) {
    Symbol **slot = &symbols->slots[position & (symbols->slot_count - 1)];
    const Symbol *symbol = *slot;
    if (symbol == NULL || (symbol->hash == hash && symbol->length == length &&
                           memcmp(symbol->name, name, length) == 0))
      return slot;
  }
}

Symbol *symbols_find(const Symbols *symbols, const char *name, size_t length) {
  if (symbols->slot_count == 0)
    return NULL;
  return *find_slot(symbols, name, length, hash_name(name, length));
}

static void add_slots(lua_State *L, Symbols *symbols) {
  const size_t count = symbols->slot_count == 0 ? FIRST_SLOT_COUNT : symbols->slot_count * 2;
  Symbol **slots = memory_new(L, count * sizeof(Symbol *));
  free(symbols->slots);
  symbols->slots = slots;
  symbols->slot_count = count;
  for (size_t i = 0; i < symbols->by_number.count; i++) {
    Symbol *symbol = symbols->by_number.items[i];
    *find_slot(symbols, symbol->name, symbol->length, symbol->hash) = symbol;
  }
}

Symbol *symbols_intern(lua_State *L, Symbols *symbols, const char *name, size_t length) {
  if (symbols->by_number.count >= symbols->slot_count / 2)
    add_slots(L, symbols);
  const uint32_t hash = hash_name(name, length);
  Symbol **slot = find_slot(symbols, name, length, hash);
  if (*slot != NULL)
    return *slot;
  ARRAY_RESERVE(L, symbols->by_number, 1);
  Symbol *symbol = memory_new(L, sizeof(Symbol) + length + 1);
  symbol->number = (uint32_t)symbols->by_number.count;
  symbol->hash = hash;
  symbol->length = length;
  memcpy(symbol->name, name, length);
  symbols->by_number.items[symbols->by_number.count++] = symbol;
  *slot = symbol;
  return symbol;
}

void symbols_retire(Symbols *symbols, Definition *definition) {
  if (definition == NULL)
    return;
  definition->next_retired = symbols->retired;
  symbols->retired = definition;
}

// With no `L`, the state is closing and its registry with it.
void symbols_free_retired(lua_State *L, Symbols *symbols) {
  while (symbols->retired != NULL) {
    Definition *definition = symbols->retired;
    symbols->retired = definition->next_retired;
    if (L != NULL)
      luaL_unref(L, LUA_REGISTRYINDEX, definition->table);
    free(definition);
  }
}

void symbols_free(Symbols *symbols) {
  symbols_free_retired(NULL, symbols);
  for (size_t i = 0; i < symbols->by_number.count; i++) {
    Symbol *symbol = symbols->by_number.items[i];
    for (int role = 0; role < ROLE_COUNT; role++)
      free(symbol->meanings[role]);
    free(symbol);
  }
  free(symbols->by_number.items);
  free(symbols->slots);
}

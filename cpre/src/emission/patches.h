// What get:patch puts in a placeholder. The marker token's table holds it until the file ends.
#ifndef LUAM_PATCHES_H
#define LUAM_PATCHES_H

#include "state/run.h"

typedef struct PatchItem {
  size_t length;
  Place at; // where its first line comes from; NO_PLACE for generated text
} PatchItem;

// How a patch that was given as an array divides into items.
typedef struct PatchLayout {
  size_t outdent;
  size_t count;
  PatchItem items[];
} PatchLayout;

// `marker` and `value` are indices on the stack. The value is a string or an array of items.
void patch_set(lua_State *L, Run *run, int marker, int value);

// Pushes the output's text from `offset` on, with the patches of the marks from `first_mark` on.
void push_patched_output(lua_State *L, Run *run, size_t offset, size_t first_mark);

// These take the marker's key in the run's store.

// Pushes the whole text. Returns false, with "" pushed, if there is no patch yet.
bool patch_push_text(lua_State *L, const Run *run, int key);
// Returns NULL for a patch that is a string.
const PatchLayout *patch_layout(lua_State *L, const Run *run, int key);

#endif

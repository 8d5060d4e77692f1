// The Lua half of luam and its templates, precompiled. cpre/embed writes the array at build time.
#ifndef LUAM_EMBEDDED_H
#define LUAM_EMBEDDED_H

#include <stddef.h>

typedef struct EmbeddedModule {
  const char *name;
  const unsigned char *code;
  size_t size;
} EmbeddedModule;

// Sorted by name.
extern const EmbeddedModule embedded_modules[];
extern const size_t embedded_module_count;

#endif

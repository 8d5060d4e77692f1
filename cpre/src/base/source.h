// The texts that one expansion reads, and the way from a Place back to a file and line.
#ifndef LUAM_SOURCE_H
#define LUAM_SOURCE_H

#include "base/token.h"

// A #line directive of the user's own. Ours must go on from it rather than undo it.
typedef struct Renumbering {
  Place after; // the end of the directive
  unsigned long number;
  Span quoted_name; // empty for the source's own
} Renumbering;

typedef struct Source {
  char *name;
  Buffer text;
  Buffer original; // the bytes as saved, where they differ from `text`
  Place base;      // the place of its first byte
  Place included_at;
  int include_depth;
  ARRAY(uint32_t) line_starts; // made on first use
  uint32_t latest_line;        // lookups mostly move on by a line or none
  ARRAY(Renumbering) renumberings;
  Arena arena_when_opened;
} Source;

typedef struct Sources {
  ARRAY(Source *) all; // in the order of their places
  Source *latest;
  size_t bytes;
} Sources;

// Adds a source with no text yet.
Source *sources_add(lua_State *L, Sources *sources, const char *name);
// These fill it, and return NULL or why they cannot. A NULL `path` is standard input.
const char *source_read_file(lua_State *L, const Sources *sources, Source *source,
                             const char *path);
const char *source_set_text(lua_State *L, const Sources *sources, Source *source, Span text);
// Gives it its places, from `*next_place` on.
void source_assign_places(Sources *sources, Source *source, Place *next_place);
void sources_free(Sources *sources);

// Returns NULL for a place that is not one of these sources'.
Source *sources_find(Sources *sources, Place place);
uint32_t source_line_of(lua_State *L, Source *source, Place place);
// The text of a line that source_line_of returned, without its end.
Span source_line_text(const Source *source, uint32_t line);
uint32_t source_column_of(const Source *source, uint32_t line, Place place);

static inline Span source_span(const Source *source) {
  return (Span){source->text.items, source->text.count};
}

static inline bool is_utf8_continuation(char byte) {
  return ((unsigned char)byte & 0xC0) == 0x80;
}

#endif

#include "base/source.h"

#include "base/encoding.h"
#include "base/limits_of_input.h"
#include "system/system.h"

#include <errno.h>
#include <stdlib.h>

enum {
  PIPE_READ_BYTES = 64 * 1024
};

static const char TOO_LARGE[] = "the input, with all that it includes, is over the limit of 128 MB";

Source *sources_add(lua_State *L, Sources *sources, const char *name) {
  ARRAY_RESERVE(L, sources->all, 1);
  Source *source = memory_new(L, sizeof(Source));
  sources->all.items[sources->all.count++] = source;
  source->base = UINT32_MAX; // until it has places, so that no search finds it
  const size_t size = strlen(name) + 1;
  source->name = memcpy(memory_new(L, size), name, size);
  return source;
}

// Grows the buffer without raising, which would leak the open file.
static bool make_room(Buffer *buffer, size_t capacity) {
  char *items = system_resize_block(buffer->items, buffer->count, capacity);
  if (items == NULL)
    return false;
  buffer->items = items;
  buffer->capacity = capacity;
  return true;
}

static const char *read_all(Descriptor file, Buffer *text, size_t allowed) {
  const FileFacts facts = system_describe(file);
  if (facts.kind == KIND_MISSING)
    return strerror(errno);
  if (facts.size > allowed)
    return TOO_LARGE;
  size_t capacity = facts.kind == KIND_REGULAR ? (size_t)facts.size + 2 : PIPE_READ_BYTES;
  while (text->count <= allowed) {
    if (text->count == text->capacity) {
      if (!make_room(text, capacity))
        return strerror(ENOMEM);
      capacity = capacity > allowed / 2 ? allowed + 1 : capacity * 2;
    }
    const ptrdiff_t got =
        system_read(file, text->items + text->count, text->capacity - text->count);
    if (got <= 0)
      return got == 0 ? NULL : strerror(errno);
    text->count += (size_t)got;
  }
  return TOO_LARGE;
}

static size_t bytes_allowed(const Sources *sources) {
  return sources->bytes < MAX_INPUT_BYTES ? MAX_INPUT_BYTES - sources->bytes : 0;
}

static const char *prepare_text(lua_State *L, Source *source) {
  const char *problem = decode_text(L, &source->text, &source->original);
  if (problem == NULL)
    normalize_text(L, &source->text, &source->original);
  return problem;
}

const char *source_read_file(lua_State *L, const Sources *sources, Source *source,
                             const char *path) {
  const Descriptor file = path == NULL ? STANDARD_INPUT : system_open_to_read(path);
  if (file == NO_DESCRIPTOR)
    return strerror(errno);
  const char *problem = read_all(file, &source->text, bytes_allowed(sources));
  if (path != NULL)
    (void)system_close(file);
  return problem != NULL ? problem : prepare_text(L, source);
}

const char *source_set_text(lua_State *L, const Sources *sources, Source *source, Span text) {
  if (text.length > bytes_allowed(sources))
    return TOO_LARGE;
  buffer_append(L, &source->text, text.text, text.length);
  return prepare_text(L, source);
}

void source_assign_places(Sources *sources, Source *source, Place *next_place) {
  source->base = *next_place;
  *next_place += (Place)source->text.count + 1; // the end of the text is a place too
  sources->bytes += source->text.count;
  // Sources that could not be read sort as their successor, which a search then prefers.
  for (size_t i = sources->all.count - 1; i > 0 && sources->all.items[i - 1]->base == UINT32_MAX;
       i--)
    sources->all.items[i - 1]->base = source->base;
}

void sources_free(Sources *sources) {
  for (size_t i = 0; i < sources->all.count; i++) {
    Source *source = sources->all.items[i];
    free(source->name);
    free(source->text.items);
    free(source->original.items);
    free(source->line_starts.items);
    free(source->renumberings.items);
    free(source);
  }
  free(sources->all.items);
}

static bool holds_place(const Source *source, Place place) {
  return source != NULL && place >= source->base && place - source->base <= source->text.count;
}

Source *sources_find(Sources *sources, Place place) {
  if (holds_place(sources->latest, place))
    return sources->latest;
  size_t low = 0;
  size_t high = sources->all.count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (sources->all.items[middle]->base <= place)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == 0 || !holds_place(sources->all.items[low - 1], place))
    return NULL;
  sources->latest = sources->all.items[low - 1];
  return sources->latest;
}

// Line n covers the offsets from line_starts[n - 1] to before line_starts[n].
static void find_line_starts(lua_State *L, Source *source) {
  const char *text = source->text.items;
  const char *end = text + source->text.count;
  source->line_starts.count = 0;
  ARRAY_PUSH(L, source->line_starts, 0);
  for (const char *next = text; (next = memchr(next, '\n', (size_t)(end - next))) != NULL;)
    ARRAY_PUSH(L, source->line_starts, (uint32_t)(++next - text));
  ARRAY_PUSH(L, source->line_starts, (uint32_t)source->text.count + 1);
  source->latest_line = 1;
}

uint32_t source_line_of(lua_State *L, Source *source, Place place) {
  const uint32_t offset = place - source->base;
  if (source->latest_line == 0)
    find_line_starts(L, source);
  const uint32_t *starts = source->line_starts.items;
  uint32_t low = 1;
  uint32_t high = (uint32_t)source->line_starts.count - 1;
  if (starts[source->latest_line - 1] <= offset) {
    low = source->latest_line;
    if (low < high && offset < starts[low + 1])
      high = low + 1;
  }
  while (low < high) {
    const uint32_t middle = low + (high - low) / 2;
    if (starts[middle] <= offset)
      low = middle + 1;
    else
      high = middle;
  }
  source->latest_line = low;
  return low;
}

Span source_line_text(const Source *source, uint32_t line) {
  const uint32_t *starts = source->line_starts.items;
  return (Span){source->text.items + starts[line - 1], starts[line] - starts[line - 1] - 1};
}

uint32_t source_column_of(const Source *source, uint32_t line, Place place) {
  const char *end = source->text.items + (place - source->base);
  uint32_t column = 1;
  for (const char *byte = source_line_text(source, line).text; byte < end; byte++)
    column += !is_utf8_continuation(*byte);
  return column;
}

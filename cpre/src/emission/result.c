#include "emission/result.h"

#include <lauxlib.h>
#include <stdio.h>

void result_add(Result *result, Span span) {
  if (span.length > 0)
    ARRAY_PUSH(result->L, result->run->output.result, span);
}

Span result_keep_popped(const Result *result) {
  lua_State *L = result->L;
  const size_t length = lua_rawlen(L, -1);
  const Span kept = {arena_copy(L, &result->run->arena, lua_tostring(L, -1), length), length};
  lua_pop(L, 1);
  return kept;
}

static Span quote_name(Result *result, const char *name) {
  if (name == result->name)
    return result->quoted_name;
  luaL_Buffer quoted;
  luaL_buffinit(result->L, &quoted);
  luaL_addchar(&quoted, '"');
  for (const char *byte = name; *byte != '\0'; byte++) {
    char spelling[sizeof "\\000"] = {*byte};
    const bool may_be_trigraph = *byte == '?' && byte > name && byte[-1] == '?';
    if (*byte == '"' || *byte == '\\' || may_be_trigraph)
      (void)snprintf(spelling, sizeof spelling, "\\%c", *byte);
    else if ((unsigned char)*byte < ' ' || (unsigned char)*byte > '~')
      (void)snprintf(spelling, sizeof spelling, "\\%03o", (unsigned char)*byte);
    luaL_addstring(&quoted, spelling);
  }
  luaL_addchar(&quoted, '"');
  luaL_pushresult(&quoted);
  result->name = name;
  result->quoted_name = result_keep_popped(result);
  return result->quoted_name;
}

unsigned long result_line(Result *result) {
  const SpanArray *spans = &result->run->output.result;
  for (; result->counted_spans < spans->count; result->counted_spans++)
    result->line += count_newlines(spans->items[result->counted_spans]);
  return result->line;
}

static const Renumbering *renumbering_of(const Source *source, uint32_t line) {
  if (source->renumberings.count == 0 || line >= source->line_starts.count)
    return NULL;
  const Place start = source->base + source->line_starts.items[line - 1];
  size_t low = 0;
  size_t high = source->renumberings.count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (source->renumberings.items[middle].after < start)
      low = middle + 1;
    else
      high = middle;
  }
  return low == 0 ? NULL : &source->renumberings.items[low - 1];
}

// Counts from 0 at the last byte. Before the first one, gives a line end.
static char byte_from_end(const SpanArray *spans, size_t distance) {
  for (size_t i = spans->count; i > 0; i--) {
    const Span span = spans->items[i - 1];
    if (distance < span.length)
      return span.text[span.length - 1 - distance];
    distance -= span.length;
  }
  return '\n';
}

bool result_is_at_line_start(const Result *result) {
  return byte_from_end(&result->run->output.result, 0) == '\n';
}

void result_start_line(Result *result) {
  while (!result_is_at_line_start(result) || byte_from_end(&result->run->output.result, 1) == '\\')
    result_add(result, (Span){"\n", 1});
}

void result_leave_blank_line(Result *result) {
  result_start_line(result);
  if (byte_from_end(&result->run->output.result, 1) != '\n')
    result_add(result, (Span){"\n", 1});
}

void result_add_directive(Result *result, Mark mark) {
  lua_State *L = result->L;
  result_start_line(result);
  const bool generated = mark.kind == MARK_GENERATED;
  unsigned long line = generated ? result_line(result) + 1 : mark.line;
  Span name = quote_name(result, generated ? result->generated_name : mark.source->name);
  const Renumbering *renumbering = generated ? NULL : renumbering_of(mark.source, mark.line);
  if (renumbering != NULL) {
    Source *source = sources_find(&result->run->sources, renumbering->after);
    line = renumbering->number + (mark.line - source_line_of(L, source, renumbering->after) - 1);
    name = renumbering->quoted_name.length > 0 ? renumbering->quoted_name : name;
  }
  const size_t room = sizeof "#line 18446744073709551615 \n" + name.length;
  char *directive = arena_allocate(L, &result->run->arena, room);
  const int length =
      snprintf(directive, room, "#line %lu %.*s\n", line, (int)name.length, name.text);
  result_add(result, (Span){directive, (size_t)length});
}

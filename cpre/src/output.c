#include "output.h"

#include "diagnostics.h"
#include "lua_lines.h"
#include "run.h"
#include "token_tables.h"

#include <lauxlib.h>
#include <stdio.h>
#include <stdlib.h>

void output_init(Output *output, LineMode mode) {
  output->cursor = (Cursor){.mode = mode, .line = 1, .blank = true};
}

void output_free(Output *output) {
  free(output->text.items);
  free(output->marks.items);
  free(output->index.entries.items);
  free(output->disabled.items);
  free(output->result.items);
}

void output_add_mark(lua_State *L, Output *output, Mark mark) {
  ARRAY_PUSH(L, output->marks, mark);
}

ptrdiff_t output_find_hole(const Output *output, int marker) {
  ptrdiff_t position = (ptrdiff_t)output->marks.count - 1;
  while (position >= 0 && (output->marks.items[position].kind != MARK_HOLE ||
                           output->marks.items[position].marker != marker))
    position--;
  return position;
}

const TokenIndex *output_index(lua_State *L, Run *run) {
  Output *output = &run->output;
  buffer_terminate(L, &output->text);
  const Span text = {output->text.items, output->text.count};
  for (; output->indexed_disabled < output->disabled.count; output->indexed_disabled++) {
    const Range range = output->disabled.items[output->indexed_disabled];
    token_index_extend(L, &output->index, run->syntax, text, range.start);
    if (output->index.end < range.end)
      token_index_add(L, &output->index, TOKEN_COMMENT, text.text, range.end);
  }
  token_index_extend(L, &output->index, run->syntax, text, text.length);
  return &output->index;
}

void output_truncate(Output *output, size_t offset, size_t mark_count) {
  if (offset < output->text.count)
    output->text.count = offset;
  if (mark_count < output->marks.count)
    output->marks.count = mark_count;
  while (output->disabled.count > 0 && ARRAY_LAST(output->disabled).end > offset)
    output->disabled.count--;
  if (output->indexed_disabled > output->disabled.count)
    output->indexed_disabled = output->disabled.count;
  token_index_truncate(&output->index, offset);
}

// Pushes the text that a marker was patched with. Returns false, with "" pushed, if it was not.
static bool push_patch(lua_State *L, const Run *run, int marker) {
  run_push_stored(L, run, marker);
  const bool patched = lua_getfield(L, -1, "patched") != LUA_TNIL;
  lua_pop(L, 1);
  if (lua_rawgeti(L, -1, 2) != LUA_TSTRING)
    luaL_error(L, "the text of a placeholder must be a string");
  lua_remove(L, -2);
  return patched;
}

void output_push_tail(lua_State *L, Run *run, size_t offset, size_t first_mark) {
  const Output *output = &run->output;
  buffer_terminate(L, &run->output.text);
  luaL_Buffer tail;
  luaL_buffinit(L, &tail);
  for (size_t i = first_mark; i < output->marks.count; i++) {
    const Mark mark = output->marks.items[i];
    if (mark.kind != MARK_HOLE || mark.offset < offset)
      continue;
    luaL_addlstring(&tail, output->text.items + offset, mark.offset - offset);
    offset = mark.offset;
    push_patch(L, run, mark.marker);
    luaL_addvalue(&tail);
  }
  if (offset < output->text.count)
    luaL_addlstring(&tail, output->text.items + offset, output->text.count - offset);
  luaL_pushresult(&tail);
}

// Joins the text, the patches and the directives into a list of spans.
typedef struct Assembler {
  Run *run;
  const char *generated_name;
  Mark waiting; // a directive is written only once some text follows it
  bool is_waiting;
  size_t counted_spans; // line ends are counted only if a directive needs the output's own line
  unsigned long line;
  const char *name; // the file name that was quoted last
  Span quoted_name;
} Assembler;

static void add_span(lua_State *L, const Assembler *assembler, Span span) {
  ARRAY_PUSH(L, assembler->run->output.result, span);
}

static Span keep(lua_State *L, const Assembler *assembler, const char *text, size_t length) {
  return (Span){arena_copy(L, &assembler->run->arena, text, length), length};
}

static Span keep_popped(lua_State *L, const Assembler *assembler) {
  const Span span = keep(L, assembler, lua_tostring(L, -1), lua_rawlen(L, -1));
  lua_pop(L, 1);
  return span;
}

static Span quote_name(lua_State *L, Assembler *assembler, const char *name) {
  if (name == assembler->name)
    return assembler->quoted_name;
  luaL_Buffer quoted;
  luaL_buffinit(L, &quoted);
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
  assembler->name = name;
  assembler->quoted_name = keep_popped(L, assembler);
  return assembler->quoted_name;
}

static unsigned long current_output_line(Assembler *assembler) {
  const SpanArray *spans = &assembler->run->output.result;
  for (; assembler->counted_spans < spans->count; assembler->counted_spans++)
    assembler->line += count_newlines(spans->items[assembler->counted_spans]);
  return assembler->line;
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

static void add_directive(lua_State *L, Assembler *assembler, Mark mark) {
  const SpanArray *spans = &assembler->run->output.result;
  // A patch may leave its last line open, or continue it with a backslash.
  while (byte_from_end(spans, 0) != '\n' || byte_from_end(spans, 1) == '\\')
    add_span(L, assembler, (Span){"\n", 1});
  const bool generated = mark.kind == MARK_GENERATED;
  unsigned long line = generated ? current_output_line(assembler) + 1 : mark.line;
  Span name = quote_name(L, assembler, generated ? assembler->generated_name : mark.source->name);
  const Renumbering *renumbering = generated ? NULL : renumbering_of(mark.source, mark.line);
  if (renumbering != NULL) {
    Source *source = sources_find(&assembler->run->sources, renumbering->after);
    line = renumbering->number + (mark.line - source_line_of(L, source, renumbering->after) - 1);
    name = renumbering->quoted_name.length > 0 ? renumbering->quoted_name : name;
  }
  const size_t room = sizeof "#line 18446744073709551615 \n" + name.length;
  char *directive = arena_allocate(L, &assembler->run->arena, room);
  const int length =
      snprintf(directive, room, "#line %lu %.*s\n", line, (int)name.length, name.text);
  add_span(L, assembler, (Span){directive, (size_t)length});
}

static void add_text(lua_State *L, Assembler *assembler, Span text) {
  if (text.length == 0)
    return;
  if (assembler->is_waiting)
    add_directive(L, assembler, assembler->waiting);
  assembler->is_waiting = false;
  add_span(L, assembler, text);
}

static void await_text(Assembler *assembler, Mark mark) {
  assembler->waiting = mark;
  assembler->is_waiting = true;
}

static void add_patch(lua_State *L, Assembler *assembler, Mark hole) {
  Run *run = assembler->run;
  if (!push_patch(L, run, hole.marker)) {
    run_push_stored(L, run, hole.marker);
    fail_at(L, run, token_to_blame(L, run, -1),
            "a macro left a placeholder here and never patched it");
  }
  if (run->output.cursor.mode == LINES_LUA) {
    push_flattened_lua(L, run->syntax, (Span){lua_tostring(L, -1), lua_rawlen(L, -1)});
    lua_remove(L, -2);
  }
  const Span patch = keep_popped(L, assembler);
  const bool moves_lines = hole.source != NULL && memchr(patch.text, '\n', patch.length) != NULL;
  if (moves_lines)
    await_text(assembler, (Mark){.kind = MARK_GENERATED});
  add_text(L, assembler, patch);
  if (moves_lines)
    await_text(assembler, hole);
}

// A file that no macro touched goes out as it was saved, line ends and byte-order mark included.
static void restore_original(const Run *run, Span *text) {
  const Source *source = run->sources.all.items[0];
  const bool untouched = source->original.count > 0 && text->length == source->text.count &&
                         run->output.marks.count == 0 &&
                         memcmp(text->text, source->text.items, text->length) == 0;
  if (untouched)
    *text = (Span){source->original.items, source->original.count};
}

void output_finish(lua_State *L, Run *run, const char *generated_name, Span prefix) {
  Output *output = &run->output;
  Assembler assembler = {.run = run, .generated_name = generated_name, .line = 1};
  buffer_terminate(L, &output->text);
  Span text = output->run.length > 0 ? output->run : (Span){output->text.items, output->text.count};
  size_t offset = 0;
  if (prefix.length == 0) {
    restore_original(run, &text);
  } else {
    offset = shebang_length(text);
    add_text(L, &assembler, (Span){text.text, offset});
    add_text(L, &assembler, keep(L, &assembler, prefix.text, prefix.length));
  }
  for (size_t i = 0; i < output->marks.count; i++) {
    const Mark mark = output->marks.items[i];
    if (mark.offset > offset) {
      add_text(L, &assembler, (Span){text.text + offset, mark.offset - offset});
      offset = mark.offset;
    }
    if (mark.kind == MARK_HOLE)
      add_patch(L, &assembler, mark);
    else
      await_text(&assembler, mark);
  }
  add_text(L, &assembler, (Span){text.text + offset, text.length - offset});
}

#include "state/output.h"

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

const TokenIndex *output_index(lua_State *L, Output *output, const Syntax *syntax) {
  buffer_terminate(L, &output->text);
  const Span text = {output->text.items, output->text.count};
  for (; output->indexed_disabled < output->disabled.count; output->indexed_disabled++) {
    const Range range = output->disabled.items[output->indexed_disabled];
    token_index_extend(L, &output->index, syntax, text, range.start);
    if (output->index.end < range.end)
      token_index_add(L, &output->index, TOKEN_COMMENT, text.text, range.end);
  }
  token_index_extend(L, &output->index, syntax, text, text.length);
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

// The output's text is called the stream here, as opposed to the patches that fill its holes.
//
// A patch that is a string goes in as it is. One that is an array of items is laid out: each item
// gets a #line only if the compiler would take it for another line, and the blanks of the stream on
// both sides of the patch are tidied.
#include "emission/assembler.h"

#include "emission/patches.h"
#include "emission/result.h"
#include "lexers/lua_lines.h"
#include "state/diagnostics.h"

// The stream between two patches.
typedef struct Stretch {
  size_t first, last; // what lies outside these is white space beside a patch of items
  bool needs_no_line; // it holds only blanks and comments, and follows and precedes such patches
} Stretch;

typedef struct Assembler {
  Result result;
  Span stream;
  Stretch stretch;
  size_t outdent;
  Mark waiting; // a directive is written only once some text follows it
  bool is_waiting;
  Span blanks;     // left out so far, and written only if the next text stays on their line
  bool must_break; // an item has ended in a directive or a line comment
  bool follows_stream;
  // If `knows_line`, what the compiler takes the result's line `known_at` for.
  bool knows_line;
  Mark known;
  unsigned long known_at;
  size_t open_groups; // the #ifs in items since then
} Assembler;

static bool writes_directives(const Assembler *assembler) {
  return assembler->result.run->output.cursor.mode == LINES_C;
}

static Span stream_part(const Assembler *assembler, size_t first, size_t last) {
  return (Span){assembler->stream.text + first, last - first};
}

static void know_line(Assembler *assembler, Mark mark) {
  assembler->knows_line = true;
  assembler->known = mark;
  assembler->known_at = result_line(&assembler->result);
  assembler->open_groups = 0;
}

// Whether the compiler will take the next text for the mark's, perhaps after one line end is added.
static bool reach_without_directive(Assembler *assembler, Mark mark) {
  Result *result = &assembler->result;
  const Mark known = assembler->known;
  if (!assembler->knows_line || known.source != mark.source)
    return false;
  if (mark.kind == MARK_GENERATED)
    return true;
  if (known.line + (result_line(result) - assembler->known_at) + 1 == mark.line &&
      !result_is_at_line_start(result))
    result_start_line(result);
  return known.line + (result_line(result) - assembler->known_at) == mark.line;
}

// Call before any text but the stream's white space. Returns whether it wrote a directive.
static bool begin_text(Assembler *assembler, bool needs_line) {
  Result *result = &assembler->result;
  if (assembler->must_break)
    result_start_line(result);
  const bool moves = needs_line && assembler->is_waiting && writes_directives(assembler) &&
                     !reach_without_directive(assembler, assembler->waiting);
  if (moves)
    result_add_directive(result, assembler->waiting);
  if (!result_is_at_line_start(result))
    result_add(result, assembler->blanks);
  assembler->is_waiting = assembler->is_waiting && !needs_line;
  assembler->blanks.length = 0;
  assembler->must_break = false;
  return moves;
}

// For text whose lines the emitter has seen to.
static void begin_stream_text(Assembler *assembler) {
  begin_text(assembler, true);
  assembler->knows_line = false;
  assembler->follows_stream = true;
}

static void add_text(Assembler *assembler, Span text) {
  if (text.length == 0)
    return;
  begin_stream_text(assembler);
  result_add(&assembler->result, text);
}

static void await_text(Assembler *assembler, Mark mark) {
  assembler->waiting = mark;
  assembler->is_waiting = true;
}

static bool starts_stream_line(const Assembler *assembler, size_t offset) {
  return offset > 0 && assembler->stream.text[offset - 1] == '\n' &&
         !ends_with_continuation(stream_part(assembler, 0, offset));
}

static Token stream_token(const Assembler *assembler, size_t offset) {
  return lex_token(assembler->result.run->syntax, assembler->stream, offset);
}

// It goes token by token, because a line that starts within a raw string must stay as it is.
static void add_outdented(Assembler *assembler, size_t first, size_t last) {
  const char *text = assembler->stream.text;
  size_t unwritten = first;
  for (size_t offset = first; offset < last;) {
    const Token token = stream_token(assembler, offset);
    const size_t end = token.length < last - offset ? offset + token.length : last;
    for (; offset < end && token_is_blank(&token); offset++) {
      if (!starts_stream_line(assembler, offset))
        continue;
      result_add(&assembler->result, stream_part(assembler, unwritten, offset));
      for (unwritten = offset; unwritten < end && unwritten - offset < assembler->outdent &&
                               (text[unwritten] == ' ' || text[unwritten] == '\t');)
        unwritten++;
    }
    offset = end;
  }
  result_add(&assembler->result, stream_part(assembler, unwritten, last));
}

// Adds the stream between two marks, as far as the stretch has it.
static void add_stream(Assembler *assembler, size_t first, size_t last) {
  const Stretch stretch = assembler->stretch;
  if (first < stretch.first) {
    const size_t skipped = last < stretch.first ? last : stretch.first;
    assembler->waiting.line += (uint32_t)count_newlines(stream_part(assembler, first, skipped));
    first = skipped;
  }
  last = last < stretch.last ? last : stretch.last;
  if (first >= last)
    return;
  if (stretch.needs_no_line)
    begin_text(assembler, false);
  else
    begin_stream_text(assembler);
  if (assembler->outdent > 0)
    add_outdented(assembler, first, last);
  else
    result_add(&assembler->result, stream_part(assembler, first, last));
}

// Stands for white space beside a patch of items: its line ends make one blank line at most.
static void add_tidied_space(Assembler *assembler, Span space) {
  Result *result = &assembler->result;
  const size_t line_ends = count_newlines(space);
  if (line_ends == 0) {
    assembler->blanks = space.length > 0 ? space : assembler->blanks;
    return;
  }
  result_start_line(result);
  if (line_ends > 1)
    result_leave_blank_line(result);
}

static bool is_comments_only(const Assembler *assembler, size_t first, size_t last) {
  while (first < last) {
    const Token token = stream_token(assembler, first);
    if (!token_is_blank(&token))
      return false;
    first += token.length;
  }
  return true;
}

// Returns NULL unless the mark is a hole whose patch is an array that can be laid out.
static const PatchLayout *layout_of(const Assembler *assembler, Mark mark) {
  const Run *run = assembler->result.run;
  if (mark.kind != MARK_HOLE || run->syntax->language != LANGUAGE_C)
    return NULL;
  return patch_layout(assembler->result.L, run, mark.marker);
}

// Finds where the stretch that `next_mark` is in ends. An empty array does not end it.
static bool ends_at_items(const Assembler *assembler, size_t next_mark, size_t *end) {
  const Output *output = &assembler->result.run->output;
  for (size_t i = next_mark; i < output->marks.count; i++) {
    const Mark mark = output->marks.items[i];
    const PatchLayout *layout = layout_of(assembler, mark);
    if (mark.kind == MARK_HOLE && (layout == NULL || layout->count > 0)) {
      *end = mark.offset;
      return layout != NULL;
    }
  }
  *end = assembler->stream.length;
  return false;
}

// A function's head may have taken several lines of the source, and be one open line now. A brace
// that stands alone after it joins it. Returns where the stream goes on.
static size_t join_lone_brace(Assembler *assembler, size_t first, size_t last) {
  const char *text = assembler->stream.text;
  size_t brace = first;
  while (brace < last && byte_class(text[brace]) == BYTE_SPACE)
    brace++;
  const bool is_alone = brace + 1 < last && text[brace] == '{' && text[brace + 1] == '\n' &&
                        count_newlines(stream_part(assembler, first, brace)) > 0;
  if (!is_alone || assembler->must_break || result_is_at_line_start(&assembler->result))
    return first;
  result_add(&assembler->result, stream_part(assembler, brace, brace + 1));
  return brace + 1;
}

static void begin_stretch(Assembler *assembler, size_t start, size_t next_mark, bool after_items) {
  const char *text = assembler->stream.text;
  Stretch stretch = {.first = start};
  const bool before_items = ends_at_items(assembler, next_mark, &stretch.last);
  stretch.last = stretch.last > start ? stretch.last : start;
  stretch.needs_no_line = after_items &&
                          (before_items || stretch.last == assembler->stream.length) &&
                          is_comments_only(assembler, start, stretch.last);
  while (before_items && stretch.last > start && byte_class(text[stretch.last - 1]) == BYTE_SPACE)
    stretch.last--;
  if (after_items) {
    start = stretch.first = join_lone_brace(assembler, start, stretch.last);
    size_t line_start = start;
    for (; stretch.first < stretch.last && byte_class(text[stretch.first]) == BYTE_SPACE;
         stretch.first++) {
      if (text[stretch.first] == '\n')
        line_start = stretch.first + 1;
    }
    stretch.first = line_start > start ? line_start : stretch.first;
    add_tidied_space(assembler, stream_part(assembler, start, stretch.first));
  }
  assembler->stretch = stretch;
}

// Pushes the patch's text.
static void push_patch(const Assembler *assembler, Mark hole) {
  lua_State *L = assembler->result.L;
  Run *run = assembler->result.run;
  if (!patch_push_text(L, run, hole.marker)) {
    run_push_stored(L, run, hole.marker);
    fail_at(L, run, token_to_blame(L, run, -1),
            "a macro left a placeholder here and never patched it");
  }
}

static void add_string_patch(Assembler *assembler, Mark hole) {
  lua_State *L = assembler->result.L;
  const Run *run = assembler->result.run;
  push_patch(assembler, hole);
  if (run->output.cursor.mode == LINES_LUA) {
    push_flattened_lua(L, run->syntax, (Span){lua_tostring(L, -1), lua_rawlen(L, -1)});
    lua_remove(L, -2);
  }
  const Span patch = result_keep_popped(&assembler->result);
  const bool moves_lines = hole.source != NULL && memchr(patch.text, '\n', patch.length) != NULL;
  if (moves_lines)
    await_text(assembler, (Mark){.kind = MARK_GENERATED});
  add_text(assembler, patch);
  if (moves_lines)
    await_text(assembler, hole);
}

// A compiler that skips a branch skips the #line in it too, so the branch's end makes it unknown.
static void follow_directive(Assembler *assembler, const char *after_sign) {
  const char *word = after_sign + strspn(after_sign, " \t");
  const bool closes = strncmp(word, "endif", strlen("endif")) == 0;
  if (strncmp(word, "if", strlen("if")) == 0)
    assembler->open_groups++;
  else if ((closes || strncmp(word, "el", strlen("el")) == 0) && assembler->open_groups == 0)
    assembler->knows_line = false;
  else if (closes)
    assembler->open_groups--;
}

static bool has_line_comment(const char *line, const char *end) {
  for (; line + 1 < end; line++) {
    if (line[0] == '/' && line[1] == '/')
      return true;
  }
  return false;
}

static void follow_lines(Assembler *assembler, Span text) {
  const char *end = text.text + text.length;
  for (const char *line = text.text; line < end;) {
    const char *line_end = skip_line(line, end);
    const char *start = line + strspn(line, " \t");
    const bool is_directive = start < line_end && *start == '#';
    if (is_directive)
      follow_directive(assembler, start + 1);
    if (line_end == end)
      assembler->must_break = is_directive || has_line_comment(line, end);
    line = line_end + 1;
  }
}

// Adds the line ends that an item starts with, which need no directive. Returns the rest.
static Span add_leading_line_ends(Assembler *assembler, Span text) {
  for (; text.length > 0 && text.text[0] == '\n'; text.text++, text.length--) {
    if (result_is_at_line_start(&assembler->result))
      result_leave_blank_line(&assembler->result);
    else
      result_start_line(&assembler->result);
  }
  return text;
}

static void add_item(Assembler *assembler, Span text, Place at) {
  Result *result = &assembler->result;
  if (text.length > 0 && (at == NO_PLACE || count_newlines(text) == text.length)) {
    text = add_leading_line_ends(assembler, text);
    if (text.length == 0)
      return;
  }
  Mark mark = {.kind = MARK_GENERATED};
  Source *source = sources_find(&result->run->sources, at);
  if (source != NULL && writes_directives(assembler))
    mark = (Mark){source, source_line_of(result->L, source, at), .kind = MARK_LINE};
  if (text.text[strspn(text.text, " \t")] == '#')
    assembler->must_break = true;
  await_text(assembler, mark);
  if (begin_text(assembler, true))
    know_line(assembler, mark);
  result_add(result, text);
  follow_lines(assembler, text);
}

static void add_items(Assembler *assembler, Mark hole, const PatchLayout *layout) {
  const size_t last = assembler->stretch.last;
  const Span space = stream_part(assembler, last, hole.offset > last ? hole.offset : last);
  if (assembler->follows_stream && !assembler->is_waiting && hole.source != NULL) {
    Mark written = hole;
    written.line -= (uint32_t)count_newlines(space);
    know_line(assembler, written);
  }
  assembler->follows_stream = false;
  add_tidied_space(assembler, space);
  if (layout->items[0].at == NO_PLACE)
    assembler->must_break = true;
  push_patch(assembler, hole);
  Span rest = result_keep_popped(&assembler->result);
  for (size_t i = 0; i < layout->count && layout->items[i].length <= rest.length; i++) {
    const size_t length = layout->items[i].length;
    add_item(assembler, (Span){rest.text, length}, layout->items[i].at);
    rest = (Span){rest.text + length, rest.length - length};
  }
  await_text(assembler, hole);
  assembler->is_waiting = hole.source != NULL;
}

static void add_patch(Assembler *assembler, size_t position) {
  const Mark hole = assembler->result.run->output.marks.items[position];
  const PatchLayout *layout = layout_of(assembler, hole);
  if (layout != NULL)
    assembler->outdent = layout->outdent;
  if (layout != NULL && layout->count == 0)
    return;
  if (layout != NULL)
    add_items(assembler, hole, layout);
  else
    add_string_patch(assembler, hole);
  begin_stretch(assembler, hole.offset, position + 1, layout != NULL);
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

void assemble_output(lua_State *L, Run *run, const char *generated_name, Span prefix) {
  Output *output = &run->output;
  buffer_terminate(L, &output->text);
  Assembler assembler = {
      .result = {.L = L, .run = run, .generated_name = generated_name, .line = 1},
      .stream =
          output->run.length > 0 ? output->run : (Span){output->text.items, output->text.count},
  };
  size_t offset = 0;
  if (prefix.length == 0) {
    restore_original(run, &assembler.stream);
  } else {
    offset = shebang_length(assembler.stream);
    add_text(&assembler, stream_part(&assembler, 0, offset));
    lua_pushlstring(L, prefix.text, prefix.length);
    add_text(&assembler, result_keep_popped(&assembler.result));
  }
  begin_stretch(&assembler, offset, 0, false);
  for (size_t i = 0; i < output->marks.count; i++) {
    const Mark mark = output->marks.items[i];
    if (mark.offset > offset) {
      add_stream(&assembler, offset, mark.offset);
      offset = mark.offset;
    }
    if (mark.kind == MARK_HOLE)
      add_patch(&assembler, i);
    else
      await_text(&assembler, mark);
  }
  add_stream(&assembler, offset, assembler.stream.length);
}

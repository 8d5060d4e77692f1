// The cursor says which source line the output's last line counts as. A token that belongs on that
// line is simply appended, which is nearly always so. For any other:
//
// - In C, a few line ends are added if that gets there, and otherwise a #line directive.
// - In Lua, line ends are added up to the token's line. The output is never past it, because line
//   ends that are not the source's own are never let in.
//
// C joins a line that ends in a backslash to the next, so nothing may be put between the two.
// Within a directive they are one token. Elsewhere, a macro's two lines are joined here.
#include "emission/emitter.h"

#include "lexers/lua_lines.h"
#include "state/budget.h"
#include "state/diagnostics.h"

#include <lauxlib.h>

enum {
  MAX_PADDING_LINES = 3, // up to this many, blank lines read better than a directive
  BATCH_BYTES = 256,
};

typedef struct Line {
  const Source *source;
  uint32_t number;
} Line;

static Line line_of(lua_State *L, Run *run, Place at) {
  Source *source = sources_find(&run->sources, at);
  // Lua knows one file, so included text counts as the line that includes it.
  while (run->output.cursor.mode == LINES_LUA && source->include_depth > 0) {
    at = source->included_at;
    source = sources_find(&run->sources, at);
  }
  return (Line){source, source_line_of(L, source, at)};
}

static void move_cursor(Cursor *cursor, Line line) {
  const uint32_t *starts = line.source->line_starts.items;
  cursor->source = line.source;
  cursor->line = line.number;
  cursor->line_first = line.source->base + starts[line.number - 1];
  cursor->line_places = starts[line.number] - starts[line.number - 1];
  cursor->drifted = false;
}

static bool is_on_line(const Cursor *cursor, Place at) {
  return at - cursor->line_first < cursor->line_places;
}

static void refuse_large_output(lua_State *L, Run *run) {
  const Token name = run_current_name(run);
  fail_at(L, run, name, "'%s' takes the output over the limit of %d MB", push_token_text(L, name),
          MAX_OUTPUT_BYTES / MEGABYTE);
}

static inline void append(lua_State *L, Run *run, const char *text, size_t length) {
  Output *output = &run->output;
  if (output->text.count + length > MAX_OUTPUT_BYTES)
    refuse_large_output(L, run);
  buffer_append(L, &output->text, text, length);
  size_t last = length;
  while (last > 0 && text[last - 1] != '\n' && byte_class(text[last - 1]) == BYTE_SPACE)
    last--;
  if (last > 0) {
    output->cursor.blank = text[last - 1] == '\n';
    output->cursor.line_start = output->text.count - (length - last);
  }
}

static void note_line_ends(Cursor *cursor, size_t count) {
  if (count == 0)
    return;
  cursor->line += (uint32_t)count;
  cursor->line_places = 0;
  cursor->drifted = true;
  cursor->must_break = false;
}

static void append_lines(lua_State *L, Run *run, Span text) {
  append(L, run, text.text, text.length);
  note_line_ends(&run->output.cursor, count_newlines(text));
}

static void break_line(lua_State *L, Run *run) {
  append_lines(L, run, (Span){"\n", 1});
}

// For a blank line: whether C would join it to the one before.
static bool is_continuation_line(const Run *run) {
  const Output *output = &run->output;
  return run->syntax->language == LANGUAGE_C && output->cursor.line_start > 0 &&
         ends_with_continuation((Span){output->text.items, output->cursor.line_start});
}

static void start_line(lua_State *L, Run *run) {
  if (!run->output.cursor.blank)
    break_line(L, run);
  if (is_continuation_line(run))
    break_line(L, run);
}

void emit_flush(lua_State *L, Run *run) {
  Output *output = &run->output;
  const Span text = output->run;
  if (text.length == 0)
    return;
  output->run.length = 0;
  append(L, run, text.text, text.length);
  const Place end = output->run_at + (Place)text.length;
  if (output->cursor.mode != LINES_FREE && !is_on_line(&output->cursor, end))
    move_cursor(&output->cursor, line_of(L, run, end));
}

// Where a macro's result begins or ends, tokens meet that nobody wrote side by side.
static inline void keep_apart(lua_State *L, Run *run, Span next) {
  const Buffer *text = &run->output.text;
  if (run->input.at_seam && !run->output.cursor.blank && text->count > 0 && next.length > 0 &&
      would_fuse(run->syntax, ARRAY_LAST(*text), next))
    append(L, run, " ", 1);
  run->input.at_seam = run->input.at_seam && next.length == 0;
}

void emit_forget_line(lua_State *L, Run *run) {
  emit_flush(L, run);
  run->output.cursor.source = NULL;
  run->output.cursor.line_places = 0;
}

static void add_mark(lua_State *L, Run *run, Mark mark) {
  // A directive takes room like a few tokens, and a macro can make one for each.
  budget_charge(L, run, sizeof(Mark) / BYTES_PER_TOKEN);
  output_add_mark(L, &run->output, mark);
}

// Marks the start of a line, before any indentation that it already has.
static void mark_line(lua_State *L, Run *run, MarkKind kind, Line line) {
  start_line(L, run);
  const uint32_t offset = (uint32_t)run->output.cursor.line_start;
  add_mark(L, run, (Mark){line.source, line.number, offset, 0, kind});
}

// These may be those of a C macro's call, and a directive inside one is undefined behaviour.
static bool is_in_parentheses(lua_State *L, Run *run) {
  const TokenIndex *index = output_index(L, &run->output, run->syntax);
  return index->entries.count > 0 && ARRAY_LAST(index->entries).open_parentheses > 0;
}

static void pad_to_line(lua_State *L, Run *run, Line line) {
  while (run->output.cursor.line < line.number)
    break_line(L, run);
  if (run->output.cursor.line == line.number)
    move_cursor(&run->output.cursor, line);
}

static void go_to_c_line(lua_State *L, Run *run, Line line) {
  Cursor *cursor = &run->output.cursor;
  const bool ahead = cursor->source == line.source && cursor->line <= line.number;
  if (ahead && (line.number - cursor->line <= MAX_PADDING_LINES || is_in_parentheses(L, run))) {
    pad_to_line(L, run, line);
  } else {
    mark_line(L, run, MARK_LINE, line);
    move_cursor(cursor, line);
  }
}

static void go_to_place(lua_State *L, Run *run, Place at) {
  const Cursor *cursor = &run->output.cursor;
  if (cursor->mode == LINES_FREE || is_on_line(cursor, at))
    return;
  if (cursor->mode == LINES_C)
    go_to_c_line(L, run, line_of(L, run, at));
  else
    pad_to_line(L, run, line_of(L, run, at));
}

// Outputs the blank lines that `text` starts with, so that a directive comes after them.
static size_t emit_leading_lines(lua_State *L, Run *run, Span text, size_t blanks) {
  while (blanks > 0 && text.text[blanks - 1] != '\n')
    blanks--;
  append_lines(L, run, (Span){text.text, blanks});
  return blanks;
}

// The cursor is not on the line of `text`, or there is more to check. Returns the bytes it output.
static size_t prepare_for_source(lua_State *L, Run *run, Span text, Place at) {
  Output *output = &run->output;
  if (output->cursor.mode == LINES_LUA) {
    if (output->cursor.must_break && text.text[0] != '\n')
      break_line(L, run);
    go_to_place(L, run, at);
    return 0;
  }
  size_t blanks = (size_t)(skip_space(text.text) - text.text);
  if (blanks >= text.length) {
    append_lines(L, run, text);
    return text.length;
  }
  const size_t done = emit_leading_lines(L, run, text, blanks);
  if (output->cursor.must_break || text.text[blanks] == '#')
    start_line(L, run);
  go_to_place(L, run, at + (Place)done);
  return done;
}

// Nothing is in the output yet, so the line is the first. That spares finding the file's lines.
static void start_output(lua_State *L, Run *run) {
  if (run->output.cursor.mode == LINES_C)
    add_mark(L, run, (Mark){.source = run->sources.all.items[0], .line = 1, .kind = MARK_LINE});
}

void emit_source(lua_State *L, Run *run, Span text, Place at) {
  Output *output = &run->output;
  if (output->run.length > 0 && output->run_at + output->run.length == at) {
    output->run.length += text.length;
    return;
  }
  emit_flush(L, run);
  keep_apart(L, run, text);
  const Cursor *cursor = &output->cursor;
  size_t done = 0;
  if (at == run->sources.all.items[0]->base && output->text.count + output->marks.count == 0)
    start_output(L, run);
  else if (!is_on_line(cursor, at) || cursor->must_break || *skip_space(text.text) == '#')
    done = prepare_for_source(L, run, text, at);
  if (done < text.length)
    output->cursor.must_break = false;
  output->run = (Span){text.text + done, text.length - done};
  output->run_at = at + (Place)done;
}

static Span token_span(const Token *token) {
  return (Span){token->text, token->length};
}

static bool is_pinned(const Token *token) {
  return (token->flags & TOKEN_PINNED) != 0;
}

// Going back in mid-line is not worth a directive for a macro's own text, nor safe inside a call.
static void go_to_c_token(lua_State *L, Run *run, const Token *token) {
  const Cursor *cursor = &run->output.cursor;
  if (is_on_line(cursor, token->at))
    return;
  const Line line = line_of(L, run, token->at);
  const bool back = cursor->source == line.source && line.number < cursor->line;
  if (back && is_pinned(token) && !cursor->blank && !cursor->drifted)
    return;
  if (back && !cursor->drifted && is_in_parentheses(L, run))
    return;
  go_to_c_line(L, run, line);
}

// If the output ends in a backslash and `space` ends that line, removes both. Returns the rest.
static Span join_lines(Output *output, Span space) {
  const size_t length = output->text.count;
  const char *line_end = memchr(space.text, '\n', space.length);
  if (line_end == NULL || length == 0 || output->text.items[length - 1] != '\\' ||
      (output->marks.count > 0 && ARRAY_LAST(output->marks).offset >= length))
    return space;
  output_truncate(output, length - 1, output->marks.count);
  return (Span){line_end + 1, space.length - (size_t)(line_end + 1 - space.text)};
}

static void emit_c_space(lua_State *L, Run *run, const Token *token) {
  Cursor *cursor = &run->output.cursor;
  Span space = token_span(token);
  if (!is_pinned(token) && is_on_line(cursor, token->at)) {
    append_lines(L, run, space);
    cursor->drifted = false;
    return;
  }
  if (!cursor->must_break) {
    space = join_lines(&run->output, space);
    if (count_newlines(space) > 0 && is_in_parentheses(L, run))
      space = (Span){" ", 1};
  }
  append_lines(L, run, space);
}

static bool may_hold_raw_string(const Token *token) {
  for (size_t i = 1; i < token->length; i++) {
    if (token->text[i] == '"' && token->text[i - 1] == 'R')
      return true;
  }
  return false;
}

// Whether to join the lines within a macro's token, so that no #line is needed after it.
static bool joins_own_lines(lua_State *L, Run *run, const Token *token) {
  if (!is_pinned(token) || !token_has_newline(token) || may_hold_raw_string(token))
    return false;
  return token->kind == TOKEN_STRING || token->kind == TOKEN_CHAR ||
         (token->kind == TOKEN_VERBATIM && is_in_parentheses(L, run));
}

static void append_with_lines_joined(lua_State *L, Run *run, Span text) {
  size_t start = 0;
  for (size_t i = 0; i + 1 < text.length; i++) {
    if (text.text[i] == '\\' && text.text[i + 1] == '\n') {
      append_lines(L, run, (Span){text.text + start, i - start});
      start = i + 2;
    }
  }
  append_lines(L, run, (Span){text.text + start, text.length - start});
}

static bool runs_to_line_end(const Run *run, const Token *token) {
  if (token->kind != TOKEN_COMMENT || token->length < 2)
    return token->kind == TOKEN_DIRECTIVE;
  if (run->syntax->language == LANGUAGE_C)
    return token->text[1] == '/';
  return lua_long_bracket_length(token->text + 2) == 0;
}

// For C, and for Lua that need not keep its lines.
static void emit_with_line_ends(lua_State *L, Run *run, const Token *token) {
  Cursor *cursor = &run->output.cursor;
  if (token->kind == TOKEN_SPACE && cursor->mode == LINES_C) {
    emit_c_space(L, run, token);
    return;
  }
  const bool is_directive = token->text[0] == '#' && run->syntax->language == LANGUAGE_C;
  if (is_directive || (cursor->must_break && token->kind != TOKEN_SPACE))
    start_line(L, run);
  if (cursor->mode == LINES_C && token->kind != TOKEN_COMMENT)
    go_to_c_token(L, run, token);
  if (cursor->mode == LINES_C && joins_own_lines(L, run, token))
    append_with_lines_joined(L, run, token_span(token));
  else
    append_lines(L, run, token_span(token));
  if (runs_to_line_end(run, token))
    cursor->must_break = !ends_with_continuation(token_span(token));
}

// Whether the token is still what the source has at its place, on the output's current line.
static bool keeps_its_lines(Run *run, const Token *token) {
  const Source *source = run->sources.all.items[0];
  const size_t offset = token->at - source->base;
  return !is_pinned(token) && is_on_line(&run->output.cursor, token->at) &&
         offset + token->length <= source->text.count &&
         memcmp(source->text.items + offset, token->text, token->length) == 0;
}

static void emit_within_lua_lines(lua_State *L, Run *run, const Token *token) {
  if (run->output.cursor.must_break)
    break_line(L, run);
  if (token->kind != TOKEN_SPACE)
    go_to_place(L, run, token->at);
  const bool may_end_in_comment = token->kind == TOKEN_COMMENT || token->kind >= TOKEN_VERBATIM;
  if (token->kind == TOKEN_OPERATOR || (!may_end_in_comment && !token_has_newline(token))) {
    append_lines(L, run, token_span(token));
  } else if (!may_end_in_comment && keeps_its_lines(run, token)) {
    append_lines(L, run, token_span(token));
    go_to_place(L, run, token->at + token->length);
  } else {
    const Span code = {arena_copy(L, &run->arena, token->text, token->length), token->length};
    push_flattened_lua(L, run->syntax, code);
    append(L, run, lua_tostring(L, -1), lua_rawlen(L, -1));
    lua_pop(L, 1);
  }
}

static void emit_hole(lua_State *L, Run *run, const Token *token) {
  Output *output = &run->output;
  if (output->cursor.must_break)
    start_line(L, run);
  const bool is_joined = output->cursor.blank && is_continuation_line(run);
  if (!is_joined)
    go_to_place(L, run, token->at);
  const bool keeps_line = output->cursor.mode == LINES_C && !is_joined;
  const Source *source = keeps_line ? output->cursor.source : NULL;
  const uint32_t offset = (uint32_t)output->text.count;
  add_mark(L, run, (Mark){source, output->cursor.line, offset, (int)token->detail, MARK_HOLE});
  output->cursor.blank = false;
}

static void emit_generated(lua_State *L, Run *run, const Token *token) {
  start_line(L, run);
  if (run->output.cursor.mode == LINES_C)
    mark_line(L, run, MARK_GENERATED, (Line){NULL, 0});
  append_lines(L, run, token_span(token));
  start_line(L, run);
  emit_forget_line(L, run);
}

// The length of the first line with its end, and with any lines that are joined to it.
static uint32_t logical_line_length(Span text) {
  size_t length = 0;
  do {
    const char *newline = memchr(text.text + length, '\n', text.length - length);
    length = newline != NULL ? (size_t)(newline + 1 - text.text) : text.length;
  } while (length < text.length && ends_with_continuation((Span){text.text, length}));
  return (uint32_t)length;
}

static void emit_each_line(lua_State *L, Run *run, Token line) {
  const char *end = line.text + line.length;
  for (; line.text < end; line.text += line.length) {
    line.length = logical_line_length((Span){line.text, (size_t)(end - line.text)});
    if (line.text[0] == '\n')
      break_line(L, run);
    else
      emit_with_line_ends(L, run, &line);
  }
}

// Most tokens of most expansions: short, on the right line, and with no line end in them.
static inline bool needs_no_care(const Cursor *cursor, const Token *token, Place at) {
  const bool simple = token->kind == TOKEN_OPERATOR || token->kind == TOKEN_NAME ||
                      token->kind == TOKEN_NUMBER || token->kind == TOKEN_KEYWORD ||
                      token->kind == TOKEN_SPACE;
  return simple && (is_on_line(cursor, at) || cursor->mode == LINES_FREE) &&
         (token->flags & TOKEN_HIDDEN) == 0 && !token_has_newline(token);
}

void emit_plain_tokens(lua_State *L, Run *run, Frame *frame) {
  emit_flush(L, run);
  const Cursor cursor = run->output.cursor;
  char batch[BATCH_BYTES];
  size_t length = 0;
  const size_t first = frame->position;
  size_t position = first;
  for (; position < frame->size && !cursor.must_break; position++) {
    const Token *token = &frame->tokens[position];
    if (!needs_no_care(&cursor, token, frame->pin != NO_PLACE ? frame->pin : token->at) ||
        syntax_watches(run->syntax, token) || token->length > sizeof batch - length)
      break;
    for (size_t i = 0; i < token->length; i++)
      batch[length++] = token->text[i];
  }
  frame->position = position;
  if (length > 0)
    keep_apart(L, run, token_span(&frame->tokens[first]));
  append(L, run, batch, length);
}

void emit_token(lua_State *L, Run *run, const Token *token) {
  if ((token->flags & TOKEN_DIRECT) != 0 && emit_copies_runs(run, token->at)) {
    emit_source(L, run, token_span(token), token->at);
    return;
  }
  if ((token->flags & TOKEN_HIDDEN) != 0)
    return;
  if (run->output.run.length > 0)
    emit_flush(L, run);
  keep_apart(L, run, token_span(token));
  if (!run->output.cursor.must_break && needs_no_care(&run->output.cursor, token, token->at))
    append(L, run, token->text, token->length);
  else if (token->kind == TOKEN_MARKER)
    emit_hole(L, run, token);
  else if (run->output.cursor.mode == LINES_LUA)
    emit_within_lua_lines(L, run, token);
  else if (token->kind == TOKEN_GENERATED)
    emit_generated(L, run, token);
  else if (token->kind == TOKEN_VERBATIM && token->detail != 0)
    emit_each_line(L, run, *token);
  else
    emit_with_line_ends(L, run, token);
}

void emit_cut_after_hole(Run *run, size_t position) {
  Output *output = &run->output;
  const Mark hole = output->marks.items[position];
  output_truncate(output, hole.offset, position + 1);
  output->cursor = (Cursor){.mode = output->cursor.mode, .source = hole.source, .line = hole.line};
}

void emit_last_lines(lua_State *L, Run *run) {
  const Output *output = &run->output;
  const Source *source = run->sources.all.items[0];
  if (output->text.count == 0 && output->run.length == source->text.count)
    return; // the file is one run, which need never be copied
  emit_flush(L, run);
  if (output->cursor.mode == LINES_LUA)
    go_to_place(L, run, source->base + (Place)source->text.count);
}

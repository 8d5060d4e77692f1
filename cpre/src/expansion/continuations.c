#include "expansion/continuations.h"

#include "expansion/reading.h"
#include "state/budget.h"

#include <lauxlib.h>

typedef struct LineEnds {
  bool joined; // there is one with a backslash before it
  bool real;   // there is one without
} LineEnds;

static LineEnds find_line_ends(char byte_before, const Token *token) {
  LineEnds found = {false, false};
  for (size_t i = 0; i < token->length && !found.real; i++) {
    if (token->text[i] == '\n' && byte_before == '\\')
      found.joined = true;
    else if (token->text[i] == '\n')
      found.real = token->kind != TOKEN_COMMENT; // a directive goes on over a comment's lines
    if (token->text[i] != '\r')
      byte_before = token->text[i];
  }
  return found;
}

static bool asks_for_more(Span text) {
  return text.text[text.length - 1] == '\\' || ends_with_continuation(text);
}

// For a result such as {"#define ", name, " \\\n", body}, whose first item is no whole directive.
static bool is_continued_later(const Frame *frame, const Token *start) {
  if (frame->text != NULL || (start->kind == TOKEN_DIRECTIVE && start->detail == 0))
    return false;
  char byte_before = start->text[start->length - 1];
  for (size_t i = frame->position; i < frame->size; i++) {
    const Token *token = &frame->tokens[i];
    if (token->length == 0 || token->text[0] == '#')
      return false;
    const LineEnds ends = find_line_ends(byte_before, token);
    if (ends.joined || ends.real)
      return ends.joined;
    byte_before = token->text[token->length - 1];
  }
  return false;
}

static Span text_so_far(luaL_Buffer *directive) {
  return (Span){luaL_buffaddr(directive), luaL_bufflen(directive)};
}

// Returns whether the directive's last line is still open.
static bool add_next_token(lua_State *L, Run *run, luaL_Buffer *directive) {
  const Span text = text_so_far(directive);
  Token token;
  if (input_peek(L, &run->input, 1, true, &token) == 0 || token.kind == TOKEN_MARKER ||
      (token.flags & TOKEN_HIDDEN) != 0)
    return false;
  const bool ends = find_line_ends(text.text[text.length - 1], &token).real;
  if (ends && token.kind == TOKEN_SPACE)
    return false;
  read_token(L, run, &token);
  budget_charge(L, run, token.length / BYTES_PER_TOKEN);
  luaL_addlstring(directive, token.text, token.length);
  return !ends;
}

Token read_continued_directive(lua_State *L, Run *run, Token start) {
  const size_t result = run->input.frames.count - 1;
  if (!asks_for_more((Span){start.text, start.length}) &&
      !is_continued_later(&run->input.frames.items[result], &start))
    return start;
  luaL_Buffer directive;
  luaL_buffinit(L, &directive);
  luaL_addlstring(&directive, start.text, start.length);
  bool is_open = true;
  const Frame *frame = &run->input.frames.items[result];
  while (is_open && frame->position < frame->size)
    is_open = add_next_token(L, run, &directive);
  // The directive ends with the result, unless a backslash there takes in the text that follows.
  is_open = is_open && asks_for_more(text_so_far(&directive));
  while (is_open)
    is_open = add_next_token(L, run, &directive);
  const Span text = text_so_far(&directive);
  start.text = arena_copy(L, &run->arena, text.text, text.length);
  start.length = (uint32_t)text.length;
  start.kind = TOKEN_DIRECTIVE;
  luaL_pushresult(&directive);
  lua_pop(L, 1);
  return start;
}

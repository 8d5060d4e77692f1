#include "state/input.h"

#include <stdlib.h>

static void push_frame(lua_State *L, Input *input, Frame frame) {
  ARRAY_PUSH(L, input->frames, frame);
  input->pushes++;
  input->at_seam = true;
}

void input_push_tokens(lua_State *L, Input *input, const Token *tokens, size_t count, Place pin,
                       const Expansion *origin) {
  push_frame(L, input, (Frame){.tokens = tokens, .size = count, .pin = pin, .origin = origin});
}

void input_push_text(lua_State *L, Input *input, Span text, Place pin, const Expansion *origin) {
  push_frame(L, input,
             (Frame){.text = text.text, .size = text.length, .pin = pin, .origin = origin});
}

void input_push_source(lua_State *L, Input *input, Source *source, const Expansion *origin) {
  input_push_text(L, input, source_span(source), NO_PLACE, origin);
  ARRAY_LAST(input->frames).source = source;
}

void input_unread(lua_State *L, Input *input, Arena *arena, Token token) {
  Token *copy = arena_allocate(L, arena, sizeof(Token));
  *copy = token;
  copy->flags &= (uint8_t)~TOKEN_DIRECT;
  input_push_tokens(L, input, copy, 1, NO_PLACE, input->last_read_origin);
}

void input_drop_frames(Input *input, size_t kept) {
  while (input->frames.count > kept) {
    TokenIndex *history = input->frames.items[--input->frames.count].history;
    if (history != NULL) {
      free(history->entries.items);
      free(history);
    }
  }
  input->at_seam = true;
  if (input->last_read_depth > kept)
    input->last_read_depth = 0;
}

void input_free(Input *input) {
  input_drop_frames(input, 0);
  free(input->frames.items);
}

static Span frame_text(const Frame *frame) {
  return (Span){frame->text, frame->size};
}

// The token at `*position`, which is moved past it.
static inline Token frame_next(const Frame *frame, const Syntax *syntax, size_t *position) {
  Token token;
  if (frame->text == NULL) {
    token = frame->tokens[(*position)++];
  } else {
    token = lex_token(syntax, frame_text(frame), *position);
    if (frame->source != NULL) {
      token.at = frame->source->base + (Place)*position;
      token.flags |= TOKEN_DIRECT;
    }
    *position += token.length;
  }
  if (frame->pin != NO_PLACE) {
    token.at = frame->pin;
    token.flags |= TOKEN_PINNED;
  }
  return token;
}

bool input_take(Input *input, Token *token) {
  Frame *frame = input_current_frame(input);
  if (frame == NULL) {
    input->ran_out = input->floor == 0;
    return false;
  }
  frame->previous = frame->position;
  *token = frame_next(frame, input->syntax, &frame->position);
  input->last_read_depth = input->frames.count;
  input->last_read_origin = frame->origin;
  return true;
}

// The last lookahead if it stopped short of the token wanted, and otherwise a new one.
static Lookahead *resume_lookahead(Input *input, lua_Integer steps, bool blanks_too) {
  Lookahead *ahead = &input->lookahead;
  const size_t depth = input->frames.count;
  const size_t position = ARRAY_LAST(input->frames).position;
  const bool valid =
      ahead->pushes == input->pushes && ahead->depth == depth && ahead->top_position == position;
  if (!valid || (blanks_too ? ahead->tokens : ahead->solid_tokens) >= steps)
    *ahead = (Lookahead){input->pushes, depth, position, depth - 1, position, 0, 0};
  return ahead;
}

static lua_Integer peek_ahead(Input *input, lua_Integer steps, bool blanks_too, Token *token) {
  Lookahead *ahead = resume_lookahead(input, steps, blanks_too);
  for (;;) {
    const Frame *frame = &input->frames.items[ahead->frame];
    if (ahead->position == frame->size) {
      if (ahead->frame == input->floor)
        return 0;
      ahead->position = input->frames.items[--ahead->frame].position;
      continue;
    }
    size_t after = ahead->position;
    *token = frame_next(frame, input->syntax, &after);
    const lua_Integer solid_tokens = ahead->solid_tokens + !token_is_blank(token);
    // Stopping before the token lets the same peek be repeated cheaply.
    if ((blanks_too ? ahead->tokens + 1 : solid_tokens) == steps)
      return ahead->tokens + 1;
    ahead->position = after;
    ahead->tokens++;
    ahead->solid_tokens = solid_tokens;
  }
}

static size_t peek_back_in_tokens(const Frame *frame, size_t steps, bool blanks_too, Token *token) {
  for (size_t position = frame->previous; position-- > 0;) {
    *token = frame->tokens[position];
    if ((blanks_too || !token_is_blank(token)) && --steps == 0)
      return frame->previous - position;
  }
  return 0;
}

static TokenIndex *history_until(lua_State *L, const Input *input, Frame *frame, size_t end) {
  if (frame->history == NULL)
    frame->history = memory_new(L, sizeof(TokenIndex));
  token_index_extend(L, frame->history, input->syntax, frame_text(frame), end);
  return frame->history;
}

static size_t peek_back(lua_State *L, Input *input, size_t steps, bool blanks_too, Token *token) {
  if (input->last_read_depth == 0)
    return 0;
  Frame *frame = &input->frames.items[input->last_read_depth - 1];
  if (frame->text == NULL)
    return peek_back_in_tokens(frame, steps, blanks_too, token);
  const TokenIndex *history = history_until(L, input, frame, frame->previous);
  const size_t position = token_index_count_back(history, steps, blanks_too);
  if (position == 0)
    return 0;
  *token = token_index_get(history, frame->text, position);
  return history->entries.count + 1 - position;
}

lua_Integer input_peek(lua_State *L, Input *input, lua_Integer steps, bool blanks_too,
                       Token *token) {
  if (steps > 0)
    return peek_ahead(input, steps, blanks_too, token);
  if (steps == 0 || steps < -(lua_Integer)INT32_MAX)
    return 0;
  return -(lua_Integer)peek_back(L, input, (size_t)-steps, blanks_too, token);
}

Token input_last_from_file(const Input *input) {
  const Frame *frame = &ARRAY_LAST(input->frames);
  while (frame > input->frames.items && (frame->source == NULL || frame->position == 0))
    frame--;
  Token token =
      make_token(TOKEN_VERBATIM, frame->text + frame->previous, frame->text + frame->position);
  token.at = frame->source->base + (Place)frame->previous;
  return token;
}

// Looking back must not lex these bytes: they are in another language.
static void skip_in_text(lua_State *L, Input *input, Frame *frame, size_t length) {
  TokenIndex *history = history_until(L, input, frame, frame->position);
  token_index_add(L, history, TOKEN_VERBATIM, frame->text, frame->position + length);
  frame->previous = frame->position;
  frame->position += length;
  input->last_read_depth = input->frames.count;
  input->last_read_origin = frame->origin;
}

void input_skip_bytes(lua_State *L, Input *input, Arena *arena, size_t length) {
  for (Frame *frame; length > 0 && (frame = input_current_frame(input)) != NULL;) {
    if (frame->text != NULL) {
      const size_t left = frame->size - frame->position;
      skip_in_text(L, input, frame, length < left ? length : left);
      return;
    }
    const Token token = frame_next(frame, input->syntax, &frame->position);
    if (token.length > length) {
      const size_t rest = token.length - length;
      const Span text = {arena_copy(L, arena, token.text + length, rest), rest};
      input_push_text(L, input, text, token.at, frame->origin);
      return;
    }
    length -= token.length;
  }
}

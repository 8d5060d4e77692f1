// Pending input: a stack of frames with the file at the bottom. A macro's result is pushed as a new
// frame, so an expansion costs its own length and never moves what follows it.
#ifndef LUAM_INPUT_H
#define LUAM_INPUT_H

#include "base/source.h"
#include "lexers/token_index.h"

// One use of a macro. The chain of these explains an error and bounds the depth of expansion.
typedef struct Expansion {
  const struct Expansion *parent; // the one whose result held this macro's name
  Token name;
  Place defined_at;
  uint32_t depth;
} Expansion;

// Either an array of tokens, or a text that is lexed as it is read.
typedef struct Frame {
  const Token *tokens;
  const char *text;
  size_t size;     // in tokens or in bytes, as are the next two
  size_t position; // of the next token
  size_t previous; // of the one last read
  Source *source;  // for the text of a file
  Place pin;       // unless NO_PLACE, the place that all its tokens take
  const Expansion *origin;
  TokenIndex *history; // for a text that a macro has looked back in
} Frame;

// Where the last forward peek ended, so that peeking further and further is not quadratic.
typedef struct Lookahead {
  size_t pushes, depth, top_position; // valid while the stack still has these
  size_t frame, position;
  lua_Integer tokens, solid_tokens;
} Lookahead;

typedef struct Input {
  const Syntax *syntax;
  ARRAY(Frame) frames;
  size_t floor; // a nested expansion cannot read the frames below this one
  size_t pushes;
  size_t last_read_depth; // how many frames there were when the last token was read; 0 if unknown
  const Expansion *last_read_origin;
  Lookahead lookahead;
  bool at_seam; // a frame has begun or ended since the last token was output
  bool ran_out; // something wanted more than there is: at the prompt, more can be typed
} Input;

// The memory of tokens and text must last until the frame is read: the run's arena does.
void input_push_tokens(lua_State *L, Input *input, const Token *tokens, size_t count, Place pin,
                       const Expansion *origin);
void input_push_text(lua_State *L, Input *input, Span text, Place pin, const Expansion *origin);
void input_push_source(lua_State *L, Input *input, Source *source, const Expansion *origin);
void input_unread(lua_State *L, Input *input, Arena *arena, Token token);
void input_drop_frames(Input *input, size_t kept);
void input_free(Input *input);

// The frame that the next token comes from, or NULL at the end. Drops the exhausted ones above it.
static inline Frame *input_current_frame(Input *input) {
  for (;;) {
    Frame *top = &ARRAY_LAST(input->frames);
    if (top->position < top->size)
      return top;
    if (input->frames.count - 1 == input->floor)
      return NULL;
    input_drop_frames(input, input->frames.count - 1);
  }
}

// Returns false at the end of the input. The token may be TOKEN_UNCLOSED.
bool input_take(Input *input, Token *token);

// Finds the token `steps` ahead, or behind if negative. Returns its distance counting blanks, or 0.
lua_Integer input_peek(lua_State *L, Input *input, lua_Integer steps, bool blanks_too,
                       Token *token);

// The token last read from a file, as opposed to from a macro's result.
Token input_last_from_file(const Input *input);

// Consumes bytes of the current frame, whatever tokens they make.
void input_skip_bytes(lua_State *L, Input *input, Arena *arena, size_t length);

#endif

// Looking back. The fast path makes no tokens, so there is no record of the ones it passed. When a
// macro does look back, at its input or at the output, the text is lexed again, once, into an
// index.
#ifndef LUAM_TOKEN_INDEX_H
#define LUAM_TOKEN_INDEX_H

#include "lexers/lexer.h"

typedef struct IndexEntry {
  uint32_t start;
  uint32_t last_solid; // how many entries there are up to the last one, this too, that is not blank
  uint16_t open_parentheses; // after this token
  uint8_t kind;
} IndexEntry;

typedef struct TokenIndex {
  ARRAY(IndexEntry) entries;
  size_t end; // the offset after the last entry
} TokenIndex;

// Adds the tokens of `text` that start before `end`.
void token_index_extend(lua_State *L, TokenIndex *index, const Syntax *syntax, Span text,
                        size_t end);
// Adds the bytes up to `end` as one token, without lexing them.
void token_index_add(lua_State *L, TokenIndex *index, TokenKind kind, const char *text, size_t end);
void token_index_truncate(TokenIndex *index, size_t end);

// Positions count from 1, and 0 means that there is no such token.
size_t token_index_count_back(const TokenIndex *index, size_t steps, bool blanks_too);
size_t token_index_first_solid_from(const TokenIndex *index, size_t offset);
Token token_index_get(const TokenIndex *index, const char *text, size_t position);

#endif

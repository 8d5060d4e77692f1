#include "lexers/token_index.h"

static uint16_t parentheses_after(uint16_t open, TokenKind kind, char first_byte) {
  // The count serves to keep #line out of a call. Past a directive of the user's that no longer
  // helps, and the parentheses of #if branches need not balance.
  if (kind == TOKEN_DIRECTIVE)
    return 0;
  if (kind == TOKEN_OPERATOR && first_byte == '(' && open < UINT16_MAX)
    return open + 1;
  if (kind == TOKEN_OPERATOR && first_byte == ')' && open > 0)
    return open - 1;
  return open;
}

void token_index_add(lua_State *L, TokenIndex *index, TokenKind kind, const char *text,
                     size_t end) {
  IndexEntry entry = {0};
  if (index->entries.count > 0)
    entry = ARRAY_LAST(index->entries);
  entry.start = (uint32_t)index->end;
  entry.kind = (uint8_t)kind;
  entry.open_parentheses = parentheses_after(entry.open_parentheses, kind, text[entry.start]);
  if (kind > TOKEN_COMMENT)
    entry.last_solid = (uint32_t)index->entries.count + 1;
  ARRAY_PUSH(L, index->entries, entry);
  index->end = end;
}

void token_index_extend(lua_State *L, TokenIndex *index, const Syntax *syntax, Span text,
                        size_t end) {
  while (index->end < end) {
    const Token token = lex_token(syntax, text, index->end);
    const size_t after = index->end + token.length;
    token_index_add(L, index, token.kind, text.text, after < end ? after : end);
  }
}

void token_index_truncate(TokenIndex *index, size_t end) {
  while (index->end > end)
    index->end = index->entries.items[--index->entries.count].start;
}

size_t token_index_count_back(const TokenIndex *index, size_t steps, bool blanks_too) {
  size_t position = index->entries.count + 1;
  if (blanks_too)
    return steps < position ? position - steps : 0;
  for (; steps > 0; steps--) {
    if (position <= 1)
      return 0;
    position = index->entries.items[position - 2].last_solid;
  }
  return position;
}

size_t token_index_first_solid_from(const TokenIndex *index, size_t offset) {
  size_t low = 0;
  size_t high = index->entries.count;
  while (low < high) {
    const size_t middle = low + (high - low) / 2;
    if (index->entries.items[middle].start < offset)
      low = middle + 1;
    else
      high = middle;
  }
  while (low < index->entries.count && index->entries.items[low].kind <= TOKEN_COMMENT)
    low++;
  return low < index->entries.count ? low + 1 : 0;
}

Token token_index_get(const TokenIndex *index, const char *text, size_t position) {
  const IndexEntry *entry = &index->entries.items[position - 1];
  const size_t end = position < index->entries.count ? entry[1].start : index->end;
  return make_token(entry->kind, text + entry->start, text + end);
}

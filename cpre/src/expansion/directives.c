#include "expansion/directives.h"

#include "emission/emitter.h"
#include "state/branches.h"

#include <stdlib.h>

// Reads the tokens inside a directive.
typedef struct Words {
  const Syntax *syntax;
  const char *next, *end;
} Words;

// At the end, a token of no length.
static Token next_word(Words *words) {
  while (words->next < words->end) {
    const Token token = lex_c_token(words->syntax, words->next, words->next, words->end);
    words->next += token.length;
    if (!token_is_blank(&token) && !token_is_operator(&token, '\\') && words->next <= words->end)
      return token;
  }
  return make_token(TOKEN_SPACE, words->end, words->end);
}

static bool rest_is_zero(Words *words) {
  Token token = next_word(words);
  const bool parenthesized = token_is_operator(&token, '(');
  if (parenthesized)
    token = next_word(words);
  if (!token_has_text(&token, "0"))
    return false;
  if (parenthesized)
    next_word(words);
  return next_word(words).length == 0;
}

static void begin_branch(lua_State *L, Run *run, const Token *directive, bool zero) {
  Conditions *conditions = &run->conditions;
  ARRAY_PUSH(L, conditions->directive_starts, conditions->texts.count);
  buffer_append(L, &conditions->texts, directive->text, directive->length);
  if (zero && conditions->disabled_depth == 0) {
    conditions->disabled_depth = conditions->groups.count;
    conditions->disabled_from = output_length(&run->output);
  }
}

static void end_branch(lua_State *L, Run *run, const Token *directive) {
  Conditions *conditions = &run->conditions;
  if (conditions->disabled_depth == conditions->groups.count) {
    conditions->disabled_depth = 0;
    const size_t end = output_length(&run->output) - directive->length;
    ARRAY_PUSH(L, run->output.disabled, ((Range){conditions->disabled_from, end}));
  }
  // A compiler that skips the branch skips the #line directives in it too.
  if (run->output.cursor.mode == LINES_C &&
      run->output.marks.count > ARRAY_LAST(conditions->groups).marks_before)
    emit_forget_line(L, run);
}

static void begin_group(lua_State *L, Run *run) {
  Conditions *conditions = &run->conditions;
  const Group group = {++conditions->last_id, conditions->directive_starts.count,
                       run->output.marks.count};
  ARRAY_RESERVE(L, conditions->groups, 1);
  branches_begin(L, &run->blocks);
  conditions->groups.items[conditions->groups.count++] = group;
}

static void end_group(lua_State *L, Run *run, const Token *directive) {
  Conditions *conditions = &run->conditions;
  end_branch(L, run, directive);
  branches_end(L, &run->blocks);
  const size_t first = conditions->groups.items[--conditions->groups.count].first_directive;
  if (first < conditions->directive_starts.count)
    conditions->texts.count = conditions->directive_starts.items[first];
  conditions->directive_starts.count = first;
}

static void renumber(lua_State *L, Run *run, const Token *directive, Token number, Token name) {
  if ((directive->flags & TOKEN_DIRECT) == 0 || number.kind != TOKEN_NUMBER ||
      run->conditions.disabled_depth != 0)
    return;
  Source *source = sources_find(&run->sources, directive->at);
  Renumbering renumbering = {
      directive->at + directive->length, strtoul(number.text, NULL, 10), {name.text, name.length}};
  if (name.kind != TOKEN_STRING)
    renumbering.quoted_name = source->renumberings.count > 0
                                  ? ARRAY_LAST(source->renumberings).quoted_name
                                  : (Span){NULL, 0};
  ARRAY_PUSH(L, source->renumberings, renumbering);
}

static bool starts_with(const Token *word, const char *prefix) {
  return word->length >= strlen(prefix) && memcmp(word->text, prefix, strlen(prefix)) == 0;
}

void follow_directive(lua_State *L, Run *run, const Token *directive) {
  const size_t sign_length = directive->text[0] == '%' && directive->length > 1 ? 2 : 1;
  Words words = {run->syntax, directive->text + sign_length, directive->text + directive->length};
  const Token word = next_word(&words);
  const bool in_group = run->conditions.groups.count > 0;
  if (token_has_text(&word, "if") || token_has_text(&word, "ifdef") ||
      token_has_text(&word, "ifndef")) {
    begin_group(L, run);
    begin_branch(L, run, directive, rest_is_zero(&words));
  } else if (in_group && (token_has_text(&word, "else") || starts_with(&word, "elif"))) {
    end_branch(L, run, directive);
    branches_next(L, &run->blocks);
    begin_branch(L, run, directive, rest_is_zero(&words));
  } else if (in_group && token_has_text(&word, "endif")) {
    end_group(L, run, directive);
  } else if (word.kind == TOKEN_NUMBER || token_has_text(&word, "line")) {
    const Token number = word.kind == TOKEN_NUMBER ? word : next_word(&words);
    renumber(L, run, directive, number, next_word(&words));
  }
}

#include "expansion/text_macros.h"

#include "expansion/reading.h"
#include "expansion/token_tables.h"
#include "state/budget.h"
#include "state/diagnostics.h"

#include <lauxlib.h>

static const char VARIADIC_NAME[] = "__VA_ARGS__";

static void collect(lua_State *L, Run *run, Token token) {
  token.flags &= (uint8_t)~TOKEN_DIRECT;
  ARRAY_PUSH(L, run->scratch, token);
  if (run->scratch.count > MAX_TOKENS_PER_USE)
    budget_charge(L, run, run->scratch.count);
}

static void refuse_unclosed(lua_State *L, Run *run, Token opener) {
  fail_at(L, run, opener, "this '(' after '%s' is never closed",
          push_token_text(L, run->calling->name));
}

// Only ( ) and { } keep a comma inside an argument, as in Getter.list.
typedef struct Nesting {
  size_t parentheses, braces;
} Nesting;

// Returns true for the parenthesis that ends the list.
static bool follow_nesting(Nesting *nesting, const Token *token) {
  if (token->kind != TOKEN_OPERATOR || token->length != 1)
    return false;
  if (token->text[0] == ')')
    return nesting->parentheses-- == 0;
  nesting->parentheses += token->text[0] == '(';
  nesting->braces += token->text[0] == '{';
  nesting->braces -= token->text[0] == '}' && nesting->braces > 0;
  return false;
}

static Token read_opening_parenthesis(lua_State *L, Run *run) {
  Token opener;
  if (!read_solid_token(L, run, &opener) || !token_is_operator(&opener, '(')) {
    const char *name = push_token_text(L, run->calling->name);
    fail_at(L, run, run->calling->name, "macro '%s' needs its arguments: write %s(...)", name,
            name);
  }
  return opener;
}

Arguments read_arguments(lua_State *L, Run *run, size_t most) {
  const Token opener = read_opening_parenthesis(L, run);
  const size_t first = run->scratch.count;
  run->argument_ends.count = 0;
  Nesting nesting = {0};
  size_t tokens_read = 0;
  for (Token token;; tokens_read++) {
    if (!read_token(L, run, &token))
      refuse_unclosed(L, run, opener);
    if (follow_nesting(&nesting, &token))
      break;
    if (token_is_operator(&token, ',') && nesting.parentheses + nesting.braces == 0 &&
        run->argument_ends.count + 1 < most)
      ARRAY_PUSH(L, run->argument_ends, run->scratch.count - first);
    else if (tokens_read > 0 || token.kind != TOKEN_SPACE)
      collect(L, run, token);
  }
  if (tokens_read > 0)
    ARRAY_PUSH(L, run->argument_ends, run->scratch.count - first);
  const size_t count = run->argument_ends.count;
  size_t *ends = arena_allocate(L, &run->arena, (count + 1) * sizeof(size_t));
  for (size_t i = 0; i < count; i++)
    ends[i] = run->argument_ends.items[i];
  ends[count] = run->scratch.count - first; // an empty one, for a "..." that is given nothing
  budget_charge(L, run, tokens_read);
  return (Arguments){keep_collected(L, run, first), ends, count};
}

static size_t argument_start(const Arguments *arguments, size_t position) {
  return position == 0 ? 0 : arguments->ends[position - 1];
}

// Adds a space first if the two sides of a parameter's edge would otherwise read as one token.
static Token *add_at_edge(const Run *run, const Token *result, Token *next, const Token *token) {
  const Token *before = next > result ? next - 1 : NULL;
  if (before != NULL && before->length > 0 && token->length > 0 &&
      would_fuse(run->syntax, before->text[before->length - 1], (Span){token->text, token->length}))
    *next++ = (Token){" ", 1, before->at, 0, TOKEN_SPACE, TOKEN_PINNED};
  *next = *token;
  return next + 1;
}

// Returns how many tokens it puts in `result`.
static size_t fill_in(const Run *run, Token *result, const Token *body, size_t length,
                      const Arguments *arguments) {
  Token *next = result;
  for (size_t i = 0; i < length; i++) {
    if (body[i].kind == TOKEN_PARAMETER) {
      const Token *token = arguments->tokens + argument_start(arguments, body[i].detail);
      const Token *end = arguments->tokens + arguments->ends[body[i].detail];
      if (token < end)
        next = add_at_edge(run, result, next, token++);
      while (token < end)
        *next++ = *token++;
      continue;
    }
    if (i > 0 && body[i - 1].kind == TOKEN_PARAMETER)
      next = add_at_edge(run, result, next, &body[i]);
    else
      *next++ = body[i];
    next[-1].at = run->calling->name.at;
    next[-1].flags |= TOKEN_PINNED;
  }
  return (size_t)(next - result);
}

static bool is_blank_argument(const Arguments *arguments, size_t position) {
  for (size_t i = argument_start(arguments, position); i < arguments->ends[position]; i++) {
    if (!token_is_blank(&arguments->tokens[i]))
      return false;
  }
  return true;
}

// Copies `body` with each __VA_OPT__(text) replaced by that text if `keep`, or else by nothing.
static const Token *resolve_optional_text(lua_State *L, Run *run, const Token *body, size_t *length,
                                          bool keep) {
  const size_t first = run->scratch.count;
  for (size_t i = 0; i < *length; i++) {
    if (!token_has_text(&body[i], "__VA_OPT__")) {
      collect(L, run, body[i]);
      continue;
    }
    do
      i++;
    while (i < *length && token_is_blank(&body[i]));
    const bool opens = i < *length && token_is_operator(&body[i], '(');
    Nesting nesting = {0};
    for (i++; i < *length && !follow_nesting(&nesting, &body[i]); i++) {
      if (keep)
        collect(L, run, body[i]);
    }
    if (!opens || i >= *length)
      fail_at(L, run, run->calling->name, "macro '%s' has a __VA_OPT__ without '(' and ')'",
              push_token_text(L, run->calling->name));
  }
  *length = run->scratch.count - first;
  return keep_collected(L, run, first);
}

static void check_argument_count(lua_State *L, Run *run, Parameters parameters, size_t given) {
  const size_t needed = parameters.count - parameters.variadic;
  if (given < needed || given > parameters.count)
    fail_at(L, run, run->calling->name, "macro '%s' takes %s%I argument%s, but is given %I",
            push_token_text(L, run->calling->name), parameters.variadic ? "at least " : "",
            (lua_Integer)needed, needed == 1 ? "" : "s", (lua_Integer)given);
}

void substitute_arguments(lua_State *L, Run *run, const Token *body, size_t length,
                          Parameters parameters) {
  const Arguments arguments =
      read_arguments(L, run, parameters.variadic ? parameters.count : SIZE_MAX);
  check_argument_count(L, run, parameters, arguments.count);
  if (parameters.variadic) {
    const bool has_rest = !is_blank_argument(&arguments, parameters.count - 1);
    body = resolve_optional_text(L, run, body, &length, has_rest);
  }
  size_t most = length;
  for (size_t i = 0; i < length; i++) {
    if (body[i].kind == TOKEN_PARAMETER) // with a space on each side
      most += arguments.ends[body[i].detail] - argument_start(&arguments, body[i].detail) + 1;
  }
  budget_charge(L, run, most + 1);
  Token *result = arena_allocate(L, &run->arena, most * sizeof(Token));
  const size_t count = fill_in(run, result, body, length, &arguments);
  input_push_tokens(L, &run->input, result, count, NO_PLACE, run->calling);
}

void mark_parameter(Token *body, size_t length, Span name, size_t position) {
  if (span_is(name, "..."))
    name = (Span){VARIADIC_NAME, sizeof VARIADIC_NAME - 1};
  for (Token *token = body; token < body + length; token++) {
    if (token->kind == TOKEN_NAME && token->length == name.length &&
        memcmp(token->text, name.text, name.length) == 0) {
      token->kind = TOKEN_PARAMETER;
      token->detail = (uint32_t)position;
    }
  }
}

static Token read_name(lua_State *L, Run *run) {
  Token name;
  const bool found = read_solid_token(L, run, &name);
  if (!found || (name.kind != TOKEN_NAME && name.kind != TOKEN_OPERATOR))
    fail_at(L, run, found ? name : run->calling->name,
            "a macro is named by an identifier or an operator, not by %s",
            found ? lua_pushfstring(L, "'%s'", push_token_text(L, name)) : "the end of the file");
  return name;
}

static bool next_is_operator(lua_State *L, Run *run, char character, bool touching) {
  Token next;
  return input_peek(L, &run->input, 1, touching, &next) != 0 && token_is_operator(&next, character);
}

// Collects the names in a parameter list, and returns how many there are.
static int collect_parameters(lua_State *L, Run *run) {
  if (!next_is_operator(L, run, '(', true))
    return NO_PARAMETER_LIST;
  const Token opener = read_opening_parenthesis(L, run);
  int count = 0;
  bool wants_name = true;
  for (Token token;; wants_name = !wants_name) {
    if (!read_solid_token(L, run, &token))
      refuse_unclosed(L, run, opener);
    if (token_is_operator(&token, ')') && (!wants_name || count == 0))
      return count;
    const bool is_name = token.kind == TOKEN_NAME || token_has_text(&token, "...");
    if (wants_name ? !is_name : !token_is_operator(&token, ','))
      fail_at(L, run, token,
              "parameters are names between commas, but here is '%s'; if the body starts with '(', "
              "put a space before it",
              push_token_text(L, token));
    if (!wants_name && token_has_text(&ARRAY_LAST(run->scratch), "..."))
      fail_at(L, run, token, "'...' must be the last parameter");
    if (wants_name) {
      collect(L, run, token);
      count++;
    }
  }
}

static void collect_body_token(lua_State *L, Run *run, size_t body_start, Token token) {
  if (run->scratch.count > body_start || !token_is_blank(&token))
    collect(L, run, token);
}

static void collect_until_parenthesis(lua_State *L, Run *run, Token opener) {
  const size_t body_start = run->scratch.count;
  Nesting nesting = {0};
  for (Token token;;) {
    if (!read_token(L, run, &token))
      refuse_unclosed(L, run, opener);
    if (follow_nesting(&nesting, &token))
      return;
    collect_body_token(L, run, body_start, token);
  }
}

static void collect_rest_of_line(lua_State *L, Run *run) {
  const size_t body_start = run->scratch.count;
  for (Token token; input_peek(L, &run->input, 1, true, &token) != 0;) {
    if (token.kind == TOKEN_SPACE && token_has_newline(&token)) {
      // In C a backslash continues the body, as it would in a #define.
      const bool continued = run->syntax->language == LANGUAGE_C && token.text[0] == '\n' &&
                             run->scratch.count > body_start &&
                             token_is_operator(&ARRAY_LAST(run->scratch), '\\');
      if (!continued)
        break;
      run->scratch.count--;
      if (count_newlines((Span){token.text, token.length}) > 1)
        break;
    }
    read_token(L, run, &token);
    collect_body_token(L, run, body_start, token);
  }
  while (run->scratch.count > body_start && token_is_blank(&ARRAY_LAST(run->scratch)))
    run->scratch.count--;
}

// `collected` holds the parameters and then the body.
static Definition *new_definition(lua_State *L, Run *run, const Token *collected, size_t count,
                                  int parameter_count) {
  size_t bytes = 0;
  for (size_t i = 0; i < count; i++)
    bytes += collected[i].length;
  budget_charge(L, run, count + bytes / BYTES_PER_TOKEN);
  Definition *definition = memory_new(L, sizeof(Definition) + count * sizeof(Token) + bytes + 1);
  const size_t parameters = parameter_count > 0 ? (size_t)parameter_count : 0;
  definition->table = LUA_NOREF;
  definition->parameter_count = parameter_count;
  definition->body_length = count - parameters;
  char *text = (char *)(definition->tokens + count);
  for (size_t i = 0; i < count; i++) {
    Token token = collected[(i + parameters) % count];
    token.text = memcpy(text, token.text, token.length);
    text += token.length;
    token.flags &= TOKEN_FINAL | TOKEN_FORCED | TOKEN_HIDDEN;
    if (token.kind == TOKEN_MARKER) // it belongs to one file, and the macro may outlast that
      token = (Token){.text = " ", .length = 1, .kind = TOKEN_SPACE};
    definition->tokens[i] = token;
  }
  for (size_t position = 0; position < parameters; position++) {
    const Token *name = &definition->tokens[definition->body_length + position];
    mark_parameter(definition->tokens, definition->body_length, (Span){name->text, name->length},
                   position);
  }
  return definition;
}

// The C lexer takes all from a '#' to the line's end for a directive, where nothing is replaced.
static void refuse_variadic_operators(lua_State *L, Run *run, const Token *body, size_t length) {
  for (const Token *token = body; token < body + length; token++) {
    if (token->kind != TOKEN_DIRECTIVE)
      continue;
    const char *text = push_token_text(L, *token);
    if (strstr(text, VARIADIC_NAME) != NULL && strstr(text, "define") == NULL)
      fail_at(L, run, *token, "def_ has no '#' or '##'; write _STR_(__VA_ARGS__) or __VA_OPT__(,)");
    lua_pop(L, 1);
  }
}

void read_definition(lua_State *L, Run *run, bool scoped) {
  const bool parenthesized = next_is_operator(L, run, '(', false);
  const Token opener = parenthesized ? read_opening_parenthesis(L, run) : (Token){0};
  const Token name = read_name(L, run);
  const size_t first = run->scratch.count;
  const int parameter_count = collect_parameters(L, run);
  if (parenthesized)
    collect_until_parenthesis(L, run, opener);
  else
    collect_rest_of_line(L, run);
  const size_t count = run->scratch.count - first;
  const Token *collected = keep_collected(L, run, first);
  if (parameter_count > 0 && token_has_text(&collected[parameter_count - 1], "..."))
    refuse_variadic_operators(L, run, collected, count);
  Definition **slot =
      engine_redefine(L, run->engine, (Span){name.text, name.length}, ROLE_MACRO, scoped);
  *slot = new_definition(L, run, collected, count, parameter_count);
  (*slot)->defined_at = name.at;
}

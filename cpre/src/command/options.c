#include "command/options.h"

#include "base/memory.h"

#include <lauxlib.h>

typedef struct Option {
  const char *name;
  const char *value; // what --help calls its value; NULL if it takes none
  const char *field; // in the table of options
  bool repeats;      // then the field is an array
  const char *help;  // NULL if only luam itself gives this option
} Option;

static const Option OPTIONS[] = {
    {"-C", NULL, "c", false, "the input is C (implied by *.lc and *.l.c); never run it"},
    {"-N", NULL, "no_lines", false, "write no #line directives"},
    {"-o", "FILE", "output", false, "write the expansion to FILE, if it differs"},
    {"-d", NULL, "dump", false, "write the expansion to standard output; do not run it"},
    {"--header", "FILE", "header", false, "where `export` writes the header"},
    {"--merge-header", "FILE", "merge_header", false, "gather the sources' exports in FILE"},
    {"--apart", "PURPOSE", "apart", false, NULL},
    {"--stubs", "FILE", "stubs", false, "write the module's annotations for editors"},
    {"--docs", "FILE", "docs", false, "write the module's reference in Markdown"},
    {"--draft", NULL, "draft", false, "write the source with each `import` replaced by its forms"},
    {"--cc", "COMMAND", "cc", false, "the C compiler for `import` (default: $CC, or else cc)"},
    {"--cflags", "FLAGS", "cflags", true, "flags for that compiler"},
    {"--force", NULL, "force", false, "replace a header that luam did not write"},
    {"--check", NULL, "check", false, "write nothing; fail if an output is missing or differs"},
    {"-MD", NULL, "dependencies", false, "write a dependency file for make, beside the output"},
    {"-MF", "FILE", "dependency_file", false, "write it to FILE"},
    {"-MT", "TARGET", "dependency_targets", true, "name TARGET in it, instead of the output"},
    {"-I", "DIR", "include_dirs", true, "look in DIR for macro modules and included files"},
    {"-l", "NAME", "libraries", true, "require the module NAME before expanding"},
    {"-V", "NAME[=TEXT]", "variables", true, "set a Lua global to true, or to TEXT"},
    {"-e", "TEXT", "statements", true, "expand and run TEXT, before the script"},
    {"-i", NULL, "interactive", false, "open the prompt, after the script"},
    {"-c", "N", "context", false, "show N lines around a Lua syntax error (default 2)"},
    {"-v", NULL, "verbose", false, "add a Lua traceback to errors"},
    {"--trace", NULL, "trace", false, "print each expansion on standard error"},
    {"--new", "NAME", "new", false, "create the folder NAME with a working binding in it"},
    {"--import", "HEADER", "import", false, "with --new: bind HEADER"},
    {"--package", "NAME", "package", false, "with --import: its library's name for pkg-config"},
    {"--luma", NULL, "luma", false, "be the luma command; the other words are its arguments"},
    {"--help", NULL, "help", false, "print this"},
    {"--version", NULL, "version", false, "print the version"},
};

void print_help(FILE *stream) {
  (void)fputs("usage: luam -C [options] FILE.lc          turn C with macros into plain C\n"
              "       luam --merge-header FILE SOURCE... write one header for many sources\n"
              "       luam [options] [SCRIPT [ARGS]]     expand a Lua script and run it\n\n",
              stream);
  for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
    const Option *option = &OPTIONS[i];
    if (option->help == NULL)
      continue;
    const int width = 18 - (int)strlen(option->name);
    (void)fprintf(stream, "  %s %-*s %s\n", option->name, width,
                  option->value != NULL ? option->value : "", option->help);
  }
  (void)fputs("\nThe file '-' is standard input. Options count anywhere on the line, until '--'.\n",
              stream);
}

typedef struct Parser {
  lua_State *L;
  int options; // the table's index
  char **next, **end;
  bool has_input;
} Parser;

// Finds the option that `word` starts, and the value attached to it (-lfoo, --header=x.h), if any.
static const Option *find_option(const char *word, const char **attached) {
  for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
    const Option *option = &OPTIONS[i];
    const size_t length = strlen(option->name);
    if (strncmp(word, option->name, length) != 0)
      continue;
    const char *rest = word + length;
    const bool is_long = option->name[1] == '-';
    *attached = rest[0] == '\0' ? NULL : is_long ? rest + 1 : rest;
    if (rest[0] == '\0' || (option->value != NULL && (!is_long || rest[0] == '=')))
      return option;
  }
  return NULL;
}

static void append_to_field(const Parser *parser, const char *field, const char *word) {
  lua_State *L = parser->L;
  lua_getfield(L, parser->options, field);
  lua_pushstring(L, word);
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  lua_pop(L, 1);
}

static void take_operand(Parser *parser, const char *word) {
  if (parser->has_input) {
    append_to_field(parser, "arguments", word);
    return;
  }
  lua_pushstring(parser->L, word);
  lua_setfield(parser->L, parser->options, "input");
  parser->has_input = true;
}

static bool take_option(Parser *parser, const Option *option, const char *value) {
  lua_State *L = parser->L;
  if (option->value != NULL && value == NULL && parser->next < parser->end)
    value = *parser->next++;
  if (option->value != NULL && value == NULL) {
    lua_pushfstring(L, "option '%s' needs a value: %s %s", option->name, option->name,
                    option->value);
    return false;
  }
  if (option->repeats) {
    append_to_field(parser, option->field, value);
    return true;
  }
  if (value != NULL)
    lua_pushstring(L, value);
  else
    lua_pushboolean(L, true);
  lua_setfield(L, parser->options, option->field);
  return true;
}

static void take_rest_as_operands(Parser *parser) {
  while (parser->next < parser->end)
    take_operand(parser, *parser->next++);
}

static bool take_word(Parser *parser) {
  const char *word = *parser->next++;
  const char *attached = NULL;
  const Option *option = find_option(word, &attached);
  if (option != NULL)
    return take_option(parser, option, attached);
  if (strcmp(word, "--") == 0) {
    take_rest_as_operands(parser);
  } else if (word[0] != '-' || word[1] == '\0' || parser->has_input) {
    take_operand(parser, word);
  } else {
    lua_pushfstring(parser->L, "unknown option '%s'", word);
    return false;
  }
  return true;
}

static void add_arrays(lua_State *L) {
  lua_newtable(L);
  lua_setfield(L, -2, "arguments");
  for (size_t i = 0; i < COUNT_OF(OPTIONS); i++) {
    if (OPTIONS[i].repeats) {
      lua_newtable(L);
      lua_setfield(L, -2, OPTIONS[i].field);
    }
  }
}

// Luma's commands go through their arguments in order, so they get them unparsed.
static void take_luma_command(Parser *parser, const char *program) {
  const char *slash = strrchr(program, '/');
  const char *name = slash != NULL ? slash + 1 : program;
  const bool expand_only = strcmp(name, "luma-expand") == 0;
  const bool has_flag = parser->next < parser->end && strcmp(*parser->next, "--luma") == 0;
  if (!expand_only && !has_flag && strcmp(name, "luma") != 0)
    return;
  lua_pushboolean(parser->L, true);
  lua_setfield(parser->L, parser->options, "luma_command");
  lua_pushboolean(parser->L, expand_only);
  lua_setfield(parser->L, parser->options, "dump");
  parser->next += has_flag ? 1 : 0;
  parser->has_input = true;
  take_rest_as_operands(parser);
}

// Without an input, main.c would take the line for a request for help, and succeed.
static bool lacks_sources(const Parser *parser) {
  const bool merges = lua_getfield(parser->L, parser->options, "merge_header") != LUA_TNIL;
  lua_pop(parser->L, 1);
  return merges && !parser->has_input;
}

bool push_options(lua_State *L, int count, char **words) {
  lua_newtable(L);
  add_arrays(L);
  if (count == 0)
    return true;
  Parser parser = {L, lua_gettop(L), words + 1, words + count, false};
  lua_pushstring(L, words[0]);
  lua_setfield(L, -2, "program");
  take_luma_command(&parser, words[0]);
  while (parser.next < parser.end) {
    if (!take_word(&parser))
      return false;
  }
  if (lacks_sources(&parser)) {
    lua_pushliteral(L, "--merge-header needs sources: --merge-header FILE SOURCE...");
    return false;
  }
  return true;
}

#include "diagnostics.h"

#include "run.h"
#include "token_tables.h"

#include <lauxlib.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  EXCERPT_RADIUS = 100, // bytes shown on each side of the place, in a very long line
  MAX_CHAIN_NOTES = 8,
  MAX_TRACED_BYTES = 400,
};

// In the registry: {message, report, run} of the last error that was given a place.
static const char LAST_ERROR[] = "luam.last_error";

typedef struct Severity {
  const char *word, *colour;
} Severity;

static const Severity ERROR = {"error", "\033[1;31m"};
static const Severity WARNING = {"warning", "\033[1;35m"};
static const Severity NOTE = {"note", "\033[1;36m"};
static const char BOLD[] = "\033[1m";
static const char PLAIN[] = "\033[0m";

typedef struct Report {
  lua_State *L;
  Run *run;
  luaL_Buffer text;
} Report;

typedef struct Location {
  const Source *source;
  uint32_t line;
  size_t offset;
} Location;

static Location locate(lua_State *L, Run *run, Place at) {
  Source *source = sources_find(&run->sources, at);
  return (Location){source, source_line_of(L, source, at), at - source->base};
}

static void add_style(Report *report, const char *escape) {
  if (report->run->engine->colour)
    luaL_addstring(&report->text, escape);
}

static void add_heading(Report *report, Place at, Severity severity, const char *message) {
  const Location where = locate(report->L, report->run, at);
  add_style(report, BOLD);
  lua_pushfstring(report->L, "%s:%d:%d: ", where.source->name, (int)where.line,
                  (int)source_column_of(where.source, where.line, at));
  luaL_addvalue(&report->text);
  add_style(report, severity.colour);
  luaL_addstring(&report->text, severity.word);
  luaL_addstring(&report->text, ": ");
  add_style(report, PLAIN);
  luaL_addstring(&report->text, message);
  luaL_addchar(&report->text, '\n');
}

// A source file must not be able to send escape sequences to the terminal.
static char printable(char byte) {
  if (byte == '\t' || ((unsigned char)byte >= ' ' && byte != '\177'))
    return byte;
  return ' ';
}

static void add_underline(Report *report, const char *from, const char *spot, const char *end) {
  for (const char *byte = from; byte < spot; byte++) {
    if (!is_utf8_continuation(*byte))
      luaL_addchar(&report->text, *byte == '\t' ? '\t' : ' ');
  }
  luaL_addchar(&report->text, '^');
  for (const char *byte = spot + 1; byte < end; byte++) {
    if (!is_utf8_continuation(*byte))
      luaL_addchar(&report->text, '~');
  }
}

static void add_excerpt(Report *report, Place at, Severity severity) {
  const Location where = locate(report->L, report->run, at);
  const Span line = source_line_text(where.source, where.line);
  const char *spot = where.source->text.items + where.offset;
  const char *from = spot - line.text > EXCERPT_RADIUS ? spot - EXCERPT_RADIUS : line.text;
  const char *to = line.text + line.length;
  if (to - spot > EXCERPT_RADIUS)
    to = spot + EXCERPT_RADIUS;
  char margin[sizeof "4294967295 | "];
  (void)snprintf(margin, sizeof margin, "%5u | ", (unsigned)where.line);
  luaL_addstring(&report->text, margin);
  for (const char *byte = from; byte < to; byte++)
    luaL_addchar(&report->text, printable(*byte));
  luaL_addchar(&report->text, '\n');
  memset(margin, ' ', strlen(margin) - strlen("| "));
  luaL_addstring(&report->text, margin);
  const char *end = spot;
  if (spot < to)
    end += lex_token(report->run->syntax, source_span(where.source), where.offset).length;
  add_style(report, severity.colour);
  add_underline(report, from, spot, end < to ? end : to);
  add_style(report, PLAIN);
  luaL_addchar(&report->text, '\n');
}

static void add_expansion_note(Report *report, const Expansion *expansion) {
  char message[MAX_TRACED_BYTES];
  const bool has_definition = sources_find(&report->run->sources, expansion->defined_at) != NULL;
  (void)snprintf(message, sizeof message, "in the expansion of '%.*s'%s",
                 (int)expansion->name.length, expansion->name.text,
                 has_definition ? ", defined here" : "");
  add_heading(report, has_definition ? expansion->defined_at : expansion->name.at, NOTE, message);
}

// Innermost first. The middle of a long chain is left out.
static void add_chain(Report *report, const Expansion *expansion) {
  for (int shown = 0; expansion != NULL; expansion = expansion->parent) {
    if (expansion->name.length > 0 && (shown++ < MAX_CHAIN_NOTES || expansion->parent == NULL))
      add_expansion_note(report, expansion);
  }
}

static void add_notes(Report *report, int notes) {
  lua_State *L = report->L;
  for (lua_Integer i = 1; lua_rawgeti(L, notes, i) == LUA_TTABLE; i++) {
    lua_rawgeti(L, -1, 1);
    const Place at = token_to_blame(L, report->run, -1).at;
    const bool has_message = lua_rawgeti(L, -2, 2) == LUA_TSTRING;
    const char *message = has_message ? lua_tostring(L, -1) : ""; // kept alive by the array
    lua_pop(L, 3);
    add_heading(report, at, NOTE, message);
  }
  lua_pop(L, 1);
}

static void push_new_report(lua_State *L, Run *run, Place at, Severity severity,
                            const char *message, int notes) {
  Report report = {.L = L, .run = run};
  luaL_buffinit(L, &report.text);
  add_heading(&report, at, severity, message);
  add_excerpt(&report, at, severity);
  const Expansion *innermost = run->calling != NULL ? run->calling : run->input.last_read_origin;
  if (notes != 0)
    add_notes(&report, notes);
  // A macro that brings its own notes has said where it is.
  add_chain(&report, notes != 0 && run->calling != NULL ? run->calling->parent : innermost);
  luaL_pushresult(&report.text);
}

// Pushes the plain message.
static void record_error(lua_State *L, Run *run, Place at, const char *message, int notes) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  const Location where = locate(L, run, at);
  lua_pushfstring(L, "%s:%d: %s", where.source->name, (int)where.line, message);
  lua_createtable(L, 3, 0);
  lua_pushvalue(L, -2);
  lua_rawseti(L, -2, 1);
  push_new_report(L, run, at, ERROR, message, notes);
  if (run->engine->tracebacks) {
    luaL_traceback(L, L, NULL, 1);
    lua_pushliteral(L, "\n");
    lua_concat(L, 3);
  }
  lua_rawseti(L, -2, 2);
  lua_pushlightuserdata(L, run);
  lua_rawseti(L, -2, 3);
  lua_setfield(L, LUA_REGISTRYINDEX, LAST_ERROR);
}

void fail_with_notes(lua_State *L, Run *run, Token token, const char *message, int notes) {
  record_error(L, run, token.at, message, notes);
  lua_error(L);
  abort(); // lua_error is not declared noreturn
}

void fail_at(lua_State *L, Run *run, Token token, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  fail_with_notes(L, run, token, message, 0);
}

static void print_popped(lua_State *L) {
  (void)fputs(lua_tostring(L, -1), stderr);
  lua_pop(L, 1);
}

void warn_at(lua_State *L, Run *run, Token token, const char *message) {
  lua_newtable(L);
  push_new_report(L, run, token.at, WARNING, message, lua_gettop(L));
  print_popped(L);
}

// Pushes the record of the last error. Returns whether `message` is that error, perhaps with
// something put before it by code that passed it on.
static bool push_last_error(lua_State *L, const char *message) {
  if (lua_getfield(L, LUA_REGISTRYINDEX, LAST_ERROR) != LUA_TTABLE)
    return false;
  lua_rawgeti(L, -1, 1);
  const bool same = strstr(message, lua_tostring(L, -1)) != NULL;
  lua_pop(L, 1);
  return same;
}

void push_report(lua_State *L, const char *message) {
  if (push_last_error(L, message))
    lua_rawgeti(L, -1, 2);
  else
    lua_pushnil(L);
}

static int explain_error(lua_State *L) {
  Run *run = lua_touserdata(L, lua_upvalueindex(1));
  const char *message = luaL_tolstring(L, 1, NULL);
  if (!run->open || run->input.frames.count == 0)
    return 1;
  if (push_last_error(L, message) && lua_rawgeti(L, -1, 3) && lua_touserdata(L, -1) == run) {
    lua_pushstring(L, message);
    return 1;
  }
  const Token name = run_current_name(run);
  if (run->calling != NULL && name.length > 0)
    message = lua_pushfstring(L, "macro '%s': %s", push_token_text(L, name), message);
  lua_newtable(L);
  record_error(L, run, name.at, message, lua_gettop(L));
  return 1;
}

void push_error_explainer(lua_State *L, Run *run) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, run->self);
  lua_pushcclosure(L, explain_error, 1);
}

static void add_traced_text(luaL_Buffer *line, const char *text, size_t length) {
  for (size_t i = 0; i < length && luaL_bufflen(line) < MAX_TRACED_BYTES; i++)
    luaL_addchar(line, printable(text[i]));
}

void trace_expansion(lua_State *L, Run *run, bool passes) {
  const Token name = run->calling->name;
  const Frame *result = &ARRAY_LAST(run->input.frames);
  const bool has_result = result->origin == run->calling;
  if (passes && !has_result)
    return;
  luaL_Buffer line;
  luaL_buffinit(L, &line);
  add_traced_text(&line, name.text, passes ? name.length : 0);
  if (has_result && result->text != NULL)
    add_traced_text(&line, result->text, result->size);
  for (size_t i = 0; has_result && result->text == NULL && i < result->size; i++)
    add_traced_text(&line, result->tokens[i].text, result->tokens[i].length);
  luaL_addstring(&line, luaL_bufflen(&line) < MAX_TRACED_BYTES ? "" : "...");
  luaL_pushresult(&line);
  const char *text = lua_tostring(L, -1);
  const Location where = locate(L, run, name.at);
  lua_pushfstring(L, "%s:%d:%d: trace: %s => %s\n", where.source->name, (int)where.line,
                  (int)source_column_of(where.source, where.line, name.at),
                  push_token_text(L, name), text);
  print_popped(L);
  lua_pop(L, 2);
}

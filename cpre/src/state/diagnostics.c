#include "state/diagnostics.h"

#include "base/fields.h"
#include "base/report.h"

#include <lauxlib.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
  MAX_CHAIN_NOTES = 8,
  MAX_TRACED_BYTES = 400,
};

// In the registry: {message, report, run} of the last error that was given a place.
static const char LAST_ERROR[] = "luam.last_error";

Place place_field(lua_State *L, Run *run, int table) {
  const Place at = (Place)integer_field(L, table, "at");
  return at != NO_PLACE && sources_find(&run->sources, at) != NULL ? at : NO_PLACE;
}

Token token_to_blame(lua_State *L, Run *run, int index) {
  const Place at = lua_istable(L, index) ? place_field(L, run, index) : NO_PLACE;
  if (at == NO_PLACE)
    return run_current_name(run);
  return (Token){.text = "", .at = at, .flags = TOKEN_PINNED};
}

static void add_expansion_note(Report *report, const Expansion *expansion) {
  char message[MAX_TRACED_BYTES];
  const bool has_definition = sources_find(report->sources, expansion->defined_at) != NULL;
  (void)snprintf(message, sizeof message, "in the expansion of '%.*s'%s",
                 (int)expansion->name.length, expansion->name.text,
                 has_definition ? ", defined here" : "");
  report_add_heading(report, has_definition ? expansion->defined_at : expansion->name.at,
                     SEVERITY_NOTE, message);
}

// Innermost first. The middle of a long chain is left out.
static void add_chain(Report *report, const Expansion *expansion) {
  for (int shown = 0; expansion != NULL; expansion = expansion->parent) {
    if (expansion->name.length > 0 && (shown++ < MAX_CHAIN_NOTES || expansion->parent == NULL))
      add_expansion_note(report, expansion);
  }
}

static void add_notes(Report *report, Run *run, int notes) {
  lua_State *L = report->L;
  for (lua_Integer i = 1; lua_rawgeti(L, notes, i) == LUA_TTABLE; i++) {
    lua_rawgeti(L, -1, 1);
    const Place at = token_to_blame(L, run, -1).at;
    const bool has_message = lua_rawgeti(L, -2, 2) == LUA_TSTRING;
    const char *message = has_message ? lua_tostring(L, -1) : ""; // kept alive by the array
    lua_pop(L, 3);
    report_add_heading(report, at, SEVERITY_NOTE, message);
  }
  lua_pop(L, 1);
}

static size_t token_length_at(Run *run, Place at) {
  const Source *source = sources_find(&run->sources, at);
  const size_t offset = at - source->base;
  return offset < source->text.count ? lex_token(run->syntax, source_span(source), offset).length
                                     : 0;
}

static void push_new_report(lua_State *L, Run *run, Place at, Severity severity,
                            const char *message, int notes) {
  Report report = {.L = L, .sources = &run->sources, .colour = run->engine->colour};
  luaL_buffinit(L, &report.text);
  report_add_heading(&report, at, severity, message);
  report_add_excerpt(&report, at, token_length_at(run, at), severity);
  const Expansion *innermost = run->calling != NULL ? run->calling : run->input.last_read_origin;
  if (notes != 0)
    add_notes(&report, run, notes);
  // A macro that brings its own notes has said where it is.
  add_chain(&report, notes != 0 && run->calling != NULL ? run->calling->parent : innermost);
  luaL_pushresult(&report.text);
}

// Pushes the plain message.
static void record_error(lua_State *L, Run *run, Place at, const char *message, int notes) {
  luaL_checkstack(L, LUA_MINSTACK, NULL);
  const Location where = locate_place(L, &run->sources, at);
  lua_pushfstring(L, "%s:%d: %s", where.source->name, (int)where.line, message);
  lua_createtable(L, 3, 0);
  lua_pushvalue(L, -2);
  lua_rawseti(L, -2, 1);
  push_new_report(L, run, at, SEVERITY_ERROR, message, notes);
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
  push_new_report(L, run, token.at, SEVERITY_WARNING, message, lua_gettop(L));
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
  const Location where = locate_place(L, &run->sources, name.at);
  lua_pushfstring(L, "%s:%d:%d: trace: %s => %s\n", where.source->name, (int)where.line,
                  (int)source_column_of(where.source, where.line, name.at),
                  push_token_text(L, name), text);
  print_popped(L);
  lua_pop(L, 2);
}

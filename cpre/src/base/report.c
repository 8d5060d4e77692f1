#include "base/report.h"

#include <stdio.h>

enum {
  EXCERPT_RADIUS = 100 // bytes shown on each side of the place, in a very long line
};

static const struct {
  const char *word, *colour;
} STYLES[] = {
    [SEVERITY_ERROR] = {"error", "\033[1;31m"},
    [SEVERITY_WARNING] = {"warning", "\033[1;35m"},
    [SEVERITY_NOTE] = {"note", "\033[1;36m"},
};
static const char BOLD[] = "\033[1m";
static const char PLAIN[] = "\033[0m";

Location locate_place(lua_State *L, Sources *sources, Place at) {
  Source *source = sources_find(sources, at);
  return (Location){source, source_line_of(L, source, at), at - source->base};
}

static void add_style(Report *report, const char *escape) {
  if (report->colour)
    luaL_addstring(&report->text, escape);
}

void report_add_heading(Report *report, Place at, Severity severity, const char *message) {
  const Location where = locate_place(report->L, report->sources, at);
  add_style(report, BOLD);
  lua_pushfstring(report->L, "%s:%d:%d: ", where.source->name, (int)where.line,
                  (int)source_column_of(where.source, where.line, at));
  luaL_addvalue(&report->text);
  add_style(report, STYLES[severity].colour);
  luaL_addstring(&report->text, STYLES[severity].word);
  luaL_addstring(&report->text, ": ");
  add_style(report, PLAIN);
  luaL_addstring(&report->text, message);
  luaL_addchar(&report->text, '\n');
}

char printable(char byte) {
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

void report_add_excerpt(Report *report, Place at, size_t length, Severity severity) {
  const Location where = locate_place(report->L, report->sources, at);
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
  const char *end = spot + length;
  add_style(report, STYLES[severity].colour);
  add_underline(report, from, spot, end < to ? end : to);
  add_style(report, PLAIN);
  luaL_addchar(&report->text, '\n');
}

#include "api/arguments.h"

#include "base/limits_of_input.h"
#include "state/run.h"

#include <lauxlib.h>

static const char *const LANGUAGE_NAMES[] = {[LANGUAGE_LUA] = "lua", [LANGUAGE_C] = "c", NULL};

const char *language_name(Language language) {
  return LANGUAGE_NAMES[language];
}

Language check_language(lua_State *L, int argument) {
  const char *current = language_name(current_syntax(engine_of(L))->language);
  return (Language)luaL_checkoption(L, argument, current, LANGUAGE_NAMES);
}

Span check_span(lua_State *L, int argument) {
  Span span = {0};
  span.text = luaL_checklstring(L, argument, &span.length);
  luaL_argcheck(L, span.length <= MAX_OUTPUT_BYTES, argument, "text is too long");
  return span;
}

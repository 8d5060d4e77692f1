// Checking the arguments that several functions of `macro.core` take.
#ifndef LUAM_ARGUMENTS_H
#define LUAM_ARGUMENTS_H

#include "lexers/lexer.h"

Span check_span(lua_State *L, int argument);
// "lua" or "c"; by default the current language.
Language check_language(lua_State *L, int argument);
const char *language_name(Language language);

#endif

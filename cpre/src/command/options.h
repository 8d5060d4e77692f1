// The command line.
#ifndef LUAM_OPTIONS_H
#define LUAM_OPTIONS_H

#include <lua.h>
#include <stdbool.h>
#include <stdio.h>

// Pushes the table that `macro.options` becomes, or else why the command line is wrong.
bool push_options(lua_State *L, int count, char **words);
void print_help(FILE *stream);

#endif

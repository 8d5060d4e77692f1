// The Getter through which macros read a run's input.
#ifndef LUAM_GETTER_H
#define LUAM_GETTER_H

#include "state/run.h"

void push_input_getter(lua_State *L, Run *run);

#endif

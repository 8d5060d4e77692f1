// Follows the directives that pass by. The C preprocessor runs later, so no condition can be
// decided here but "#if 0", whose text need not be C at all.
#ifndef LUAM_DIRECTIVES_H
#define LUAM_DIRECTIVES_H

#include "state/run.h"

// Call once the directive is in the output.
void follow_directive(lua_State *L, Run *run, const Token *directive);

#endif

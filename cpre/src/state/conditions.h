// The #if groups that are open, with the text of their directives.
#ifndef LUAM_CONDITIONS_H
#define LUAM_CONDITIONS_H

#include "base/token.h"

typedef struct Group {
  uint32_t id;
  size_t first_directive;
  size_t marks_before; // how many the output had at the #if
} Group;

typedef struct Conditions {
  ARRAY(Group) groups;
  ARRAY(size_t) directive_starts; // in `texts`
  Buffer texts;
  uint32_t last_id;
  size_t disabled_depth; // how many groups were open when "#if 0" began; 0 outside one
  size_t disabled_from;  // the offset in the output where it began
} Conditions;

// Pushes what macro.conditions returns.
void conditions_push(lua_State *L, const Conditions *conditions);
void conditions_free(Conditions *conditions);

#endif

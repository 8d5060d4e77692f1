#include "state/conditions.h"

#include <stdlib.h>

static void push_group(lua_State *L, const Conditions *conditions, size_t position) {
  const Group *group = &conditions->groups.items[position];
  const size_t total = conditions->directive_starts.count;
  const size_t after = position + 1 < conditions->groups.count ? group[1].first_directive : total;
  const size_t *starts = conditions->directive_starts.items;
  lua_newtable(L);
  lua_pushinteger(L, group->id);
  lua_setfield(L, -2, "id");
  for (size_t i = group->first_directive; i < after; i++) {
    const size_t end = i + 1 < total ? starts[i + 1] : conditions->texts.count;
    lua_pushlstring(L, conditions->texts.items + starts[i], end - starts[i]);
    lua_rawseti(L, -2, (lua_Integer)(i - group->first_directive) + 1);
  }
}

void conditions_push(lua_State *L, const Conditions *conditions) {
  lua_newtable(L);
  for (size_t i = 0; i < conditions->groups.count; i++) {
    push_group(L, conditions, i);
    lua_rawseti(L, -2, (lua_Integer)i + 1);
  }
}

void conditions_free(Conditions *conditions) {
  free(conditions->groups.items);
  free(conditions->directive_starts.items);
  free(conditions->texts.items);
}

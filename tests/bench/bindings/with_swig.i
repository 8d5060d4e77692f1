// The benchmark's module for SWIG.
%module with_swig
%include <lua_fnptr.i>

%{
#include "library.h"

/* Protected, because an error must not jump over the library's frames. */
static double call_term(void *context, int index) {
  SWIGLUA_FN term = *(SWIGLUA_FN *)context;
  double result;
  SWIGLUA_FN_GET(term);
  lua_pushinteger(term.L, index);
  result = lua_pcall(term.L, 1, 1, 0) == LUA_OK ? lua_tonumber(term.L, -1) : 0;
  lua_pop(term.L, 1);
  return result;
}
%}

double add(double a, double b);

%inline %{
typedef struct Vec { double x, y; } Vec;
typedef struct Point { double x, y; } Point;

static double sum(int count, SWIGLUA_FN term) { return sum_terms(count, call_term, &term); }
%}

%define CONSTRUCTOR(T)
%extend T {
  T(double x, double y) {
    T *value = malloc(sizeof *value);
    value->x = x;
    value->y = y;
    return value;
  }
}
%enddef

CONSTRUCTOR(Vec)
CONSTRUCTOR(Point)

%extend Vec {
  double length2() { return $self->x * $self->x + $self->y * $self->y; }
  double dot(Vec *other) { return $self->x * other->x + $self->y * other->y; }
}

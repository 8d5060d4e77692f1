// The benchmark's module for SWIG.
%module with_swig
%include <lua_fnptr.i>

%{
#include "library.h"

/* Protected, because an error must not jump over the library's frames. */
static int call_function(lua_State *L, int index) {
  int result;
  lua_pushinteger(L, index);
  result = lua_pcall(L, 1, 1, 0) == LUA_OK ? (int)lua_tointeger(L, -1) : 0;
  lua_pop(L, 1);
  return result;
}

static int call_argument(void *context, int index) {
  SWIGLUA_FN visit = *(SWIGLUA_FN *)context;
  SWIGLUA_FN_GET(visit);
  return call_function(visit.L, index);
}

static SWIGLUA_REF listener; /* SWIG has no place for it in the object */

static int call_listener(void *context, int index) {
  swiglua_ref_get(context);
  return call_function(((SWIGLUA_REF *)context)->L, index);
}
%}

double add(double a, double b);

%typemap(in) (void *buffer, size_t size) (luaL_Buffer bytes) {
  $2 = (size_t)luaL_checkinteger(L, $input);
  $1 = luaL_buffinitsize(L, &bytes, $2);
}
%typemap(out) size_t fill, size_t read ""
%typemap(argout) (void *buffer, size_t size) {
  luaL_pushresultsize(&bytes$argnum, result);
  SWIG_arg++;
}

%nodefaultctor counter;
typedef struct counter {} counter;

%newobject counter_new;
%rename(new_counter) counter_new;
counter *counter_new(void);

%delobject counter::close;
%rename(each) counter::visit_each;
%rename(listen) counter::keep_listener;
%extend counter {
  ~counter() { counter_free($self); }
  void close() { counter_free($self); }
  int add(int n);
  int notify(int count);
  size_t fill(void *buffer, size_t size);
  size_t read(void *buffer, size_t size);
  int visit_each(int count, SWIGLUA_FN visit) { return counter_each($self, count, call_argument, &visit); }
  void keep_listener(SWIGLUA_REF visit) {
    swiglua_ref_clear(&listener);
    listener = visit;
    counter_listen($self, call_listener, &listener);
  }
}

%inline %{
static double sum(double a, double b) { return a + b; }
typedef struct Vec { double x, y; } Vec;
typedef struct Point { double x, y; } Point;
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

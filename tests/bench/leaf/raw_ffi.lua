-- The module of with_luam.lc as bare FFI calls. It checks nothing, so no binding can be faster.

local ffi = require("ffi")

local header = assert(io.open("library.h"))
ffi.cdef(header:read("*a"))
header:close()
ffi.cdef([[
typedef struct cairo_surface cairo_surface_t;
typedef struct cairo cairo_t;
cairo_surface_t *cairo_image_surface_create(int format, int width, int height);
void cairo_surface_destroy(cairo_surface_t *surface);
cairo_t *cairo_create(cairo_surface_t *surface);
void cairo_destroy(cairo_t *cr);
void cairo_line_to(cairo_t *cr, double x, double y);
void cairo_get_current_point(cairo_t *cr, double *x, double *y);
]])

local FORMAT_A8 = 2
local library, cairo = ffi.load("./library.so"), ffi.load("cairo")
local rest, x, y = ffi.new("int[1]"), ffi.new("double[1]"), ffi.new("double[1]")

local counter_methods = { add = library.counter_add, compare = library.counter_compare }

function counter_methods.split(self, mask)
  return library.counter_split(self, mask, rest), rest[0]
end

local context_methods = { line_to = cairo.cairo_line_to }

function context_methods.position(self)
  cairo.cairo_get_current_point(self, x, y)
  return x[0], y[0]
end

ffi.metatype("counter", { __index = counter_methods })
ffi.metatype("cairo_t", { __index = context_methods })

local function new_counter()
  return ffi.gc(library.counter_new(), library.counter_free)
end

local function new_context()
  local surface = cairo.cairo_image_surface_create(FORMAT_A8, 1024, 1024)
  local context = ffi.gc(cairo.cairo_create(surface), cairo.cairo_destroy)
  cairo.cairo_surface_destroy(surface)
  return context
end

return {
  add = library.library_add,
  Counter = new_counter,
  Point = ffi.typeof("point"),
  Context = new_context,
  libraries = { library, cairo }, -- they are unloaded once nothing refers to them
}

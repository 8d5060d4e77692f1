-- Draws a moon over a lake, and writes it to moon.png or to the file that the first argument names.
local cairo = require("cairo")

local WIDTH, HEIGHT, SHORE = 900, 300, 215
local MOON = { x = 660, y = 88, radius = 44 }

-- Every Lua has its own math.random, and the picture should be the same on all of them.
local seed = 7
local function random(low, high)
  seed = seed * 16807 % 2147483647
  return low + (high - low) * seed / 2147483647
end

local function with_stops(gradient, stops)
  for _, stop in ipairs(stops) do
    gradient:add_color_stop_rgba(stop[1], stop[2], stop[3], stop[4], stop[5] or 1)
  end
  return gradient
end

local function fill_circle(cr, x, y, radius)
  cr:arc(x, y, radius, 0, 2 * math.pi)
  cr:fill()
end

local function draw_sky(cr)
  cr:set_source(with_stops(cairo.pattern_create_linear(0, 0, 0, SHORE), {
    { 0, 0.02, 0.03, 0.15 },
    { 0.55, 0.16, 0.14, 0.42 },
    { 0.85, 0.62, 0.32, 0.50 },
    { 1, 0.98, 0.62, 0.44 },
  }))
  cr:paint()
  for _ = 1, 260 do
    local x, y = random(0, WIDTH), random(0, SHORE)
    cr:set_source_rgba(1, 1, 1, random(0.3, 1) * (1 - y / SHORE))
    fill_circle(cr, x, y, random(0.4, 1.3))
  end
end

local function draw_moon(cr)
  local x, y, radius = MOON.x, MOON.y, MOON.radius
  cr:set_source(with_stops(cairo.pattern_create_radial(x, y, radius, x, y, 4 * radius), {
    { 0, 1, 0.95, 0.85, 0.40 },
    { 0.3, 1, 0.90, 0.85, 0.10 },
    { 1, 1, 0.90, 0.85, 0 },
  }))
  cr:paint()
  cr:set_source_rgb(1, 0.96, 0.86)
  fill_circle(cr, x, y, radius)
  cr:set_source_rgba(0.55, 0.50, 0.60, 0.18)
  for _, crater in ipairs({ { 16, -16, 12 }, { -19, 8, 8 }, { 8, 22, 6 }, { -12, -24, 4 } }) do
    fill_circle(cr, x + crater[1], y + crater[2], crater[3])
  end
end

-- Draws on to the right-hand point, and moves the middle of each stretch up or down on the way.
local function trace_ridge(cr, left, left_y, right, right_y, roughness)
  if right - left < 4 then
    return cr:line_to(right, right_y)
  end
  local middle = (left + right) / 2
  local middle_y = (left_y + right_y) / 2 + random(-roughness, roughness)
  trace_ridge(cr, left, left_y, middle, middle_y, roughness * 0.56)
  trace_ridge(cr, middle, middle_y, right, right_y, roughness * 0.56)
end

local function draw_mountains(cr)
  local colours = { { 0.36, 0.22, 0.45 }, { 0.20, 0.13, 0.34 }, { 0.07, 0.06, 0.19 } }
  for layer, colour in ipairs(colours) do
    local height = 84 - 24 * layer
    local y = SHORE - height * random(0.6, 1.4)
    cr:move_to(0, SHORE)
    cr:line_to(0, y)
    for left = 0, WIDTH - 1, WIDTH / 5 do
      local next_y = SHORE - height * random(0.3, 1.5)
      trace_ridge(cr, left, y, left + WIDTH / 5, next_y, height / 3)
      y = next_y
    end
    cr:line_to(WIDTH, SHORE)
    cr:set_source_rgb(colour[1], colour[2], colour[3])
    cr:fill()
  end
end

-- Each row of the water shows a row of the scene, shifted a little.
local function draw_lake(cr, scene)
  local mirror = cairo.Matrix()
  scene:set_extend(cairo.EXTEND_REFLECT)
  for depth = 0, HEIGHT - SHORE - 1 do
    mirror:init(1, 0, 0, -2, random(-1, 1) * depth / 7, 3 * SHORE)
    scene:set_matrix(mirror)
    cr:set_source(scene)
    cr:rectangle(0, SHORE + depth, WIDTH, 1)
    cr:fill()
  end
  cr:set_source_rgba(0.02, 0.04, 0.18, 0.42)
  cr:rectangle(0, SHORE, WIDTH, HEIGHT - SHORE)
  cr:fill()
end

local surface = assert(cairo.image_surface_create(cairo.FORMAT_RGB24, WIDTH, HEIGHT))
local cr = assert(cairo.create(surface))

cr:push_group()
draw_sky(cr)
draw_moon(cr)
draw_mountains(cr)
local scene = assert(cr:pop_group())
cr:set_source(scene)
cr:paint()
draw_lake(cr, scene)

local path = arg[1] or "moon.png"
assert(surface:write_to_png(path))
print("wrote " .. path)

-- Times each kind of call in each module, in turns, and prints the best times as ratios.

local MODULES = { "by_hand", "with_luam", "with_swig" }
local ROUNDS, CALLS = 25, 200000

-- Each is the body of a loop; `m` is the module.
local WORK = {
  { "Function of two numbers", "add(i, 0.5)" },
  { "Method", "vec:length2()" },
  { "Method with a second object", "vec:dot(other)" },
  { "New object", "Vec(i, 0.5)" },
  { "Read a field", "local _ = point.y" },
  { "Write a field", "point.y = i" },
  { "Callback round trip", "if i % 100 == 0 then sum(100, term) end" },
  { "Pass a callback, call it once", "sum(1, term)" },
  { "Library function, with callbacks", "add_in_library(i, 0.5)" },
}

local LOOP = [[
local m, calls = ...
local add, Vec, sum = m.add, m.Vec, m.sum
local add_in_library = m.add_in_library or add -- only luam treats it differently
local vec, other, point = Vec(3, 4), Vec(1, 2), m.Point(5, 6)
local function term(index) return index end
assert(add(1, 2) == 3 and vec:length2() == 25 and vec:dot(other) == 11)
assert(point.y == 6 and sum(3, term) == 6)
collectgarbage()
local start = os.clock()
for i = 1, calls do %s end
return os.clock() - start
]]

local function best_times(statement)
  local loop, best = assert(load(LOOP:format(statement))), {}
  for _ = 1, ROUNDS do
    for index, name in ipairs(MODULES) do
      best[index] = math.min(best[index] or math.huge, loop(require(name), CALLS))
    end
  end
  return best
end

print(("%-32s %10s %8s %8s"):format("Call", "by hand", "luam", "SWIG"))
for _, work in ipairs(WORK) do
  local best = best_times(work[2])
  local format = "%-32s %7.1f ns %7.2fx %7.2fx"
  print(format:format(work[1], best[1] / CALLS * 1e9, best[2] / best[1], best[3] / best[1]))
end

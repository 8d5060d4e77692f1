-- Times each kind of call in each module, in turns, and prints the best times as ratios.

local MODULES = { "by_hand", "with_luam", "with_swig" }
local ROUNDS, CALLS = 25, 200000

-- Each has the body of a loop, and perhaps how many times that runs.
local WORK = {
  { "Method of a library's handle", "counter:add(1)" },
  { "Make and close one", "new_counter():close()" },
  { "Read 64 KiB of a file", "counter:read(65536)", 2000 },
  { "Fill 64 KiB with one byte", "counter:fill(65536)", 2000 },
  { "Callback round trip", "if i % 100 == 0 then counter:each(100, same) end" },
  { "The same, of a kept callback", "if i % 100 == 0 then counter:notify(100) end" },
  { "Pass a callback, call it once", "counter:each(1, same)" },
  { "Library's function of two numbers", "add(i, 0.5)" },
  { "The same, as a def of arithmetic", "sum(i, 0.5)" },
  { "Method of a struct", "vec:length2()" },
  { "Method with a second object", "vec:dot(other)" },
  { "New struct", "Vec(i, 0.5)" },
  { "Read a field", "local _ = point.y" },
  { "Write a field", "point.y = i" },
}

-- Each loop pays for collecting its own garbage, and for no other's.
local LOOP = [[
local m, calls = ...
local add, sum, Vec, new_counter = m.add, m.sum, m.Vec, m.new_counter
local vec, other, point, counter = Vec(3, 4), Vec(1, 2), m.Point(5, 6), new_counter()
local function same(index) return index end
counter:listen(same)
assert(add(1, 2) == sum(2, 1) and vec:length2() == 25 and vec:dot(other) == 11 and point.y == 6)
assert(counter:each(3, same) == 6 and counter:notify(4) == 10 and counter:fill(2) == "\n\n")
assert(#counter:read(65536) == 65536)
collectgarbage()
collectgarbage()
local start = os.clock()
for i = 1, calls do %s end
collectgarbage()
collectgarbage()
return (os.clock() - start) / calls
]]

local function best_times(statement, calls)
  local loop, best = assert(load(LOOP:format(statement))), {}
  for _ = 1, ROUNDS do
    for index, name in ipairs(MODULES) do
      best[index] = math.min(best[index] or math.huge, loop(require(name), calls))
    end
  end
  return best
end

print(("%-34s %10s %8s %8s"):format("Call", "by hand", "luam", "SWIG"))
for _, work in ipairs(WORK) do
  local best = best_times(work[2], work[3] or CALLS)
  local format = "%-34s %7.1f ns %7.2fx %7.2fx"
  print(format:format(work[1], best[1] * 1e9, best[2] / best[1], best[3] / best[1]))
end

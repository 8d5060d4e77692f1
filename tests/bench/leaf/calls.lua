-- Times each kind of call in each module, in turns, and prints the best times.
--
--   LUA calls.lua TITLE CALLS MODULE...
--
-- The first module's time is in nanoseconds, and each other's is a ratio to that.

local TITLE, CALLS = arg[1], tonumber(arg[2])
local MODULES = { select(3, ...) }
local ROUNDS = 11

-- Each is the body of a loop. What it adds to `sum` must be the same for every module.
local WORK = {
  { "Function of two numbers", "sum = sum + add(i, 0.5)" },
  { "Method", "sum = sum + counter:add(1)" },
  { "Method, on 64 objects in turn", "sum = sum + counters[i % 64 + 1]:add(i)" },
  { "Method with a second object", "sum = sum + counter:compare(other)" },
  { "Method with two results", "local high, low = other:split(i) sum = sum + high - low" },
  { "Read a field", "sum = sum + points[i % 64 + 1].y" },
  { "Write a field", "points[i % 64 + 1].y = i" },
  { "Segment of a path in cairo", "context:line_to(i % 1024, i % 512 * i % 1024)" },
}

local LOOP = [[
local m, calls = ...
local add, counter, other, context = m.add, m.Counter(), m.Counter(), m.Context()
local counters, points, sum = {}, {}, 0
for i = 1, 64 do counters[i], points[i] = m.Counter(), m.Point(0, i) end
other:add(1000)
collectgarbage()
local start = os.clock()
for i = 1, calls do STATEMENT end
local seconds = os.clock() - start
local x, y = context:position()
return seconds, sum + points[1].y + x + y
]]

-- The loop is loaded afresh each time, so that one module's traces never serve another.
local function best_times(statement)
  local source, best, expected = LOOP:gsub("STATEMENT", { STATEMENT = statement }), {}, nil
  for _ = 1, ROUNDS do
    for index, name in ipairs(MODULES) do
      local seconds, sum = assert(load(source))(require(name), CALLS)
      expected = expected or sum
      assert(sum == expected, name .. " has another result")
      best[index] = math.min(best[index] or math.huge, seconds)
    end
  end
  return best
end

io.write(("\n%-32s"):format(TITLE))
for _, name in ipairs(MODULES) do
  io.write((" %12s"):format(name))
end
for _, work in ipairs(WORK) do
  local best = best_times(work[2])
  io.write(("\n%-32s %9.1f ns"):format(work[1], best[1] / CALLS * 1e9))
  for index = 2, #best do
    io.write((" %11.2fx"):format(best[index] / best[1]))
  end
end
io.write("\n")

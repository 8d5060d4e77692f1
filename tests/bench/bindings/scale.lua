-- Shows how the time and the memory for many handles grow with their number: scale.lua WORK

local Counter = require("many").Counter

local function make_all(count, make)
  local all = {}
  for index = 1, count do
    all[index] = make()
  end
  return all
end

local WORK = {
  live = { title = "A million live handles", count = 1000000 },
  children = { title = "100,000 children, in any order", count = 100000 },
}

function WORK.live.run(count)
  local all = make_all(count, Counter.new)
  return collectgarbage("count"), all
end

function WORK.children.run(count)
  local parent = Counter.new()
  local all = make_all(count, function()
    return parent:child()
  end)
  local kilobytes = collectgarbage("count")
  for last = count, count // 2, -1 do
    local index = math.random(last)
    all[index]:close()
    all[index] = all[last]
  end
  parent:close()
  return kilobytes
end

local function measure(work, count)
  local start = os.clock()
  local kilobytes = work.run(count)
  collectgarbage()
  collectgarbage()
  return os.clock() - start, kilobytes
end

local work = WORK[arg[1]]
math.randomseed(1)
local tenth_time, tenth_memory = measure(work, work.count // 10)
local time, memory = measure(work, work.count)
local format = "%-34s %7.0f ms, %.0f MB in Lua: %.1fx and %.1fx those of a tenth as many"
print(format:format(work.title, time * 1e3, memory / 1e3, time / tenth_time, memory / tenth_memory))

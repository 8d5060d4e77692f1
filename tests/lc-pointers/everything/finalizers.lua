-- Has a finalizer take each step of a scene at each point of each other step where one can run.
local collector, scenes = require("collector"), require("scenes")

local when_collected = collector.when_collected

-- Calls `step` with a whole collection at each allocation. Number `point` of those interrupts it.
-- Returns whether there were that many.
local function interrupt(objects, results, step, other, point)
  local function count_down()
    point = point - 1
    if point == 0 then
      results.other = select(2, pcall(other, objects))
    elseif point > 0 then
      when_collected(count_down)
    end
  end
  collector.set_eager(true)
  collectgarbage()
  when_collected(count_down)
  results.first, results.second = select(2, pcall(step, objects))
  local was_reached = point == 0
  point = -1
  collector.set_eager(false)
  return was_reached
end

local interruptions = 0
for number, scene in ipairs(scenes.list) do
  for index, step in ipairs(scene) do
    for other_index, other in ipairs(scene) do
      local point = 0
      repeat
        local objects, results = scene.make(), {}
        point, interruptions = point + 1, interruptions + 1
        local was_reached = interrupt(objects, results, step, other, point)
        local place = ("steps %d and %d of scene %d at %d"):format(
          index,
          other_index,
          number,
          point
        )
        assert(scenes.finish(objects, results), place .. " leak")
      until not was_reached
    end
  end
end
print(interruptions > 1000 and "nothing is left" or "too few steps were interrupted")

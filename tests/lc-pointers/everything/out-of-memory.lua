-- Fails each allocation of each step in turn: Lua's, and those of the generated code.
require("collector")
local scenes = require("scenes")

local failures = 0
for number, scene in ipairs(scenes.list) do
  for index, step in ipairs(scene) do
    local allowed = 0
    repeat
      local objects = scene.make()
      local results = { _G.with_allocations(allowed, step, objects) }
      local returned, problem = results[1], tostring(results[2])
      local place = ("step %d of scene %d with %d allocations"):format(index, number, allowed)
      assert(returned or problem:find("not enough memory"), place .. ": " .. problem)
      pcall(function()
        step(objects)
      end)
      assert(scenes.finish(objects, results), place .. " leaks")
      allowed, failures = allowed + 1, failures + (returned and 0 or 1)
    until returned
  end
end
print(failures > 200 and "nothing is left" or "too few allocations have failed")

-- Control of the garbage collector, on every Lua.

if jit then
  jit.off() -- compiled code would keep objects alive
end

local function when_collected(action)
  if newproxy then
    getmetatable(newproxy(true)).__gc = action
  else
    setmetatable({}, { __gc = action })
  end
end

-- An eager collector runs a whole cycle, with its finalizers, at nearly every allocation.
local function set_eager(is_eager)
  local pause, multiplier = is_eager and 0 or 200, is_eager and 1000 or 200
  if _VERSION >= "Lua 5.5" then
    collectgarbage("param", "pause", pause)
    collectgarbage("param", "stepmul", multiplier)
  else
    collectgarbage("setpause", pause)
    collectgarbage("setstepmul", is_eager and jit and 100000 or multiplier)
  end
end

return { when_collected = when_collected, set_eager = set_eager }

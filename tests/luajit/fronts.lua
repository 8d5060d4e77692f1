-- What the cases of this folder ask of LuaJIT: which way a call takes, and whether it is compiled.

local fronts = {}

-- False on other Luas, and on LuaJIT with the JIT off.
fronts.are_used = jit ~= nil and jit.status()

local function upvalue(fn, wanted)
  for index = 1, math.huge do
    local name, value = debug.getupvalue(fn, index)
    if not name or name == wanted then
      return value
    end
  end
end

-- Whether `action` calls a front, and no front hands a call on to its C wrapper.
function fronts.is_fast(action, ...)
  local wrappers, has_front, has_wrapper = {}, false, false
  debug.sethook(function()
    local called = debug.getinfo(2, "fS")
    if called.source:find("^=leaf ") and upvalue(called.func, "wrapper") then
      has_front, wrappers[upvalue(called.func, "wrapper")] = true, true
    end
    has_wrapper = has_wrapper or wrappers[called.func] == true
  end, "c")
  jit.flush()
  pcall(action, ...)
  debug.sethook()
  return has_front and not has_wrapper
end

-- Runs Lua statements in a hot loop, where they see the variables that `names` lists, and `i`.
-- Returns whether all of the loop has become one trace, which a call of a C wrapper prevents.
function fronts.compiles(statements, names, ...)
  local format = "local %s = ...; for i = 1, 300 do %s end"
  local loop, has_looped = assert(load(format:format(names, statements))), false
  local function on_trace(event, trace)
    has_looped = has_looped
      or event == "stop" and require("jit.util").traceinfo(trace).linktype == "loop"
  end
  jit.flush()
  jit.attach(on_trace, "trace")
  loop(...)
  jit.attach(on_trace)
  return has_looped
end

-- Returns a function that fails unless each of its statements, which see these variables, is
-- compiled with no call of a C wrapper. Where there are no fronts it just runs them.
function fronts.checker(variables)
  local names, values = {}, {}
  for name, value in pairs(variables) do
    names[#names + 1], values[#names + 1] = name, value
  end
  local list, unpack = table.concat(names, ", "), table.unpack or unpack
  return function(...)
    for _, statement in ipairs({ ... }) do
      if fronts.are_used then
        assert(fronts.compiles(statement, list, unpack(values)), "not compiled: " .. statement)
      else
        local format = "local %s = ...; for i = 1, 300 do %s end"
        assert((loadstring or load)(format:format(list, statement)))(unpack(values))
      end
    end
  end
end

return fronts

-- Globals for the Lua scripts that test a binding. Runs on every supported Lua.

-- Fails unless calling `action` raises an error whose message contains `expected`.
function _G.raises(expected, action, ...)
  local returned, message = pcall(action, ...)
  if returned then
    error("nothing was raised; expected: " .. expected, 2)
  end
  if not tostring(message):find(expected, 1, true) then
    error(("raised: %s\nexpected: %s"):format(tostring(message), expected), 2)
  end
end

-- Like print, but a number looks the same whether or not this Lua has integers.
function _G.show(...)
  local texts = { ... }
  for i = 1, select("#", ...) do
    local value = texts[i]
    texts[i] = type(value) == "number" and ("%.14g"):format(value) or tostring(value)
  end
  print(table.concat(texts, " "))
end

-- A finalizer can release further objects, so one cycle is not enough.
function _G.collect()
  for _ = 1, 4 do
    collectgarbage()
  end
end

-- Named sections of a test script, and comparisons that are alike on every Lua.

local function text_of(value)
  if type(value) == "number" then
    return ("%.14g"):format(value)
  elseif type(value) ~= "table" then
    return tostring(value)
  end
  local texts = {}
  for index, element in ipairs(value) do
    texts[index] = text_of(element)
  end
  return "{" .. table.concat(texts, " ") .. "}"
end

-- Fails unless the values, with a space between them, read as `expected`.
local function gives(expected, ...)
  local texts = {}
  for index = 1, select("#", ...) do
    texts[index] = text_of((select(index, ...)))
  end
  local found = table.concat(texts, " ")
  if found ~= expected then
    error(("got %q, expected %q"):format(found, expected), 2)
  end
end

-- Returns the function that runs a section and prints its name. `alive` counts the library's
-- objects, of which none may be left.
local function runner(alive)
  return function(name, action)
    local before = alive()
    local returned, problem = pcall(action)
    _G.collect()
    if not returned then
      print(name .. ": " .. tostring(problem))
    elseif alive() ~= before then
      print(("%s: %d objects are left"):format(name, alive() - before))
    else
      print(name)
    end
  end
end

local function get(object, key)
  return object[key]
end

local function set(object, key, value)
  object[key] = value
end

return { gives = gives, runner = runner, get = get, set = set }

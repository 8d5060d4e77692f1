-- The checks behind `assert_`. Expansions need this at run time, so it runs on any Lua.

local MAX_SHOWN_DEPTH = 4 -- also ends the showing of a table that holds itself

local Tuple = {}

---@param value any
---@param name string
---@return boolean
local function has_metamethod(value, name)
  local metatable = getmetatable(value)
  return type(metatable) == "table" and metatable[name] ~= nil
end

---@param value any
---@param depth integer?
---@return string text much as it would be written in Lua
local function show(value, depth)
  depth = (depth or 0) + 1
  if type(value) == "string" then
    return ("%q"):format(value)
  elseif type(value) ~= "table" or has_metamethod(value, "__tostring") then
    return tostring(value)
  elseif depth > MAX_SHOWN_DEPTH then
    return "{...}"
  end
  local items, fields = {}, {}
  for i, item in ipairs(value) do
    items[i] = show(item, depth)
  end
  for key, field in pairs(value) do
    if not items[key] then
      fields[#fields + 1] = "[" .. show(key, depth) .. "]=" .. show(field, depth)
    end
  end
  table.sort(fields)
  for _, field in ipairs(fields) do
    items[#items + 1] = field
  end
  return "{" .. table.concat(items, ",") .. "}"
end

local equal

---@param a table
---@param b table
---@param assumed table<table, table<table, boolean>> pairs being compared, so that cycles end
---@return boolean
local function same_contents(a, b, assumed)
  assumed[a] = assumed[a] or {}
  if assumed[a][b] then
    return true
  end
  assumed[a][b] = true
  for key, value in next, a do
    if not equal(value, rawget(b, key), assumed) then
      return false
    end
  end
  for key in next, b do
    if rawget(a, key) == nil then
      return false
    end
  end
  return true
end

---@param a any
---@param b any
---@param assumed table
---@return boolean
function equal(a, b, assumed)
  local both_tables = type(a) == "table" and type(b) == "table"
  if not both_tables or has_metamethod(a, "__eq") or has_metamethod(b, "__eq") then
    return a == b
  end
  return rawequal(a, b) or same_contents(a, b, assumed)
end

---Unless `holds`, prints both values and raises an error at the caller of the check.
---@param holds any
---@param a any
---@param relation string
---@param b any
local function expect(holds, a, relation, b)
  if not holds then
    print("has", show(a))
    print("needs", show(b))
    error(("assertion failed: %s %s %s"):format(show(a), relation, show(b)), 3)
  end
end

---@param a any
---@param b any
local function assert_eq(a, b)
  expect(equal(a, b, {}), a, "is not equal to", b)
end

---@param a any
---@param b any
---@return boolean
local function less_than(a, b)
  return a < b
end

---Like `a < b`, but false for values that have no order.
---@param a any
---@param b any
---@return boolean
local function precedes(a, b)
  local comparable, less = pcall(less_than, a, b)
  return comparable and less
end

---@param a any
---@param b any
local function assert_lt(a, b)
  expect(precedes(a, b), a, "is not less than", b)
end

---@param a any
---@param b any
local function assert_gt(a, b)
  expect(precedes(b, a), a, "is not greater than", b)
end

---@param text any
---@param pattern string
local function assert_match(text, pattern)
  local is_text = type(text) == "string" or type(text) == "number"
  expect(is_text and string.find(text, pattern), text, "does not match", pattern)
end

---@param a any
---@param b number
---@param decimals integer
local function assert_rounded(a, b, decimals)
  local rounded = type(a) == "number" and tonumber(("%." .. decimals .. "f"):format(a))
  expect(rounded == b, a, "does not round to", b)
end

---@param action function
---@param ... any its arguments
---@return any raised
local function pcall_no(action, ...)
  local returned, raised = pcall(action, ...)
  if returned then
    error("assertion failed: no error was raised", 2)
  end
  return raised
end

---@param ... any
---@return table
local function tuple(...)
  return setmetatable({ n = select("#", ...), ... }, Tuple)
end

---@param a table
---@param b table
---@return boolean
function Tuple.__eq(a, b)
  return getmetatable(a) == getmetatable(b) and same_contents(a, b, {})
end

---@param values table
---@return string
function Tuple.__tostring(values)
  local texts = {}
  for i = 1, values.n do
    texts[i] = show(values[i])
  end
  return "(" .. table.concat(texts, ",") .. ")"
end

return {
  assert_eq = assert_eq,
  assert_gt = assert_gt,
  assert_lt = assert_lt,
  assert_match = assert_match,
  assert_rounded = assert_rounded,
  pcall_no = pcall_no,
  tuple = tuple,
}

-- Tools for putting LPeg grammars together.

local lpeg = require("lpeg")

---@alias Pattern userdata an LPeg pattern

---@param source table
---@return table copy a shallow one
local function copy(source)
  local result = {}
  for key, value in pairs(source) do
    result[key] = value
  end
  return result
end

---Adds to `destination` the keys of `source` that it lacks.
---@param destination table
---@param source table
---@return table destination
local function complete(destination, source)
  for key, value in pairs(source) do
    if destination[key] == nil then
      destination[key] = value
    end
  end
  return destination
end

---@param list any[] values that `lpeg.P` accepts
---@return Pattern choice that tries later entries first
local function anyOf(list)
  local choice = lpeg.P(false)
  for _, item in ipairs(list) do
    choice = lpeg.P(item) + choice
  end
  return choice
end

---@param item any
---@param separator any
---@return Pattern list of one or more items
local function listOf(item, separator)
  item = lpeg.P(item)
  return item * (separator * item) ^ 0
end

---Makes a grammar from another, which is left as it is.
---@param rules table
---@param extra? Pattern|table a start pattern, or rules that replace those of the same name
---@param captures? table maps the name of a rule to `f`, which makes it `rule / f`
---@return table grammar
local function apply(rules, extra, captures)
  local grammar = complete(type(extra) == "table" and copy(extra) or { extra }, rules)
  for name, capture in pairs(captures or {}) do
    if grammar[name] == nil then
      error(("the grammar has no rule '%s' to capture"):format(name), 2)
    end
    grammar[name] = lpeg.P(grammar[name]) / capture
  end
  return grammar
end

return { anyOf = anyOf, apply = apply, complete = complete, copy = copy, listOf = listOf }

-- `flags`, given as one name or as an integer. A list goes to the C wrapper.

local option = require("lc.backends.luajit.types.option")

---@type lc.FastKind
local flags = { choices = option.choices }

---@param type lc.Type
---@param argument string
---@return string
function flags.lookup(type, argument)
  local named = option.lookup(type, argument)
  return ('type(%s) == "number" and %s or %s'):format(argument, argument, named)
end

---@return string
function flags.may_fit()
  return "true"
end

---@param found string
---@return lc.FastInput[]
function flags.inputs(_, _, found)
  return { { name = "number", c_type = "double", lua = found } }
end

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function flags.refusals(_, type, given)
  local number = given.number
  return { { test = ("%s < 0 || !LUAM_HOLDS(%s, %s)"):format(number, type.name, number) } }
end

---@param type lc.Type
---@param given lc.Given
---@return string
function flags.convert(_, type, given)
  return ("(%s)%s"):format(type.name, given.number)
end

return flags

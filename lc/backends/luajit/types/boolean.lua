-- `bool`, and the classic `Boolean`, which takes any value by Lua's idea of truth.

---@type lc.FastKind
local boolean = {}

---@param type lc.Type
---@param argument string
---@return string
function boolean.test(type, argument)
  return type.is_classic and "true" or ('type(%s) == "boolean"'):format(argument)
end

---@param type lc.Type
---@param argument string
---@return lc.FastInput[]
function boolean.inputs(type, argument)
  local truth = type.is_classic and "not not " .. argument or argument
  return { { name = "truth", c_type = "int", lua = truth } }
end

---@param given lc.Given
---@return string
function boolean.convert(_, _, given)
  return given.truth
end

---@param value string
---@return string
function boolean.number(_, _, value)
  return ("(%s != 0)"):format(value)
end

return boolean

-- `float`, `double` and `long double`.

local integer = require("lc.backends.luajit.types.integer")

---@type lc.FastKind
local number = { lua_type = "number", inputs = integer.inputs }

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function number.refusals(_, type, given)
  if type.name == "float" then
    return { { test = ("!luam_fits_float(%s)"):format(given.number), is_unfit = true } }
  end
  return {}
end

---@param type lc.Type
---@param given lc.Given
---@return string
function number.convert(_, type, given)
  return type.name == "float" and "(float)" .. given.number or given.number
end

---@param type lc.Type
---@param value string
---@return string
function number.number(_, type, value)
  if type.name == "long double" then
    return ("luam_long_double_result(luam_exchange, %s)"):format(value)
  end
  return ("(double)%s"):format(value)
end

return number

-- C's integer types.

---@type lc.FastKind
local integer = { lua_type = "number" }

---@param argument string
---@return lc.FastInput[]
function integer.inputs(_, argument)
  return { { name = "number", c_type = "double", lua = argument } }
end

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function integer.refusals(_, type, given)
  local test = ("!LUAM_HOLDS(%s, %s)"):format(type.spelling, given.number)
  if type.is_classic then
    test = ("%s && !LUAM_HOLDS(unsigned, %s)"):format(test, given.number)
  end
  return { { test = test, is_unfit = true } }
end

---@param type lc.Type
---@param given lc.Given
---@return string
function integer.convert(_, type, given)
  if type.is_classic then
    return "(int)(unsigned)(long long)" .. given.number
  end
  return ("(%s)%s"):format(type.spelling, given.number)
end

---@param type lc.Type
---@param value string
---@return string
function integer.number(_, type, value)
  local convert = type.is_bits and "luam_unsigned_result" or "LUAM_INTEGER_RESULT"
  return ("%s(luam_exchange, %s)"):format(convert, value)
end

return integer

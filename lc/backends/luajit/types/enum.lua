-- `enum E`. Whatever the compiler makes of it, Lua sees an int.

local integer = require("lc.backends.luajit.types.integer")

---@type lc.FastKind
local enum = { lua_type = "number", inputs = integer.inputs }

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function enum.refusals(_, type, given)
  local name, number = type.spelling, given.number
  return {
    { test = ("!LUAM_HOLDS(int, %s)"):format(number), is_unfit = true },
    { test = ("sizeof(%s) < sizeof(int) && !LUAM_HOLDS(%s, %s)"):format(name, name, number) },
  }
end

---@param type lc.Type
---@param given lc.Given
---@return string
function enum.convert(_, type, given)
  return ("(%s)(int)%s"):format(type.spelling, given.number)
end

---@param value string
---@return string
function enum.number(_, _, value)
  return "(int)" .. value
end

return enum

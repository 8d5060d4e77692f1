-- Pointers to characters, and the classic `Str` and `StrNil`.

local bytes = require("lc.backends.luajit.types.bytes")

---@type lc.FastKind
local text = { lua_type = "string" }

---@param type lc.Type
---@return boolean
local function refuses_zeros(type)
  return not (type.is_classic or type.takes_zeros)
end

---@param type lc.Type
---@param argument string
---@return string
function text.may_fit(type, argument)
  return type.name == "StrNil" and "true" or ('type(%s) == "string"'):format(argument)
end

---@param type lc.Type
---@param argument string
---@param found string
---@return lc.FastInput[]
function text.inputs(type, argument, found)
  local inputs = bytes.inputs(type, argument, found)
  return refuses_zeros(type) and inputs or { inputs[1] }
end

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function text.refusals(_, type, given)
  if refuses_zeros(type) then
    local test = ("luam_has_zero(%s, %s)"):format(given.text, given.length)
    return { { test = test, is_unfit = true } }
  end
  return {}
end

---@param type lc.Type
---@param given lc.Given
---@return string
function text.convert(_, type, given)
  local cast = type.spelling == "const char *" and "" or "(" .. type.spelling .. ")"
  return cast .. given.text
end

---@param value string
---@return string
function text.text(_, _, value)
  return ("luam_text_result(%s)"):format(value)
end

return text

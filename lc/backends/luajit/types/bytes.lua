-- `Bytes`: any string, as a pointer and a length.

---@type lc.FastKind
local bytes = { lua_type = "string" }

---@param argument string
---@return lc.FastInput[]
function bytes.inputs(_, argument)
  return {
    { name = "text", c_type = "const char *", lua = argument },
    { name = "length", c_type = "size_t", lua = "#" .. argument },
  }
end

---@param unit lc.Unit
---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function bytes.refusals(unit, type, given)
  if not type.length_type then
    return {}
  end
  local limit = unit:c_type(type.length_type)
  return { { test = ("luam_exceeds(%s, LUAM_HIGHEST(%s))"):format(given.length, limit) } }
end

---@param given lc.Given
---@return string
function bytes.convert(_, _, given)
  return ("luam_bytes(%s, %s)"):format(given.text, given.length)
end

---@param value string
---@return string
function bytes.text(_, _, value)
  return value
end

return bytes

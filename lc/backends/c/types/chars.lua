-- A field such as `char name[32]`, which is text, or `uint8_t key[16]`, which is all its bytes.
--
-- C cannot assign an array, so lc/backends/c/fields.lua does the reading.

---@type lc.CKind
local chars = {}

---@param type lc.Type
---@param value string
---@return string
function chars.push(_, type, value)
  local length = type.is_text and ("luam_text_length(%s, sizeof %s)"):format(value, value)
  return ("lua_pushlstring(L, (const char *)%s, %s)"):format(value, length or ("sizeof " .. value))
end

---@param index string
---@return string
function chars.fits(_, _, index)
  return ("lua_type(L, %s) == LUA_TSTRING"):format(index)
end

return chars

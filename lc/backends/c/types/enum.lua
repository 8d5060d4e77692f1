-- `enum E`, whose size only the compiler knows.

---@type lc.CKind
local enum = {}

---@param type lc.Type
---@param index string
---@param path string
---@return string
function enum.check(_, type, index, path)
  local limits = ("sizeof(T), LUAM_LOWEST(T), LUAM_HIGHEST(T)"):gsub(
    "%(T%)",
    "(" .. type.spelling .. ")"
  )
  return ("(%s)luam_check_enum(L, %s, %s, %s)"):format(type.spelling, index, path, limits)
end

---@param value string
---@return string
function enum.push(_, _, value)
  return ("lua_pushinteger(L, (int)%s)"):format(value)
end

---@param index string
---@return string
function enum.fits(_, _, index)
  return ("luam_is_in_range(L, %s, INT_MIN, INT_MAX)"):format(index)
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function enum.default(_, type, value)
  return ("(%s)(%s)"):format(type.spelling, value.text)
end

return enum

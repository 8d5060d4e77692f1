-- `Bytes`: any string, as a pointer and a length.

---@type lc.CKind
local bytes = {}

---@return string
function bytes.c_type()
  return "lc_Bytes"
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function bytes.check(unit, type, index, path)
  if type.length_type then
    local limit = unit:c_type(type.length_type)
    return ("luam_check_short_bytes(L, %s, %s, LUAM_HIGHEST(%s))"):format(index, path, limit)
  end
  return ("luam_check_bytes(L, %s, %s)"):format(index, path)
end

---@param value string
---@return string
function bytes.push(_, _, value)
  return ("luam_push_bytes(L, %s)"):format(value)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string
function bytes.fits(unit, type, index)
  if type.length_type then
    return ("luam_is_short_string(L, %s, LUAM_HIGHEST(%s))"):format(
      index,
      unit:c_type(type.length_type)
    )
  end
  return ("lua_type(L, %s) == LUA_TSTRING"):format(index)
end

---@return string
function bytes.null()
  return "luam_bytes(NULL, 0)"
end

---@param unit lc.Unit
---@param type lc.Type
---@param value lc.Expression
---@return string
function bytes.default(unit, type, value)
  if value.text == "NULL" or value.text == "0" then
    return unit:null(type)
  end
  return (value.text:find('^"') and "lc_literal(%s)" or "(%s)"):format(value.text)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function bytes.pass(unit, type, value)
  local cast = type.length_type and "(" .. unit:c_type(type.length_type) .. ")" or ""
  return ("(const void *)%s.ptr, %s%s.len"):format(value, cast, value)
end

---@param value string
---@return string
function bytes.pointer(_, value)
  return value .. ".ptr"
end

return bytes

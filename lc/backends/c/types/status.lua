-- A result that only reports. Lua is never given it, so it needs no conversion.

---@type lc.CKind
local status = {}

---@param unit lc.Unit
---@param type lc.Type
---@return string
function status.c_type(unit, type)
  return unit:c_type(type.base)
end

return status

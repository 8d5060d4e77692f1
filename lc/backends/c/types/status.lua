-- A result that only reports. Lua is never given it, so it needs no conversion.

local failures = require("lc.backends.c.failures")

---@type lc.CKind
local status = {}

---@param unit lc.Unit
---@param type lc.Type
---@return string
function status.c_type(unit, type)
  return unit:c_type(type.base)
end

---@param _ lc.Unit
---@param declaration lc.Declaration
---@return string
function status.define(_, declaration)
  local marker = failures.marker_of(declaration)
  return marker and "#define " .. marker .. "\n" or ""
end

return status

-- One of C's own arrays: a pointer whose length comes from elsewhere. So it cannot be converted
-- alone, and lc/backends/c/buffers.lua pairs it with its length.

local buffers = require("lc.backends.c.buffers")

---@type lc.CKind
local buffer = {}

---@param unit lc.Unit
---@param type lc.Type
---@return string
function buffer.c_type(unit, type)
  local element = type.element and unit:c_type(type.element) or assert(type.spelling)
  if element:sub(-1) == "*" then
    return element .. (type.is_const and "const *" or "*")
  end
  return (type.is_const and "const " or "") .. element .. " *"
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string?
function buffer.fits(unit, type, index)
  return unit:fits(buffers.with_length(type), index)
end

return buffer

-- A type that the user's macros convert. Where one is missing, the built-in type of that name does.

local templates = require("templates.lc.data")

---@type lc.CKind
local by_macro = {}

---@param unit lc.Unit
---@param type lc.Type
---@return string
function by_macro.c_type(unit, type)
  return not type.macros.init and type.base and unit:c_type(type.base) or assert(type.spelling)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function by_macro.check(unit, type, index, path)
  if not type.macros.init then
    return unit:check(type.base, index, path)
  end
  local name = unit.piece_name(type, "from_lua")
  unit:piece(type, name, function()
    return templates.check_by_macro({ name = name, c = type.spelling, init = type.macros.init })
  end)
  return ("%s(L, %s, %s)"):format(name, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function by_macro.push(unit, type, value)
  if not type.macros.push then
    return unit:push(type.base, value)
  end
  return (type.macros.push:gsub("%f[%w_]luam_value%f[^%w_]", { luam_value = value }))
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string?
function by_macro.fits(unit, type, index)
  return type.base and unit:fits(type.base, index)
end

return by_macro

-- The struct of a class by value: a copy of an object's, or one that becomes a new object.

local objects = require("lc.backends.c.objects")

---@type lc.CKind
local struct = { fits = objects.fits }

---@param type lc.Type
---@return string
function struct.c_type(_, type)
  return objects.c_name(type.class)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function struct.check(unit, type, index, path)
  return ("*(%s)%s"):format(objects.this_type(type.class), objects.check(unit, type, index, path))
end

---@param type lc.Type
---@param value string
---@return string
function struct.push(_, type, value)
  return ("luam_push_copy(L, luam_call, &%s, %s)"):format(value, objects.descriptor(type.class))
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function struct.default(_, type, value)
  local is_braced = value.text:find("^{")
  return is_braced and ("(%s)%s"):format(objects.c_name(type.class), value.text)
    or "(" .. value.text .. ")"
end

return struct

-- A pointer to the struct in an object.

local objects = require("lc.backends.c.objects")

---@type lc.CKind
local object = { check = objects.check, fits = objects.fits }

---@param type lc.Type
---@return string
function object.c_type(_, type)
  return (type.is_const and "const " or "") .. objects.this_type(type.class)
end

---@param type lc.Type
---@param value string
---@return string
function object.push(_, type, value)
  return ("luam_push_object(L, luam_call, %s, %s)"):format(value, objects.descriptor(type.class))
end

return object

-- A pointer of a library's, for which Lua has one object.
--
-- A result that is owned, or that keeps arguments, is pushed by lc/backends/c/results.lua.

local objects = require("lc.backends.c.objects")

---@type lc.CKind
local handle = { check = objects.check, fits = objects.fits }

---@param type lc.Type
---@return string
function handle.c_type(_, type)
  return (type.is_const and "const " or "") .. objects.c_name(type.class)
end

---@param type lc.Type
---@param value string
---@return string
function handle.push(_, type, value)
  local descriptor = objects.descriptor(type.class)
  if type.is_temporary then
    return ("luam_push_temporary(L, luam_call, %s, %s)"):format(value, descriptor)
  end
  return ("luam_push_borrowed(L, luam_call, %s, %s, 0)"):format(value, descriptor)
end

---@param type lc.Type
---@param value string
---@return string
function handle.try_push(type, value)
  local format = "luam_try_push_handle(L, luam_own, luam_top + 3, %s, %s)"
  return format:format(value, objects.descriptor(type.class))
end

return handle

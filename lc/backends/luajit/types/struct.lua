-- The struct of a class by value, as an argument: a copy of an object's.

local object = require("lc.backends.luajit.types.object")
local objects = require("lc.backends.c.objects")
local types = require("lc.model.types")

---@type lc.FastKind
local struct = types.derive(object, {})

---@param type lc.Type
---@param given lc.Given
---@return string
function struct.convert(_, type, given)
  return ("*(%s)%s"):format(objects.this_type(type.class), given.memory)
end

return struct

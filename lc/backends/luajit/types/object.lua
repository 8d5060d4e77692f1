-- A pointer to the struct in an object. The FFI passes a userdata as the address of its memory, and
-- Lua finds the class from the metatable, so no byte of an unknown userdata is ever read.

local objects = require("lc.backends.c.objects")

---@type lc.FastKind
local object = {}

---One comparison settles the usual case, which spares the trace a search in a table.
---@param type lc.Type
---@param argument string
---@return string
function object.lookup(type, argument)
  local metatable = ("metatable_of(%s)"):format(argument)
  local is_exact = ("%s == metatables[%q]"):format(metatable, type.class.name)
  local kind = ("%s and EXACT or kinds[%s]"):format(is_exact, metatable)
  return ('type(%s) == "userdata" and (%s)'):format(argument, kind)
end

---What the fronts do not know is left to C.
---@param type lc.Type
---@param argument string
---@return string
function object.may_fit(type, argument)
  local test = ('type(%s) == "userdata"'):format(argument)
  return type.takes_table and ('(%s or type(%s) == "table")'):format(test, argument) or test
end

---@param argument string
---@param found string
---@return lc.FastInput[]
function object.inputs(_, argument, found)
  return {
    { name = "memory", c_type = "void *", lua = argument },
    { name = "kind", c_type = "const void *", lua = found },
  }
end

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function object.refusals(_, type, given)
  local wanted = objects.descriptor(type.class)
  return {
    {
      test = ("%s && !luam_derives(luam_exchange, %s, %s)"):format(given.kind, given.kind, wanted),
      is_unfit = true,
    },
    { test = ("!luam_unwrap(&%s, %s, %s)"):format(given.memory, given.kind, wanted) },
  }
end

---@param given lc.Given
---@return string
function object.convert(_, _, given)
  return given.memory
end

return object

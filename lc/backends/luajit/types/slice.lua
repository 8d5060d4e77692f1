-- `type S = Bytes(pointer, size);`: a struct of C's that is a string in Lua, also as `S *`.

local bytes = require("lc.backends.luajit.types.bytes")

---@type lc.FastKind
local slice = { lua_type = "string", inputs = bytes.inputs }

---The branches of an `#if` may each name other members.
---@param type lc.Type
---@return boolean
function slice.covers(type)
  return type.declaration.variants[2] == nil
end

---@param type lc.Type
---@param given lc.Given
---@return lc.Refusal[]
function slice.refusals(_, type, given)
  local name, size = type.declaration.name, type.declaration.size_member
  local stored = ("(%s){.%s = %s}.%s"):format(name, size, given.length, size)
  return { { test = ("!LUAM_SAME_INTEGER(%s, %s)"):format(stored, given.length) } }
end

---@param type lc.Type
---@param given lc.Given
---@return string
function slice.convert(_, type, given)
  local form = assert(type.declaration)
  local pointer = (".%s = (void *)(size_t)%s"):format(form.pointer_member, given.text)
  local struct = ("(%s){%s, .%s = %s}"):format(form.name, pointer, form.size_member, given.length)
  return type.is_indirect and "&" .. struct or struct
end

---@param type lc.Type
---@param value string
---@return string
function slice.text(_, type, value)
  local form, prefix = assert(type.declaration), value .. (type.is_indirect and "->" or ".")
  local text = ('LUAM_SLICE_RESULT(luam_exchange, "%s", %s, %s)'):format(
    form.name,
    prefix .. form.pointer_member,
    prefix .. form.size_member
  )
  return type.is_indirect and ("%s ? %s : luam_bytes(NULL, 0)"):format(value, text) or text
end

return slice

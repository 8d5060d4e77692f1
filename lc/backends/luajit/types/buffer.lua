-- An array of bytes that Lua gives as a string, as in `const void data[n]`. The thunk sets `n`.

local bytes = require("lc.backends.luajit.types.bytes")

---@type lc.FastKind
local buffer = { lua_type = "string", inputs = bytes.inputs }

---@param type lc.Type
---@return boolean
function buffer.covers(type)
  return type.element == nil
end

---@param given lc.Given
---@return string
function buffer.convert(_, _, given)
  return "(const void *)" .. given.text
end

return buffer

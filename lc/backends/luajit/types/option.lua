-- An `option`. Lua looks the string up in a table that is made from the C list of its names.

local choices = require("lc.backends.c.choices")

---@type lc.FastKind
local option = { lua_type = "string" }

---@param type lc.Type
---@return string
function option.choices(type)
  return choices.list_name(type.declaration)
end

---@param type lc.Type
---@param argument string
---@return string
function option.lookup(type, argument)
  return ("imports[%q][%s]"):format(option.choices(type), argument)
end

---@param found string
---@return lc.FastInput[]
function option.inputs(_, _, found)
  return { { name = "choice", c_type = "int", lua = found } }
end

---@param given lc.Given
---@return string
function option.convert(_, _, given)
  return given.choice
end

---@param type lc.Type
---@param value string
---@return string
function option.text(_, type, value)
  local list = option.choices(type)
  return ('luam_option_result(luam_exchange, %s, %s, "%s")'):format(value, list, type.name)
end

return option

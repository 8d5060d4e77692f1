-- An `option`: one of a set of strings in Lua, and an int in C.

local choices = require("lc.backends.c.choices")

---@type lc.CKind
local option = { define = choices.define, default = choices.default }

---@param declaration lc.Declaration
---@return string
function option.define_type(_, declaration)
  return choices.define_type(declaration, "int")
end

---@param type lc.Type
---@param index string
---@param path string
---@return string
function option.check(_, type, index, path)
  return ("(int)luam_check_choice(L, %s, %s, %s)"):format(
    index,
    path,
    choices.list_name(type.declaration)
  )
end

---@param type lc.Type
---@param value string
---@return string
function option.push(_, type, value)
  local list = choices.list_name(type.declaration)
  return ('luam_push_option(L, %s, %s, "%s")'):format(value, list, type.name)
end

---@param type lc.Type
---@param index string
---@return string
function option.fits(_, type, index)
  return ("luam_find_choice(L, %s, %s) != NULL"):format(index, choices.list_name(type.declaration))
end

return option

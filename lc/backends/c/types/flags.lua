-- `flags`: a name, a list of names or an integer in Lua, and bits in C.

local choices = require("lc.backends.c.choices")

---@param type lc.Type
---@return string arguments the names, and a mask of all the bits that the type has
local function description(type)
  return ("%s, LUAM_MASK(%s)"):format(choices.list_name(type.declaration), type.name)
end

---@type lc.CKind
local flags = { define = choices.define, default = choices.default }

---@param declaration lc.Declaration
---@return string
function flags.define_type(_, declaration)
  return choices.define_type(
    declaration,
    declaration.target and declaration.target.spelling.text or "unsigned"
  )
end

---@param type lc.Type
---@param index string
---@param path string
---@return string
function flags.check(_, type, index, path)
  return ("(%s)luam_check_flags(L, %s, %s, %s)"):format(type.name, index, path, description(type))
end

---@param type lc.Type
---@param value string
---@return string
function flags.push(_, type, value)
  return ("luam_push_flags(L, (unsigned long long)%s, %s)"):format(value, description(type))
end

---@param type lc.Type
---@param index string
---@return string
function flags.fits(_, type, index)
  return ("luam_fits_flags(L, %s, %s)"):format(index, choices.list_name(type.declaration))
end

return flags

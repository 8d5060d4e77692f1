-- `type S = Bytes(pointer, size);`: a struct of C's that is a string in Lua, also as `S *`.

local templates = require("templates.lc.data")
local text = require("lc.backends.c.text")

---@param unit lc.Unit
---@param type lc.Type
---@param purpose "from_lua"|"to_lua"
---@param template function
---@return string name
local function piece(unit, type, purpose, template)
  local name = ("luam_%s_%s"):format(type.declaration.name, purpose)
  return unit:piece(type, name, function(declaration)
    ---@cast declaration lc.Declaration
    return template({
      at = text.at(declaration.token),
      name = name,
      c = declaration.name,
      pointer = declaration.pointer_member,
      size = declaration.size_member,
    })
  end)
end

---@type lc.CKind
local slice = {}

---@param type lc.Type
---@return string
function slice.c_type(_, type)
  local name = type.declaration.name
  return type.is_indirect and (type.is_const and "const " or "") .. name .. " *" or name
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function slice.check(unit, type, index, path)
  local check = ("%s(L, %s, %s)"):format(
    piece(unit, type, "from_lua", templates.check_slice),
    index,
    path
  )
  return type.is_indirect and ("(%s[]){%s}"):format(type.declaration.name, check) or check
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function slice.push(unit, type, value)
  local name = piece(unit, type, "to_lua", templates.push_slice)
  if type.is_indirect then
    return ("(%s ? %s(L, *%s) : lua_pushnil(L))"):format(value, name, value)
  end
  return ("%s(L, %s)"):format(name, value)
end

---@param index string
---@return string
function slice.fits(_, _, index)
  return ("lua_type(L, %s) == LUA_TSTRING"):format(index)
end

---@param type lc.Type
---@return string
function slice.null(_, type)
  return type.is_indirect and "NULL" or ("(%s){0}"):format(type.declaration.name)
end

---@param type lc.Type
---@param value string
---@return string
function slice.pointer(type, value)
  return type.is_indirect and value or value .. "." .. type.declaration.pointer_member
end

return slice

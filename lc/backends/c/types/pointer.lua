-- A pointer to one value, such as `const Point *`. A parameter's value is a temporary, and NULL is
-- nil.

---@type lc.CKind
local pointer = {}

---@param unit lc.Unit
---@param type lc.Type
---@return string
function pointer.c_type(unit, type)
  local target = unit:c_type(type.base)
  if target:sub(-1) == "*" then
    return target .. (type.is_const and "const *" or "*")
  end
  return (type.is_const and "const " or "") .. target .. " *"
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function pointer.check(unit, type, index, path)
  return ("(%s[]){%s}"):format(unit:c_type(type.base), unit:check(type.base, index, path))
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function pointer.push(unit, type, value)
  return ("(%s ? %s : lua_pushnil(L))"):format(value, unit:push(type.base, "(*" .. value .. ")"))
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string?
function pointer.fits(unit, type, index)
  return unit:fits(type.base, index)
end

return pointer

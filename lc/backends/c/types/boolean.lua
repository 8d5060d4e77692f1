-- `bool`, and the classic `Boolean`, which takes any value by Lua's idea of truth.

---@type lc.CKind
local boolean = {}

---@param type lc.Type
---@param index string
---@param path string
---@return string
function boolean.check(_, type, index, path)
  if type.is_classic then
    return ("lua_toboolean(L, %s)"):format(index)
  end
  return ("luam_check_bool(L, %s, %s)"):format(index, path)
end

---@param type lc.Type
---@param value string
---@return string
function boolean.push(_, type, value)
  return (type.is_classic and "lua_pushboolean(L, (%s) != 0)" or "lua_pushboolean(L, %s)"):format(
    value
  )
end

---@param type lc.Type
---@param index string
---@return string?
function boolean.fits(_, type, index)
  return not type.is_classic and ("lua_isboolean(L, %s)"):format(index) or nil
end

---@param type lc.Type
---@param target string
---@return string?
function boolean.take(type, target)
  return not type.is_classic and ("luam_take_bool(L, &%s)"):format(target) or nil
end

return boolean

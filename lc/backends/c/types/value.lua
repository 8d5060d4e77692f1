-- `Value`, `Table` and `Function`, for which C gets an index on the stack.

---@type lc.CKind
local value = {}

---@return string
function value.c_type()
  return "int"
end

---@param type lc.Type
---@param index string
---@param path string
---@return string
function value.check(_, type, index, path)
  if not type.lua_type then
    return index
  end
  return ("luam_check_type(L, %s, %s, LUA_T%s)"):format(index, path, type.lua_type:upper())
end

---@param index string
---@return string
function value.push(_, _, index)
  return ("lua_pushvalue(L, %s)"):format(index)
end

---@param type lc.Type
---@param index string
---@return string?
function value.fits(_, type, index)
  return type.lua_type and ("lua_type(L, %s) == LUA_T%s"):format(index, type.lua_type:upper())
end

return value

-- `float`, `double` and `long double`.

---@type lc.CKind
local number = {}

---@param type lc.Type
---@param index string
---@param path string
---@return string
function number.check(_, type, index, path)
  return ("luam_check_%s(L, %s, %s)"):format(
    type.name == "float" and "float" or "number",
    index,
    path
  )
end

---@param type lc.Type
---@param index string
---@return string?
function number.classic(type, index)
  return type.is_classic and ("luaL_checknumber(L, %s)"):format(index) or nil
end

---@param type lc.Type
---@param value string
---@return string
function number.push(_, type, value)
  local push = type.name == "long double" and "luam_push_long_double" or "lua_pushnumber"
  return ("%s(L, %s)"):format(push, value)
end

---@param type lc.Type
---@param index string
---@return string
function number.fits(_, type, index)
  local test = ("lua_type(L, %s) == LUA_TNUMBER"):format(index)
  if type.name == "float" then
    return ("(%s && luam_fits_float(lua_tonumber(L, %s)))"):format(test, index)
  end
  return test
end

---@param type lc.Type
---@param target string
---@return string?
function number.take(type, target)
  local name = type.spelling == "float" and "float" or type.spelling == "double" and "number"
  return name and ("luam_take_%s(L, &%s)"):format(name, target) or nil
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function number.default(_, type, value)
  return value.text:find("^%d+$") and value.text or ("(%s)(%s)"):format(type.spelling, value.text)
end

return number

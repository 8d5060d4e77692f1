-- Pointers to characters, and the classic `Str` and `StrNil`.

---@type lc.CKind
local text = {}

---@param type lc.Type
---@return boolean
local function takes_anything(type)
  return type.name == "StrNil"
end

---@param type lc.Type
---@param index string
---@param path string
---@return string
function text.check(_, type, index, path)
  local cast = type.spelling == "const char *" and "" or "(" .. type.spelling .. ")"
  if takes_anything(type) then
    return ("lua_tostring(L, %s)"):format(index)
  elseif not type.is_const then -- C may write to it
    return ("luam_copy_text(L, luam_call, luam_check_string(L, %s, %s))"):format(index, path)
  elseif type.takes_zeros then
    return ("%sluam_check_bytes(L, %s, %s).ptr"):format(cast, index, path)
  end
  return ("%sluam_check_%s(L, %s, %s)"):format(
    cast,
    type.is_classic and "str" or "string",
    index,
    path
  )
end

---@param type lc.Type
---@param index string
---@return string?
function text.classic(type, index)
  return type.is_classic and not takes_anything(type) and ("luaL_checkstring(L, %s)"):format(index)
    or nil
end

---@param type lc.Type
---@param value string
---@return string
function text.push(_, type, value)
  local cast = type.spelling:gsub("^const ", "") == "char *" and "" or "(const char *)"
  return ("lua_pushstring(L, %s%s)"):format(cast, value)
end

---@param type lc.Type
---@param index string
---@return string?
function text.fits(_, type, index)
  if takes_anything(type) then
    return nil
  elseif type.is_classic or type.takes_zeros then
    return ("lua_type(L, %s) == LUA_TSTRING"):format(index)
  end
  return ("luam_is_text(L, %s)"):format(index)
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function text.default(_, type, value)
  local is_literal = value.text:find('^"[^"]*"$')
  if is_literal and type.spelling ~= "const char *" then
    return ("(%s)%s"):format(type.spelling, value.text)
  end
  return is_literal and value.text or "(" .. value.text .. ")"
end

return text

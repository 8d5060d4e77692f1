-- C's integer types.

-- The prefix of each type's limits in <limits.h>. Those of <stdint.h> are named after the type.
local LIMITS = {
  char = "CHAR",
  ["signed char"] = "SCHAR",
  ["unsigned char"] = "UCHAR",
  short = "SHRT",
  ["unsigned short"] = "USHRT",
  int = "INT",
  ["unsigned int"] = "UINT",
  long = "LONG",
  ["unsigned long"] = "ULONG",
  ["long long"] = "LLONG",
  ["unsigned long long"] = "ULLONG",
}

---@param type lc.Type
---@return string? low nil if the type is unsigned
---@return string high
local function limits_of(type)
  local name = assert(type.spelling)
  if type.is_classic then
    return "INT_MIN", "UINT_MAX"
  elseif name == "ssize_t" or name == "lua_Integer" then
    return ("LUAM_LOWEST(%s)"):format(name), ("(long long)LUAM_HIGHEST(%s)"):format(name)
  end
  local prefix = LIMITS[name] or name:sub(1, -3):upper()
  local is_unsigned = prefix:find("^U") or prefix == "SIZE"
  return not is_unsigned and prefix .. "_MIN" or nil, prefix .. "_MAX"
end

---@type lc.CKind
local integer = {}

---@param type lc.Type
---@param index string
---@param path string
---@return string
function integer.check(_, type, index, path)
  if type.name == "int" then
    return ("luam_check_int(L, %s, %s)"):format(index, path)
  elseif type.is_bits then
    return ("luam_check_bits(L, %s, %s)"):format(index, path)
  end
  local low, high = limits_of(type)
  if low then
    return ("(%s)luam_check_signed(L, %s, %s, %s, %s)"):format(
      type.spelling,
      index,
      path,
      low,
      high
    )
  end
  return ("(%s)luam_check_unsigned(L, %s, %s, %s)"):format(type.spelling, index, path, high)
end

---@param type lc.Type
---@param index string
---@return string?
function integer.classic(type, index)
  return type.is_classic and ("luam_check_int32(L, %s)"):format(index) or nil
end

---@param type lc.Type
---@param value string
---@return string
function integer.push(_, type, value)
  if type.spelling == "int" then
    return ("lua_pushinteger(L, %s)"):format(value)
  elseif type.is_bits then
    return ("luam_push_bits(L, %s)"):format(value)
  end
  return ("luam_push_%s(L, %s)"):format(limits_of(type) and "signed" or "unsigned", value)
end

---@param type lc.Type
---@param index string
---@return string
function integer.fits(_, type, index)
  local low, high = limits_of(type)
  if type.is_bits then
    low = "LUA_VERSION_NUM >= 503 ? LLONG_MIN : 0"
  end
  return ("luam_is_in_range(L, %s, %s, %s)"):format(index, low or 0, high)
end

---@param type lc.Type
---@param target string
---@return string?
function integer.take(type, target)
  return type.spelling == "int" and ("luam_take_int(L, &%s)"):format(target) or nil
end

---@param value string
---@return string
function integer.try_push(_, value)
  return ("luam_try_push_integer(L, (double)%s)"):format(value)
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function integer.default(_, type, value)
  return value.text:find("^%d+$") and value.text or ("(%s)(%s)"):format(type.spelling, value.text)
end

return integer

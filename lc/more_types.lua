-- The types that lc/types.lua does not have at hand: C's other scalars, `Bytes`, and pointers.

local code = require("lc.code")
local types = require("lc.types")

local derive, INT, NUMBER, STRING = types.derive, types.INT, types.NUMBER, types.STRING

-- The prefix of each type's limits in <limits.h>.
local LIMITS = {
  char = "CHAR",
  ["signed char"] = "SCHAR",
  ["unsigned char"] = "UCHAR",
  short = "SHRT",
  ["unsigned short"] = "USHRT",
  ["unsigned int"] = "UINT",
  long = "LONG",
  ["unsigned long"] = "ULONG",
  ["long long"] = "LLONG",
  ["unsigned long long"] = "ULLONG",
  size_t = "SIZE",
  ptrdiff_t = "PTRDIFF",
  intptr_t = "INTPTR",
  uintptr_t = "UINTPTR",
  intmax_t = "INTMAX",
  uintmax_t = "UINTMAX",
}
local WIDTHS = { ["8"] = true, ["16"] = true, ["32"] = true, ["64"] = true }
local KINDS = { [""] = true, _least = true, _fast = true }
local SYNONYMS = { unsigned = "unsigned int", signed = "int", lua_Number = "double" }
local CHARACTERS = { CHAR = true, SCHAR = true, UCHAR = true, INT8 = true, UINT8 = true }

---@param name string
---@param low string
---@param high string
---@return lc.Type
local function signed(name, low, high)
  return derive(INT, {
    name = name,
    c = name,
    check = ("(%s)lc_check_signed(L, $index, $path, %s, %s)"):format(name, low, high),
    push = "lc_push_signed(L, $value)",
    fits = ("lc_is_in_range(L, $index, %s, %s)"):format(low, high),
  })
end

---@param name string
---@param high string
---@return lc.Type
local function unsigned(name, high)
  local type = derive(INT, { name = name, c = name })
  if high == "ULLONG_MAX" or high == "UINTMAX_MAX" or high:find("64") then
    type.check, type.push = "lc_check_bits(L, $index, $path)", "lc_push_bits(L, $value)"
    type.fits = "lc_is_in_range(L, $index, LUA_VERSION_NUM >= 503 ? LLONG_MIN : 0, ULLONG_MAX)"
    type.is_bits = true
  else
    type.check = ("(%s)lc_check_unsigned(L, $index, $path, %s)"):format(name, high)
    type.push = "lc_push_unsigned(L, $value)"
    type.fits = ("lc_is_in_range(L, $index, 0, %s)"):format(high)
  end
  return type
end

---@param name string
---@return lc.Type?
local function integer(name)
  local kind, width = name:match("^u?int([_%l]*)(%d+)_t$")
  local limits = LIMITS[name] or KINDS[kind] and WIDTHS[width] and name:sub(1, -3):upper()
  if not limits then
    return nil
  end
  local type = (limits:find("^U") or limits == "SIZE") and unsigned(name, limits .. "_MAX")
    or signed(name, limits .. "_MIN", limits .. "_MAX")
  type.is_character = CHARACTERS[limits]
  return type
end

---@param name string a signed type with no limits of its own in C99
---@return lc.Type
local function measured(name)
  local high = "(long long)lc_largest(" .. name .. ")"
  return signed(name, "-" .. high .. " - 1", high)
end

---Has the head define `name` as a C type, for the user's code.
---@param file lc.File
---@param name string
---@param type lc.Type
---@return lc.Type
local function with_typedef(file, name, type)
  file.ahead[#file.ahead + 1] = code.need(file, ("typedef %s %s;\n"):format(type.c, name))
  return type
end

---@param text string
---@return string
local function bytes_default(text)
  return text:find('^"') and ("lc_bytes(%s, sizeof %s - 1)"):format(text, text)
    or "(" .. text .. ")"
end

---@type table<string, fun(file: lc.File): lc.Type>
local MAKERS = {}

function MAKERS.float()
  return derive(NUMBER, { name = "float", c = "float", check = "lc_check_float(L, $index, $path)" })
end

MAKERS["long double"] = function()
  local push = "lua_pushnumber(L, (lua_Number)($value))"
  return derive(NUMBER, { name = "long double", c = "long double", push = push })
end

function MAKERS.lua_Integer()
  return measured("lua_Integer")
end

function MAKERS.ssize_t()
  return measured("ssize_t")
end

---@param file lc.File
---@return lc.Type
function MAKERS.Integer(file)
  return with_typedef(file, "Integer", measured("lua_Integer"))
end

---@param file lc.File
---@return lc.Type
function MAKERS.Bytes(file)
  local bytes = derive(STRING, {
    name = "Bytes",
    c = "lc_Bytes",
    check = "lc_check_bytes(L, $index, $path)",
    push = "lc_push_bytes(L, $value)",
    null = "lc_bytes(NULL, 0)",
    keep = "lc_keep_string(L, this, $value.ptr)",
    arguments = "(const void *)$value.ptr, $value.len",
    pointer = "$value.ptr",
    default = bytes_default,
  })
  return with_typedef(file, "Bytes", bytes)
end

---`Bytes(length)`
---@param file lc.File
---@param length lc.Type
---@return lc.Type
local function short_bytes(file, length)
  return derive(types.find(file, "Bytes"), {
    check = ("lc_check_short_bytes(L, $index, $path, lc_largest(%s))"):format(length.c),
    arguments = ("(const void *)$value.ptr, (%s)$value.len"):format(length.c),
  })
end

---`T?`
---@param type lc.Type
---@return lc.Type
local function optional(type)
  local prefix = "lua_isnoneornil(L, $index) ? " .. type.null .. " : "
  return derive(type, {
    name = type.name .. "?",
    stub = type.stub:gsub("%?$", "") .. "?",
    check = type.check and prefix .. type.check,
    argument = type.argument and prefix .. type.argument,
    quick = type.quick and prefix .. type.quick,
    fits = type.fits and "(lua_isnoneornil(L, $index) || " .. type.fits .. ")",
    as_result = false,
    is_optional = true,
    is_simple = false,
  })
end

---@param file lc.File
---@param spelling string
---@param pointee string
---@return lc.Type?
local function pointer(file, spelling, pointee)
  local is_const = pointee:find("^const ") ~= nil
  local target = types.find(file, (pointee:gsub("^const ", "")))
  if target and target.is_character and (is_const or target.name == "char") then
    local check = is_const and ("(%s)%s"):format(spelling, STRING.check)
    local push = "lua_pushstring(L, (const char *)$value)"
    return derive(STRING, { name = spelling, c = spelling, check = check, push = push })
  end
  return target and target.pointer_type and target.pointer_type(spelling, is_const)
end

---@param file lc.File
---@param spelling string
---@return lc.Type?
local function make(file, spelling)
  local pointee = spelling:match("^(.-) ?%*$")
  local unqualified = not pointee and (spelling:match("^const (.*)") or SYNONYMS[spelling])
  if pointee then
    return pointer(file, spelling, pointee)
  elseif unqualified then
    return types.find(file, unqualified)
  elseif spelling:find("^enum [%w_]+$") then
    return require("lc.aliases").rename(spelling, INT)
  end
  return MAKERS[spelling] and MAKERS[spelling](file) or integer(spelling)
end

return { make = make, short_bytes = short_bytes, optional = optional }

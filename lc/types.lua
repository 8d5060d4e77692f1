-- Each type is described once, here or by the form that declares it, and found by its spelling.

local lc = require("lc.init")

---@class lc.Type in its C text, `$index` is a stack index, `$path` an lc_Path and `$value` a value
---@field name string
---@field c string its C type
---@field stub string its type in editor stubs
---@field check? string an expression that converts a Lua value or raises
---@field push? string an expression that pushes `$value`
---@field fits? string an expression that tells whether an overload takes a Lua value
---@field argument? string how a classic def reads it, if not by `check`
---@field quick? string how a typed function reads it; `$pop` says whether the stack must stay clean
---@field take? string tries to read the stack's top into `$value`; neither it nor `push` raises
---@field default? fun(text: string): string makes a default's text a value of the type
---@field null? string its C value for nil, if `?` may follow it
---@field keep? string a statement that makes `$value` live as long as `this`
---@field arguments? string how a `bind` passes `$value`, if not as it is
---@field pointer? string the part of `$value` that `owned` frees
---@field as_result? lc.Type what its name means as a result
---@field home? lc.Home
---@field needs? string support code that its name needs
---@field is_classic? boolean
---@field is_number? boolean C's arithmetic applies to it
---@field is_optional? boolean
---@field is_index? boolean its C value is a stack index
---@field is_simple? boolean checking it runs no Lua code, and refuses tables
---@field borrows? boolean its C value points into the Lua value
---@field has_pointers? boolean pushing it reads memory beyond the value
---@field needs_guard? boolean checking it leaves something to undo

---@param type lc.Type
---@param changes table
---@return lc.Type
local function derive(type, changes)
  changes.take = changes.take or changes.c == nil and type.take -- it is written for one C type
  for key, value in pairs(type) do
    if changes[key] == nil then
      changes[key] = value
    end
  end
  return changes
end

local NUMBER = {
  name = "double",
  c = "double",
  stub = "number",
  check = "lc_check_number(L, $index, $path)",
  push = "lua_pushnumber(L, $value)",
  fits = "lua_type(L, $index) == LUA_TNUMBER",
  take = "lc_take_number(L, &$value)",
  is_number = true,
  is_simple = true,
}

local INT = derive(NUMBER, {
  name = "int",
  c = "int",
  stub = "integer",
  check = "lc_check_int(L, $index, $path)",
  push = "lua_pushinteger(L, $value)",
  fits = "lc_is_in_range(L, $index, INT_MIN, INT_MAX)",
  take = "lc_take_int(L, &$value)",
  is_integer = true,
})

local BOOL = {
  name = "bool",
  c = "bool",
  stub = "boolean",
  check = "lc_check_bool(L, $index, $path)",
  push = "lua_pushboolean(L, $value)",
  fits = "lua_isboolean(L, $index)",
  take = "lc_take_bool(L, &$value)",
  is_simple = true,
}

local STRING = {
  name = "const char *",
  c = "const char *",
  stub = "string",
  check = "lc_check_string(L, $index, $path)",
  push = "lua_pushstring(L, $value)",
  fits = "lua_type(L, $index) == LUA_TSTRING",
  null = "NULL",
  keep = "lc_keep_string(L, this, $value)",
  pointer = "$value",
  is_simple = true,
  borrows = true,
  has_pointers = true,
}

local VALUE = {
  name = "Value",
  c = "int",
  stub = "any",
  check = "$index",
  push = "lua_pushvalue(L, $value)",
  keep = "lc_keep_value(L, this, $value)",
  is_classic = true,
  is_index = true,
}

---@param name string
---@param stub string
---@return lc.Type
local function checked_value(name, stub)
  local tag = "LUA_T" .. stub:upper()
  local check = "lc_check_type(L, $index, $path, " .. tag .. ")"
  local fits = "lua_type(L, $index) == " .. tag
  return derive(VALUE, { name = name, stub = stub, check = check, fits = fits, is_classic = false })
end

---The commonest types. Each is made when it is first named.
---@type table<string, fun(): lc.Type>
local MAKERS = {}

function MAKERS.Str()
  local check, argument = "lc_check_text(L, $index, $path)", "luaL_checkstring(L, $index)"
  local changes = { name = "Str", check = check, argument = argument }
  changes.is_classic, changes.is_simple = true, false
  return derive(STRING, changes)
end

function MAKERS.StrNil()
  local check = "lua_tostring(L, $index)"
  local changes = { name = "StrNil", stub = "string?", check = check, argument = check }
  changes.fits, changes.is_optional = false, true
  return derive(MAKERS.Str(), changes)
end

function MAKERS.Int()
  return derive(INT, {
    name = "Int",
    check = "(int)lc_check_signed(L, $index, $path, INT_MIN, UINT_MAX)",
    argument = "lc_check_flags(L, $index)",
    fits = "lc_is_in_range(L, $index, INT_MIN, UINT_MAX)",
    is_classic = true,
  })
end

function MAKERS.Number()
  local argument = "luaL_checknumber(L, $index)"
  return derive(NUMBER, { name = "Number", argument = argument, is_classic = true })
end

function MAKERS.Boolean()
  local changes = { name = "Boolean", c = "int", check = "lua_toboolean(L, $index)", fits = false }
  changes.push, changes.is_classic, changes.is_simple =
    "lua_pushboolean(L, ($value) != 0)", true, false
  return derive(BOOL, changes)
end

function MAKERS.Table()
  return checked_value("Table", "table")
end

function MAKERS.Function()
  return checked_value("Function", "function")
end

local READY = {
  double = NUMBER,
  int = INT,
  bool = BOOL,
  _Bool = BOOL,
  ["const char *"] = STRING,
  Value = VALUE,
}

---@param file lc.File
---@param spelling string
---@return lc.Type?
local function make(file, spelling)
  local has = lc.is_users_macro
  if has(spelling .. "_init") or has(spelling .. "_inito") or has(spelling .. "_push") then
    return require("lc.user_types").make(file, spelling, READY[spelling] or MAKERS[spelling])
  end
  return READY[spelling]
    or MAKERS[spelling] and MAKERS[spelling]()
    or require("lc.more_types").make(file, spelling)
end

---@param file lc.File
---@param spelling string its words and stars with single spaces: "const char *", "unsigned long"
---@return lc.Type?
local function find(file, spelling)
  local type = file.types[spelling]
  if not type then
    type = make(file, spelling)
    file.types[spelling] = type
  end
  return type
end

---@param name string
---@return lc.Type type one of the classic ones, whatever macros the user has
local function classic(name)
  return READY[name] or MAKERS[name]()
end

---@param text string with `$index` and `$path`
---@param index integer|string
---@param path? string
---@return string
local function at_index(text, index, path)
  return (text:gsub("%$(%l+)", { index = index, path = path or "NULL" }))
end

---@param text string with `$value`
---@param value string
---@return string
local function with_value(text, value)
  return (text:gsub("%$(%l+)", { value = value }))
end

---@param type lc.Type
---@param value string
---@return string expression
local function push(type, value)
  return type.push_by_macro and type.push_by_macro(value) or with_value(type.push, value)
end

---@param type lc.Type
---@param index integer|string
---@param or_nil? boolean
---@return string expression "1" if any value fits
local function fits(type, index, or_nil)
  if not type.fits then
    return "1"
  end
  local test = or_nil and "(lua_isnoneornil(L, $index) || " .. type.fits .. ")" or type.fits
  return at_index(test, index)
end

---@param type lc.Type
---@param text string a C expression of the user's
---@return string value of the type
local function convert(type, text)
  if type.default then
    return type.default(text)
  elseif text:find("^%d+$") or text:find('^"[^"]*"$') then
    return text
  end
  return (type.is_number and "(" .. type.c .. ")(" or "(") .. text .. ")"
end

return {
  derive = derive,
  find = find,
  classic = classic,
  at_index = at_index,
  with_value = with_value,
  push = push,
  fits = fits,
  convert = convert,
  NUMBER = NUMBER,
  INT = INT,
  STRING = STRING,
}

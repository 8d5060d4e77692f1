-- What can stand inside a function: `assign`, `Array(T)`, and LuaMacro's macros `T_init`,
-- `T_inito`, `T_set`, `T_get` and `T_geti`. The last are plain text macros, which need nothing of
-- the model.
--
-- They work anywhere in a file that has a module, and are ordinary names in any other file.

local macro = require("macro")
local builtin = require("lc.model.builtin")
local constants = require("lc.syntax.constants")
local declared_types = require("lc.syntax.declared")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")
local types = require("lc.model.types")

local PARAMETERS = {
  init = { "variable", "index" },
  inito = { "variable", "index", "default" },
  set = { "key", "value" },
  get = { "variable", "key" },
  geti = { "variable", "index" },
}
local TEXTS = {
  Str = { check = "luaL_checkstring", read = "lua_tostring", push = "lua_pushstring(L, $value)" },
  StrNil = { check = "lua_tostring" },
  Int = {
    check = "luam_check_int32",
    read = "luam_to_integer",
    push = "lua_pushinteger(L, $value)",
  },
  Number = {
    check = "luaL_checknumber",
    read = "lua_tonumber",
    push = "lua_pushnumber(L, $value)",
  },
  Boolean = {
    check = "lua_toboolean",
    read = "lua_toboolean",
    push = "lua_pushboolean(L, ($value) != 0)",
  },
  Value = {},
}
-- Above the module there is no support code yet.
local WITHOUT_SUPPORT =
  { luam_to_integer = "lua_tointeger", luam_check_int32 = "(int)luaL_checkinteger" }
local BEFORE_STATEMENTS = {}
for text in ("; { } ) : else do"):gmatch("%S+") do
  BEFORE_STATEMENTS[text] = true
end

---@param name string of the type
---@param kind string
---@param variable string
---@return string text with `$` before the name of each parameter
local function pattern_of(name, kind, variable)
  local texts = TEXTS[name]
  if kind == "set" then
    return "(" .. texts.push .. ", lua_setfield(L, -2, $key))"
  elseif kind == "init" or kind == "inito" then
    local default = kind == "inito" and "lua_isnoneornil(L, $index) ? ($default) : " or ""
    local c_type = texts.check and builtin.types[name].spelling or "int"
    local check = texts.check and texts.check .. "(L, $index)" or "$index"
    return types.declare(c_type, "$variable") .. " = " .. default .. check
  end
  local fetch = kind == "get" and "lua_getfield(L, -1, $key)" or "lua_rawgeti(L, -1, $index)"
  local is_declaration = variable:find("^%s*[%w_]+[%s*]+[%a_]") -- as in Int_get(int n, "n")
  local format = is_declaration and "%s; %s; %s" or "(%s, %s, %s)"
  return format:format(fetch, "$variable = " .. texts.read .. "(L, -1)", "lua_pop(L, 1)")
end

---@param reader lc.Reader
---@param word string
---@return table items
local function expand_call(reader, word)
  local name, kind = word:match("^(%a+)_(%a+)$")
  local parameters, values, items = PARAMETERS[kind], {}, {}
  reader.get:next()
  local arguments = reader.get:list()
  if not arguments or #arguments ~= #parameters then
    macro.fail(nil, ("write %s(%s)"):format(word, table.concat(parameters, ", ")))
  end
  for index, parameter in ipairs(parameters) do
    values[parameter] = arguments[index]
  end
  local pattern = pattern_of(name, kind, tostring(arguments[1]))
  if not reader.file.modules[1] then
    pattern = pattern:gsub("luam_[%w_]+", WITHOUT_SUPPORT)
  end
  for text, parameter in pattern:gmatch("([^$]*)%$?(%l*)") do
    items[#items + 1] = macro.verbatim(text)
    items[#items + 1] = values[parameter]
  end
  return items
end

---@param reader lc.Reader
---@return boolean
local function has_module(reader)
  if reader.has_module == nil then
    reader.has_module = reader.source:find('\n[%l \t]*module%s*"[%w_.]+"%s*{') ~= nil
  end
  return reader.file.modules[1] ~= nil or reader.has_module == true
end

---@param get table
---@param word string
---@return table? items
---@return boolean? is_plain_name
local function expand(get, word)
  local reader = reading.current(get)
  if not has_module(reader) then
    return nil, true
  elseif word ~= "assign" then
    return expand_call(reader, word)
  end
  local kind, text = macro.output_token(-1)
  if reader.is_reading or not (BEFORE_STATEMENTS[text] or kind == "prepro" or kind == "iden") then
    return nil, true
  end
  reader.is_reading = true
  local part = constants.read_assign(reader)
  reader.is_reading = false
  return { macro.verbatim("{"), part, macro.verbatim("}") }
end

---A classic source may have a function named Array, so only a type counts as its argument.
---@param reader lc.Reader
---@return boolean
local function is_before_type(reader)
  local get, depth = reader.get, 0
  local first_kind, first = get:peek(2)
  local is_known = builtin.types[first] or reader.type_names[first] or macro.macro_table[first]
  if get:peek(1) ~= "(" or not (first_kind == "keyword" or first == "unsigned" or is_known) then
    return first ~= nil and get:peek(1) == "(" and macro.macro_table[first .. "_init"] ~= nil
  end
  for position = 1, math.maxinteger do
    local kind = get:peek(position)
    if kind == "(" or kind == ")" then
      depth = depth + (kind == "(" and 1 or -1)
    elseif kind ~= "iden" and kind ~= "keyword" and kind ~= "*" and kind ~= "?" then
      return false
    end
    if depth == 0 then
      break
    end
  end
  return true
end

---The macro for `Array(T)` in plain C.
---@param reader lc.Reader
---@return string? name
---@return boolean? is_plain_name
local function expand_array(reader)
  if reader.is_reading or not is_before_type(reader) then
    return nil, true
  end
  local word, file = tokens.named(macro.call()), reader.file
  reader.is_reading = true
  local opener = tokens.named(reader.get:next_token())
  local list, closer = tokens.read_until(reader.get, { [")"] = true })
  opener.closer = #list + 1
  list[#list + 1] = closer
  local declared = declared_types.read(reader, { word, opener, table.unpack(list) })
  reader.is_reading = false
  local name = "luam_" .. types.word_for(types.text_of(declared))
  table.insert(
    file.array_uses,
    { name = name, declared = declared, part = file.parts[#file.parts] }
  )
  return name
end

return { expand = expand, expand_array = expand_array }

-- `assign`, and LuaMacro's macros `T_init`, `T_inito`, `T_set`, `T_get` and `T_geti`.
--
-- They work anywhere in a file that has a module, and are ordinary names in any other file.

local macro = require("macro")
local code = require("lc.code")
local model = require("lc.model")
local types = require("lc.types")
local words = require("lc.words")

local PARAMETERS = {
  init = { "variable", "index" },
  inito = { "variable", "index", "default" },
  set = { "key", "value" },
  get = { "variable", "key" },
  geti = { "variable", "index" },
}
local READERS = {
  Str = "lua_tostring(L, -1)",
  Int = "lc_to_integer(L, -1)",
  Number = "lua_tonumber(L, -1)",
  Boolean = "lua_toboolean(L, -1)",
}
-- Above the module there is no support code yet.
local WITHOUT_SUPPORT =
  { lc_to_integer = "lua_tointeger", lc_check_flags = "(int)luaL_checkinteger" }
local STATEMENT_STARTS = {
  [";"] = true,
  ["{"] = true,
  ["}"] = true,
  [")"] = true,
  [":"] = true,
  ["else"] = true,
  ["do"] = true,
}

---@param variable table its tokens
---@return boolean whether they declare it, as in `Int_get(int n, "n")`
local function is_declaration(variable)
  return tostring(variable):find("^%s*[%w_]+[%s*]+[%a_]") ~= nil
end

---@param name string of the type
---@param kind string
---@param arguments table[]
---@return string text with `$` before the name of each parameter
local function pattern_of(name, kind, arguments)
  local type = types.classic(name)
  if kind == "set" then
    return "(" .. type.push .. ", lua_setfield(L, -2, $key))"
  elseif kind == "init" or kind == "inito" then
    local default = kind == "inito" and "lua_isnoneornil(L, $index) ? ($default) : " or ""
    return code.declare(type.c, "$variable") .. " = " .. default .. (type.argument or type.check)
  end
  local fetch = kind == "get" and "lua_getfield(L, -1, $key)" or "lua_rawgeti(L, -1, $index)"
  local format = is_declaration(arguments[1]) and "%s; %s; %s" or "(%s, %s, %s)"
  return format:format(fetch, "$variable = " .. READERS[name], "lua_pop(L, 1)")
end

---@param file lc.File
---@param word string
---@return table items
local function expand_call(file, word)
  local name, kind = word:match("^(%a+)_(%a+)$")
  local get, parameters, values = file.get, PARAMETERS[kind], {}
  get:next()
  local arguments = get:list()
  if not arguments or #arguments ~= #parameters then
    macro.fail(nil, ("write %s(%s)"):format(word, table.concat(parameters, ", ")))
  end
  for index, parameter in ipairs(parameters) do
    values[parameter] = arguments[index]
  end
  local pattern, items = pattern_of(name, kind, arguments), {}
  pattern = file.modules[1] and code.need(file, pattern)
    or pattern:gsub("lc_[%w_]+", WITHOUT_SUPPORT)
  for text, parameter in pattern:gmatch("([^$]*)%$?(%l*)") do
    items[#items + 1] = macro.verbatim(text)
    items[#items + 1] = values[parameter]
  end
  return items
end

---@param file lc.File
---@return boolean
local function has_module(file)
  if file.has_module == nil then
    file.has_module = file.source:find('\n[%l \t]*module%s*"[%w_.]+"%s*{') ~= nil
  end
  return file.modules[1] ~= nil or file.has_module
end

---@param get table
---@param word string
---@return table? items
---@return boolean? is_plain_name
local function expand(get, word)
  local file = model.current_file(get)
  if not has_module(file) then
    return nil, true
  elseif word ~= "assign" then
    return expand_call(file, word)
  end
  local type, text = macro.output_token(-1)
  if file.is_reading or not (STATEMENT_STARTS[text] or type == "prepro" or type == "iden") then
    return nil, true
  end
  return words.read_form(file, require("lc.constants").read_assign)
end

return { expand = expand }

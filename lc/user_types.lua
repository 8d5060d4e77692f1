-- Types that users add by defining the macros `T_init`, `T_inito`, `T_set` and `T_push`.

local macro = require("macro")
local declarations = require("lc.declarations")
local lc = require("lc.init")
local model = require("lc.model")
local reader = require("lc.reader")
local types = require("lc.types")

local STATEMENT_ENDS = { [";"] = true, ["{"] = true, ["}"] = true }

---@param text string
---@return lc.Token[] tokens its expansion, without blanks
local function expand(text)
  local level, tokens, spaced = macro.level(), {}, false
  local expansion = macro.expand(text)
  if macro.level() ~= level then
    reader.fail(nil, "the braces of the macro %s do not match", text:match("^[^(]*"))
  end
  for _, token in ipairs(expansion) do
    local is_blank = token[1] == "space" or token[1] == "comment"
    token.spaced, spaced = spaced, is_blank
    tokens[#tokens + 1] = not is_blank and token or nil
  end
  return tokens
end

---@param format string a call of one of the user's macros
---@param ... any
---@return string expansion on one line
local function call(format, ...)
  return (reader.text(expand(format:format(...))):gsub(";$", ""))
end

---The C type that `T_init` gives its variable. If it does not say, T is taken for a typedef.
---@param name string
---@return string
local function c_type_of(name)
  local tokens, first = expand(name .. "_init(luam_variable, 1)"), 1
  for index, token in ipairs(tokens) do
    if token[2] == "luam_variable" and index > first then
      local is_array = tokens[index + 1] and tokens[index + 1][1] == "["
      return reader.text(reader.slice(tokens, first, index - 1)) .. (is_array and " *" or "")
    elseif token[1] == "(" or token[1] == "," then
      first = #tokens + 1
    elseif STATEMENT_ENDS[token[1]] then
      first = index + 1
    end
  end
  return name
end

---@param name string
---@param has fun(name: string): boolean
---@return fun(parameter: lc.Parameter): string
local function declarer(name, has)
  return function(parameter)
    if not parameter.default then
      return call("%s_init(%s, %d)", name, parameter.name, parameter.index)
    elseif not has(name .. "_inito") then
      local hint = ("define the macro %s_inito(var,idx,default)"):format(name)
      reader.fail(parameter.default.token, "type '%s' takes no default; %s", name, hint)
    end
    return call(
      "%s_inito(%s, %d, %s)",
      name,
      parameter.name,
      parameter.index,
      parameter.default.text
    )
  end
end

---@param file lc.File
---@param type lc.Type
---@param has fun(name: string): boolean
local function add_reading(file, type, has)
  local name = type.name
  local init = call("%s_init(value, index)", name)
  type.c, type.declare_by_macro = c_type_of(name), declarer(name, has)
  type.check = declarations.piece(file, type.home, "lc_get_" .. name, function(c_name)
    return require("templates.lc.data").get_by_macro({ name = c_name, c = type.c, init = init })
  end) .. "(L, $index, $path)"
  type.borrows = type.c:find("%*$") ~= nil
  type.argument, type.quick, type.is_simple = false, false, false
end

---@param file lc.File
---@param name string
---@param built_in? lc.Type|function what the name means if a macro is missing
---@param has? fun(name: string): boolean whether a macro is defined
---@return lc.Type
local function make(file, name, built_in, has)
  has = has or lc.is_users_macro
  built_in = _G.type(built_in) == "function" and built_in() or built_in
  local type =
    types.derive(built_in or { c = name, stub = "any" }, { name = name, is_classic = true })
  type.take = false
  type.home, file.waiting[#file.waiting + 1] = model.new_home(file)
  if has(name .. "_init") then
    add_reading(file, type, has)
  elseif has(name .. "_inito") and type.check then
    type.declare_by_macro = declarer(name, has)
  end
  if has(name .. "_push") then
    local push = call("%s_push(luam_value)", name)
    ---@param value string
    ---@return string
    function type.push_by_macro(value)
      return (push:gsub("%f[%w_]luam_value%f[^%w_]", value))
    end
    type.has_pointers = true
  end
  return type
end

return { make = make, call = call }

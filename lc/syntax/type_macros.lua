-- Types that users add with the macros `T_init`, `T_inito`, `T_set` and `T_push`. Such a macro may
-- be gone by the end of the file, so it is expanded where the type is used.

local macro = require("macro")
local diagnostics = require("lc.diagnostics")
local tokens = require("lc.syntax.tokens")
local user_macros = require("lc.syntax.user_macros")

local STATEMENT_ENDS = { [";"] = true, ["{"] = true, ["}"] = true }

---@param text string
---@return lc.Token[] list its expansion, without blanks
local function expand(text)
  local level, list, spaced = macro.level(), {}, false
  local expansion = macro.expand(text)
  if macro.level() ~= level then
    diagnostics.fail(nil, "the braces of the macro %s do not match", text:match("^[^(]*"))
  end
  for _, item in ipairs(expansion) do
    local token = tokens.named(item)
    token.spaced = spaced
    spaced = token.kind == "space" or token.kind == "comment"
    if not spaced then
      list[#list + 1] = token
    end
  end
  return list
end

---@param format string a call of one of the user's macros
---@param ... any
---@return string expansion on one line
local function call(format, ...)
  return (tokens.text(expand(format:format(...))):gsub(";$", ""))
end

---The C type that `T_init` gives its variable. If it does not say, T is taken for a typedef.
---@param name string
---@return string
local function c_type_of(name)
  local list, first = expand(name .. "_init(luam_variable, 1)"), 1
  for index, token in ipairs(list) do
    if token.text == "luam_variable" and index > first then
      local is_array = tokens.text_at(list, index + 1) == "["
      return tokens.text(tokens.slice(list, first, index - 1)) .. (is_array and " *" or "")
    elseif token.kind == "(" or token.kind == "," then
      first = #list + 1
    elseif STATEMENT_ENDS[token.kind] then
      first = index + 1
    end
  end
  return name
end

---The macros that make a name the type of a parameter or a result.
---@type table<string, string[]>
local hooks_of = setmetatable({}, {
  __index = function(known, name)
    known[name] = { name .. "_init", name .. "_inito", name .. "_push" }
    return known[name]
  end,
})

---@param name string
---@return boolean
local function has_any(name)
  local hooks, has = hooks_of[name], user_macros.has
  return has(hooks[1]) or has(hooks[2]) or has(hooks[3])
end

---@param name string
---@return lc.TypeMacros?
local function find(name)
  if not has_any(name) then
    return nil
  end
  local has_init, has_push = user_macros.has(name .. "_init"), user_macros.has(name .. "_push")
  local takes_default = user_macros.has(name .. "_inito")
  return {
    c_type = has_init and c_type_of(name) or name,
    init = has_init and call("%s_init(value, index)", name) or nil,
    push = has_push and call("%s_push(luam_value)", name) or nil,
    takes_default = takes_default,
  }
end

---@param parameter lc.Parameter one that Lua gives, and whose type has macros
---@return string? declaration of its variable, if the macros have one for it
local function declare(parameter)
  local declared, default = assert(parameter.declared), parameter.default
  local macros, type = assert(declared.macros), declared.spelling.base
  if default and macros.takes_default then
    return call("%s_inito(%s, %d, %s)", type, parameter.name, parameter.index, default.text)
  elseif default and macros.init then
    local hint = ("define the macro %s_inito(var,idx,default)"):format(type)
    diagnostics.fail(default.token, "type '%s' takes no default; %s", type, hint)
  end
  return macros.init and call("%s_init(%s, %d)", type, parameter.name, parameter.index)
end

return { call = call, has_any = has_any, find = find, declare = declare }

-- Defining macros and keyword handlers from Lua, and the stack that each definition has.

local TokenList = require("macro.TokenList")
local core = require("macro.core")
local literals = require("macro.literals")

---@alias Body string|number|Token[]|function

---@class Definition
---@field name string
---@field subst Body
---@field parms? string[]
---@field stack? table its values, and their count `n`
local Definition = core.Definition

---Expands the macro with this code as its arguments or, if it has no parameters, after its name.
---@param ... any anything that a macro may return
---@return TokenList
function Definition:__call(...)
  return require("macro.values").call(self, ...)
end

---@param body any
---@return boolean
local function is_definition(body)
  return type(body) == "table" and rawget(body, "subst") ~= nil
end

---@param name string
---@param body Body|Definition|nil
---@param parameters string[]?
---@return Definition?
local function new_definition(name, body, parameters)
  if body == nil or is_definition(body) then
    return body
  end
  return setmetatable({ name = name, subst = body, parms = parameters }, Definition)
end

---@param scoped boolean
---@return fun(name: string, body: Body|Definition|nil, parameters?: string[]): Definition?
local function setter(scoped)
  return function(name, body, parameters)
    local former = core.get_definition(name)
    core.set_definition(name, new_definition(name, body, parameters), "macro", scoped)
    return former
  end
end

local set_macro, define_scoped = setter(false), setter(true)

local NEVER_A_NAME = { keyword = true, string = true, number = true, char = true, prepro = true }

---@param tokens Token[]
---@param first integer the position of "("
---@return string[] names, integer after
local function read_parameters(tokens, first)
  local names = {}
  for position = first + 1, #tokens do
    local kind, text = table.unpack(tokens[position])
    if kind == ")" then
      return names, position + 1
    elseif kind ~= "," and not literals.BLANK[kind] then
      names[#names + 1] = text
    end
  end
  error("the parameter list of this macro is never closed: " .. tostring(tokens), 3)
end

---@param specification string "NAME", "NAME text" or "NAME(a, b) text"
---@param body? Body|Definition replaces the text
local function define(specification, body)
  literals.check_argument(specification, "string", "a macro's name")
  local tokens = core.tokenize((specification:gsub("^%s+", "")))
  local text, kind = tokens:pick(1)
  if not kind or NEVER_A_NAME[kind] then
    error(("a macro is named by an identifier or an operator, not by '%s'"):format(text or ""), 2)
  end
  local parameters, first = nil, 2
  if tokens:pick(2) == "(" then
    parameters, first = read_parameters(tokens, 2)
  end
  while tokens[first] and tokens[first][1] == "space" do
    first = first + 1
  end
  set_macro(text, body or table.move(tokens, first, #tokens, 1, TokenList.new()), parameters)
end

---@param name string
---@return string|function|nil
local function get_macro_value(name)
  local body = (core.get_definition(name) or {}).subst
  if type(body) == "table" then
    return body[1] and body[1][2] or ""
  end
  return body
end

---@param role "keyword_handler"|"keyword_macro"
---@param word string
---@param handler function?
---@param scoped boolean
---@return function? former
local function set_keyword_meaning(role, word, handler, scoped)
  if handler ~= nil and type(handler) ~= "function" then
    error(("a handler for '%s' must be a function, not a %s"):format(word, type(handler)), 3)
  end
  local former = core.get_definition(word, role)
  core.set_definition(word, handler and { subst = handler }, role, scoped)
  return former and former.subst
end

---@param name string
---@return table stack
local function stack_of(name)
  local definition = core.get_definition(name)
    or literals.fail(("'%s' has no stack, because it is not a macro"):format(name))
  definition.stack = definition.stack or { n = 0 }
  return definition.stack
end

---@param name string
---@param value any
local function push_macro_stack(name, value)
  local stack = stack_of(name)
  stack.n = stack.n + 1
  stack[stack.n] = value
end

---@param name string
---@return any
local function pop_macro_stack(name)
  local stack = stack_of(name)
  local value = stack[stack.n]
  stack[stack.n] = nil
  stack.n = math.max(0, stack.n - 1)
  return value
end

---@param name string
---@return any
local function value_of_macro_stack(name)
  local stack = (core.get_definition(name) or {}).stack
  return stack and stack[stack.n]
end

---A live view of the engine's table.
local macro_table = setmetatable({}, {
  __index = function(_, name)
    return type(name) == "string" and core.get_definition(name) or nil
  end,
  __newindex = function(_, name, definition)
    set_macro(name, definition)
  end,
  __pairs = function()
    local snapshot = {}
    for _, name in ipairs(core.macro_names()) do
      snapshot[name] = core.get_definition(name)
    end
    return next, snapshot
  end,
})

return {
  define = define,
  set_macro = set_macro,
  define_scoped = define_scoped,
  get_macro_value = get_macro_value,
  set_keyword_meaning = set_keyword_meaning,
  push_macro_stack = push_macro_stack,
  pop_macro_stack = pop_macro_stack,
  value_of_macro_stack = value_of_macro_stack,
  macro_table = macro_table,
}

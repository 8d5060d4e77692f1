-- Hygienic macros: `hdef_`, and the `H` that it is made of. docs/hygiene.md is the manual.
--
-- The macro's code and the user's are told apart by a `user` field on the user's tokens.
-- macro.hygiene.rename does the work.

local aliases = require("macro.hygiene.aliases")
local code = require("macro.code")
local macro = require("macro")
local names = require("macro.hygiene.names")
local phrase = require("macro.phrase")
local rename = require("macro.hygiene.rename").rename

---Marks code as the user's, which `H` leaves alone.
---@param source Code
---@return table tokens
local function user(source)
  local tokens, mark = code.trim(code.to_tokens(source)), {}
  for index, token in ipairs(tokens) do
    tokens[index] = code.copy(token)
    tokens[index].user = mark
  end
  return tokens
end

---@param block Code
---@param expression Code
---@return table tokens an expression that runs the block and then gives the other's value
local function stat(block, expression)
  block, expression = code.trim(code.to_tokens(block)), code.trim(code.to_tokens(expression))
  if macro.language() == "c" then
    return code.to_tokens({ "__extension__ ({ ", block, " ", expression, "; })" })
  end
  local body = code.to_tokens({ block, macro.Putter():space(), "return ", expression })
  local varargs = phrase.varargs(body)
  return code.to_tokens({ "(function(" .. varargs .. ") ", body, " end)(" .. varargs .. ")" })
end

---@class H
---@overload fun(code: Code): table
local H = { user = user, stat = stat }
H.__index = H

---@param instance H
---@return Aliases aliases the innermost set that `aliases_` placed, or else the file's own
local function aliases_of(instance)
  local file = aliases.current_file()
  file[instance] = file[instance] or { aliases.new(true) }
  return file[instance][#file[instance]]
end

---@param source Code
---@return table tokens
function H:__call(source)
  return rename(source, function()
    return aliases_of(self)
  end)
end

---@return table tokens the statement that binds its aliases, those of later uses included
function H:aliases()
  return code.to_tokens(macro.language() == "lua" and aliases_of(self):place() or {})
end

---@return H instance with aliases of its own
function H.new()
  return setmetatable({}, H)
end

local default = H.new()

---`aliases_`: until this block ends, the default `H` means the variables that are visible here.
---@return Code? statement
local function place_aliases()
  if macro.language() == "c" then
    return nil
  end
  aliases_of(default)
  local sets, placed = aliases.current_file()[default], aliases.new(true)
  sets[#sets + 1] = placed
  macro.block_handler(-1, function()
    sets[#sets] = nil
  end)
  return placed:place()
end

---@param definition table of a `def_` macro
---@param ... table its arguments
---@return table tokens its body, with the arguments in it marked as the user's
local function substitute(definition, ...)
  local parameters, arguments, body = definition.parms or {}, {}, macro.Putter()
  if select("#", ...) ~= #parameters then
    local message = "macro '%s' takes %d argument(s), but was given %d"
    macro.fail(nil, message:format(definition.name, #parameters, select("#", ...)))
  end
  for index, argument in ipairs({ ... }) do
    arguments[parameters[index]] = argument
  end
  for _, token in ipairs(definition.subst) do
    local argument = token[1] == "iden" and arguments[token[2]]
    body:tokens(argument and user(argument) or { { token[1], token[2] } })
  end
  return body
end

---@param definition table of a `def_` macro
---@param own? Aliases those at the definition
---@return function body of the hygienic macro that replaces it
local function hygienic_body(definition, own)
  local function find_aliases()
    -- In another file or at a later prompt, only the globals of the definition are left.
    return own and own.file == aliases.current_file() and own or aliases_of(default)
  end
  return function(...)
    local body = definition.parms and substitute(definition, ...) or substitute(definition)
    return rename(body, find_aliases)
  end
end

---A macro defined after `then` lasts through `else`, but the local of its aliases does not.
---@param own Aliases
local function place_again_after_else(own)
  local level, hidden = macro.level(), nil
  hidden = macro.keyword_macro("else", function(get, put)
    local result, passes_through = nil, true
    if hidden then
      result, passes_through = hidden(get, put)
    end
    return macro.level() == level and { " ", own:place(), result or nil } or result, passes_through
  end)
end

local def = macro.get("def_")

---`hdef_` lets `def_` read the definition, and then wraps it.
---@param get table
---@param put table
---@return Code? aliases
---@return boolean? passes_through
local function define_hygienic(get, put)
  local file = aliases.current_file()
  if not file.has_been_searched then
    file.has_been_searched = true
    names.avoid((get:raw()))
  end
  local _, name = get:peek(get:peek(1) == "(" and 2 or 1)
  local _, is_plain_name = code.fall_back(def, get, put)
  if is_plain_name then
    return nil, true
  end
  local definition = macro.get(name)
  -- The outermost block runs only once, so its sets can share a table and need no local each.
  local own = macro.language() == "lua" and aliases.new(macro.level() > 0) or nil
  macro.define_scoped(name, hygienic_body(definition, own), definition.parms)
  if own and own.is_local then
    place_again_after_else(own)
  end
  return own and own:place()
end

macro.set_macro("hdef_", define_hygienic)
macro.set_macro("aliases_", place_aliases)

return default

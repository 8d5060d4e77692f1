-- `require_ "luma"`: pattern macros in an ordinary run of luam, in Lua or in C.
--
-- Each selector becomes a token macro, which reads its brackets as raw text. The engine expands
-- the result, so the two kinds of macro can use each other.

local brackets = require("cosmo.brackets")
local environment = require("luma.environment")
local expander = require("luma.expander")
local macro = require("macro")
local macros = require("luma.macros")
local scanner = require("leg.scanner")
local tokens = require("luma.tokens")

local OPENERS = { lua = tokens.lua._ * "[[", c = tokens.c._ * "[[" }

---@type table<string, function> the token macro that stands for each selector
local installed = {}

---@param token? table
---@param selector string
---@param reason string
local function fail(token, selector, reason)
  macro.fail(token, ("macro '%s': %s"):format(selector, reason))
end

---Consumes the input up to `position`, in order to get a token there.
---@param get table
---@param position integer
---@return table? token nil if what stands there is no token of the language
local function token_at(get, position)
  get:skip_to(position)
  local is_token, token = pcall(get.token, get)
  return is_token and token or nil
end

---@param text string
---@param selector string
---@param site luma.Site
---@return string chunk
local function expand_chunk(text, selector, site)
  local expanded, result = pcall(expander.expand, text, site.file, site.line)
  return expanded and result or fail(nil, selector, result)
end

---@param get table
---@param selector string
---@param source string
---@param first integer just after the `[[`
---@return string result
local function apply(get, selector, source, first)
  local closer = brackets.find_balanced(source, first) or fail(nil, selector, expander.NEVER_CLOSED)
  local definition, text = macros.defined[selector], source:sub(first, closer - 1)
  local file, line = macro.locate(macro.call())
  line = line + scanner.count_lines(source:sub(select(2, get:raw()), first - 1))
  local site = { file = file, line = line, language = macro.language() }
  text = definition.takes_lua and expand_chunk(text, selector, site) or text
  local result, reason, position = macros.apply(definition, text, site)
  if not result then
    fail(position and token_at(get, first + position - 1), selector, reason)
  end
  get:skip_to(closer + 2)
  return result
end

---Without brackets, a selector means what it did before it was one.
---@param get table
---@param put table
---@param hidden? table the definition of a token macro of the same name
---@return any result
---@return boolean? passes_through
local function fall_back(get, put, hidden)
  if not hidden then
    return nil, true
  elseif hidden.parms then
    get:expecting("(")
    return hidden(table.unpack(macro.assert(get:list())))
  elseif type(hidden.subst) == "function" then
    return hidden.subst(get, put)
  end
  return hidden.subst
end

---@param selector string
local function install(selector)
  local hidden = macro.get(selector)
  if hidden and hidden.subst == installed[selector] then
    return
  end
  installed[selector] = function(get, put)
    local source, position = get:raw()
    local first = OPENERS[macro.language()]:match(source, position)
    if not first then
      return fall_back(get, put, hidden)
    end
    return apply(get, selector, source, first)
  end
  macro.set_macro(selector, installed[selector])
end

environment.install()
macros.observe(install)

return require("luma")

-- `require_ "luma"`: pattern macros in an ordinary run of luam, in Lua or in C.
--
-- Each selector becomes a token macro, which reads its brackets as raw text. The engine expands
-- the result, so the two kinds of macro can use each other.

local brackets = require("cosmo.brackets")
local code = require("macro.code")
local environment = require("luma.environment")
local expander = require("luma.expander")
local luma = require("luma")
local macro = require("macro")
local macros = require("luma.macros")
local paths = require("macro.paths")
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
    fail(position and code.token_at(get, first + position - 1), selector, reason)
  end
  get:skip_to(closer + 2)
  return result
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
      return code.fall_back(hidden, get, put)
    end
    return apply(get, selector, source, first)
  end
  macro.set_macro(selector, installed[selector])
end

---Like `luma.loader`, but it also looks where luam does, and the file counts as a dependency.
---@param name string
---@return function? chunk
---@return string? path
local function search(name)
  local file = name:gsub("%.", "/") .. ".lua"
  local path = not paths.is_file(file) and paths.find_beyond_current_folder(file)
    or package.searchpath(name, package.path)
  if not path then
    return nil
  end
  macro.depend(path)
  local chunk, problem = luma.loadfile(path)
  return chunk or error(problem, 0), path
end

environment.install(search)
macros.observe(install)

return luma

-- The table of pattern macros, and what it means to apply one to a text.

local arguments = require("luma.arguments")
local attempt = require("leg.attempt")
local builder = require("luma.re.builder")
local cosmo = require("cosmo")
local is_callable = require("cosmo.runtime").is_callable
local lpeg = require("lpeg")
local macro = require("macro")
local scanner = require("leg.scanner")
local tokens = require("luma.tokens")

---Where an application stands.
---@class luma.Site
---@field file string
---@field line integer of the first byte of its text
---@field language "lua"|"c"

---Gives the result; or nil, the reason, and the position in the text that is to blame.
---@alias luma.Apply fun(text: string, site: luma.Site): string?, string?, integer?

---@class luma.Macro
---@field apply luma.Apply
---@field takes_lua? boolean whether its text is a chunk, to be expanded before it is applied

---Gives a macro's pattern. `trace` is to be matched after each of its terminals.
---@alias luma.PatternMaker fun(language: string, trace: Pattern?): Pattern

---@type table<string, luma.Macro>
local defined = {}

---@type fun(selector: string)?
local observer

---@param selector string
---@param definition luma.Macro
local function set(selector, definition)
  defined[selector] = definition
  if observer then
    observer(selector)
  end
end

---Calls `notify` with every selector, now and when one is defined.
---@param notify fun(selector: string)
local function observe(notify)
  observer = notify
  for selector in pairs(defined) do
    notify(selector)
  end
end

---Old macros use the bitwise operators as punctuation, so that reading is tried first.
---@param pattern Pattern
---@param text string
---@return table captures packed; the first is nil or false if the text does not match
---@return leg.Attempt outcome
local function match(pattern, text)
  local outcome, captures = attempt.match(pattern, text, "off")
  if not captures[1] and outcome.met_operator then
    outcome, captures = attempt.match(pattern, text, "macro")
  end
  return captures, outcome
end

---Matches again, slowly, to see how far the pattern gets.
---@param traced Pattern
---@param text string
---@return string reason
---@return integer position
local function explain_mismatch(traced, text)
  local _, outcome = match(traced * attempt.finish, text)
  local position = text:find("%S", outcome.furthest) or outcome.furthest
  local problem = outcome.expected and outcome.expected .. " expected" or "the text does not match"
  return problem .. " " .. scanner.near(text, position), position
end

---@param template any a string, or a callable that gives one
---@return fun(...): string fill takes the captures
local function make_filler(template)
  if type(template) ~= "string" then
    return function(environment, ...)
      return cosmo.compile(tostring((template(environment, ...))))(environment)
    end
  end
  local compiled
  return function(environment)
    -- Luma 0.2 filled a string twice, so its users wrote a dollar sign as four.
    compiled = compiled or cosmo.compile((template:gsub("%$%$%$%$", "$$")))
    return compiled(environment)
  end
end

---@param make_pattern luma.PatternMaker
---@param template any
---@return luma.Macro
local function new_macro(make_pattern, template)
  local fill = make_filler(template)
  local patterns = { [macro.language()] = make_pattern(macro.language()) * attempt.finish }
  local apply = function(text, site)
    local language = site.language
    patterns[language] = patterns[language] or make_pattern(language) * attempt.finish
    local captures = match(patterns[language], text)
    if not captures[1] then
      return nil, explain_mismatch(make_pattern(language, attempt.reached), text)
    end
    return fill(table.unpack(captures, 1, captures.n))
  end
  return { apply = apply }
end

---@param pattern any
---@param defs? table
---@return luma.PatternMaker
local function pattern_maker(pattern, defs)
  return function(language, trace)
    if type(pattern) == "string" then
      return builder.build(pattern, { defs = defs, tokens = tokens[language], trace = trace })
    end
    return lpeg.type(pattern) and pattern
      or error("the pattern must be a string or an LPeg pattern", 0)
  end
end

---Errors name the caller of `define` or `define_simple`.
---@param selector any
---@param make_pattern luma.PatternMaker
---@param template any
local function add(selector, make_pattern, template)
  if type(selector) ~= "string" or tokens.lua.name:match(selector) ~= #selector + 1 then
    error(("the selector of a macro must be a name, not '%s'"):format(selector), 3)
  elseif type(template) ~= "string" and not is_callable(template) then
    error(("cannot define '%s': the template must be a string or a function"):format(selector), 3)
  end
  local made, definition = pcall(new_macro, make_pattern, template)
  if not made then
    error(("cannot define '%s': %s"):format(selector, definition), 3)
  end
  set(selector, definition)
end

---@param selector string
---@param pattern string|Pattern
---@param template string|fun(...): any
---@param defs? table what the names in `pattern` stand for
local function define(selector, pattern, template, defs)
  add(selector, pattern_maker(pattern, defs), template)
end

---Defines a macro whose text is expressions between commas.
---@param selector string
---@param template string|fun(environment: table): any
local function define_simple(selector, template)
  add(selector, arguments.pattern, template)
end

---Applies a macro, and turns any error that it raises into a reason.
---@param definition luma.Macro
---@param text string
---@param site luma.Site
---@return string? result
---@return string? reason
---@return integer? position in the text, for a mismatch
local function apply(definition, text, site)
  local finished, result, reason, position = pcall(definition.apply, text, site)
  if not finished then
    return nil, tostring(result)
  end
  return result, reason, position
end

return {
  apply = apply,
  define = define,
  define_simple = define_simple,
  defined = defined,
  observe = observe,
  set = set,
}

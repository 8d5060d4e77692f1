-- The pattern of `luma.define_simple`: expressions between commas.

local attempt = require("leg.attempt")
local lpeg = require("lpeg")
local tokens = require("luma.tokens")
local P, S, V = lpeg.P, lpeg.S, lpeg.V

---@type table<string, fun(): Pattern>
local expression_of = {}

---@return Pattern
function expression_of.lua()
  return P(require("leg.parser").apply(V("Exp")))
end

---As for the C preprocessor, any tokens will do, so an argument may also be a type.
---@return Pattern
function expression_of.c()
  local c = tokens.c
  return P({
    V("item") * (c._ * V("item")) ^ 0,
    item = V("group") + c.string + c.char + c.name + c.number + (1 - S("()[]{},'\"") - "/*"),
    group = "(" * V("inside") * ")" + "[" * V("inside") * "]" + "{" * V("inside") * "}",
    inside = c._ * ((V("item") + ",") * c._) ^ 0,
  })
end

---@param sources string[]
---@return table environment
local function to_environment(sources)
  local environment = { args = {} }
  for i, source in ipairs(sources) do
    environment[i], environment[tostring(i)] = source, source
    environment.args[i] = { value = source }
  end
  return environment
end

---@type table<string, Pattern>
local patterns = {}

---@param language "lua"|"c"
---@return Pattern pattern whose capture is the environment of the template
local function pattern(language)
  if not patterns[language] then
    local _ = tokens[language]._
    local argument = _ * attempt.expect(lpeg.C(expression_of[language]()), "an expression") * _
    patterns[language] = lpeg.Ct(argument * ("," * argument) ^ 0) / to_environment
  end
  return patterns[language]
end

return { pattern = pattern }

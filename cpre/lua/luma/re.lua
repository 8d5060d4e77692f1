-- The pattern language of macros: LPeg's `re`, in which a bare name may also be a definition.

local builder = require("luma.re.builder")
local lpeg = require("lpeg")
local predefined = require("luma.re.predefined")

---@type table<string, Pattern>
local cache = setmetatable({}, { __mode = "v" })

---@param pattern string|Pattern
---@param defs? table
---@return Pattern
local function compile(pattern, defs)
  if lpeg.type(pattern) == "pattern" then
    return pattern
  elseif type(pattern) ~= "string" then
    error(("bad pattern (string or LPeg pattern expected, got %s)"):format(type(pattern)), 2)
  elseif defs then
    return builder.build(pattern, { defs = defs })
  end
  local compiled = cache[pattern] or builder.build(pattern, {})
  cache[pattern] = compiled
  return compiled
end

---@param subject string
---@param pattern string|Pattern
---@param init? integer
---@return any ... the captures, or the position after the match; nil if there is no match
local function match(subject, pattern, init)
  return compile(pattern):match(subject, init or 1)
end

---@param subject string
---@param pattern string|Pattern
---@param init? integer
---@return integer? start of the first match
---@return any ... its captures
local function find(subject, pattern, init)
  return lpeg.match({ lpeg.Cp() * compile(pattern) + 1 * lpeg.V(1) }, subject, init or 1)
end

---@param subject string
---@param pattern string|Pattern
---@param replacement string|table|function
---@return string
local function gsub(subject, pattern, replacement)
  return lpeg.Cs((compile(pattern) / replacement + 1) ^ 0):match(subject)
end

---Makes the character classes follow the current locale.
local function updatelocale()
  predefined.update()
  cache = setmetatable({}, getmetatable(cache))
end

return { compile = compile, find = find, gsub = gsub, match = match, updatelocale = updatelocale }

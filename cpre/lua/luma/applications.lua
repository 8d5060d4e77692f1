-- Finds `selector[[text]]` in Lua source, outside its strings and comments.

local brackets = require("cosmo.brackets")
local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local lua = require("luma.tokens").lua
local C, Cp, P = lpeg.C, lpeg.Cp, lpeg.P

---@class luma.Application
---@field selector string
---@field first integer where the selector starts
---@field text_first integer
---@field text? string nil if the brackets are never closed
---@field after? integer

local opener = lua._ * "[["
local unclosed_long_bracket = "[" * P("=") ^ 0 * "[" * P(1) ^ 0
local skipped = lua.name * -opener
  + lua.number
  + scanner.COMMENT
  + lua.string
  + unclosed_long_bracket
  + (1 - lua.name)
local candidate = skipped ^ 0 * Cp() * C(lua.name) * opener * Cp()

---@param source string
---@param position integer
---@param macros table<string, any> the selectors that count
---@return luma.Application? application the first at or after `position`
local function find(source, position, macros)
  while true do
    local first, selector, text_first = candidate:match(source, position)
    if not first then
      return nil
    end
    local is_keyword = scanner.keywords[selector] and not macros[selector]
    local closer = not is_keyword and brackets.find_balanced(source, text_first) or nil
    if macros[selector] then
      return {
        selector = selector,
        first = first,
        text_first = text_first,
        text = closer and source:sub(text_first, closer - 1),
        after = closer and closer + 2,
      }
    end
    position = closer and closer + 2 or text_first - 2
  end
end

return { find = find }

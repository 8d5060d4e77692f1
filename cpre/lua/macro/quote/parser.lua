-- Translates compile-time code, with the quotes in it, to plain Lua.
--
--     -{ +{ 2 * -{ !e } } }      becomes      return QUOTE(1, (USER(e)))
--
-- The tokens of each quote are kept aside under its number, with a gap for each splice. It works
-- on raw text because compile-time code is Lua even when the quotes in it are C. Every line end
-- is kept, so Lua's messages have the right lines.

local code = require("macro.code")
local macro = require("macro")

---The tokens between the splices: one list more than there are splices.
---@alias Quote table[]

---@class QuoteParser
---@field source string
---@field position integer
---@field quotes Quote[]
---@field fail fun(position: integer, message: string)
local Parser = {}
Parser.__index = Parser

local BRACE_CHANGE = { ["{"] = 1, ["}"] = -1 }

---Reads to the `}` that closes a brace already passed.
---@param language "lua"|"c"
---@param sign "+"|"-" what starts an inner part, if a `{` touches it
---@param take fun(kind: string, text: string) called with each token
---@param take_inner fun() called, with the position after its `{`, to read an inner part
---@return boolean is_closed
function Parser:read_braces(language, sign, take, take_inner)
  local depth, next_token = 1, code.scan(self.source, self.position, language)
  while true do
    local kind, text = next_token()
    if not kind then
      return false
    end
    self.position, depth = self.position + #text, depth + (BRACE_CHANGE[kind] or 0)
    if depth == 0 then
      return true
    elseif kind == sign and self.source:find("^{", self.position) then
      self.position = self.position + 1
      take_inner()
      next_token = code.scan(self.source, self.position, language)
    else
      take(kind, text)
    end
  end
end

---@param pattern string what may stand next, after blanks
---@return string? blanks nil if it does not
function Parser:accept(pattern)
  local blanks, after = self.source:match("^(%s*)" .. pattern .. "()", self.position)
  self.position = after or self.position
  return blanks
end

---Reads a quote, after its `+{`.
---@return string lua an expression
function Parser:quote()
  local start, lua, quote = self.position - 2, {}, { {} }
  self.quotes[#self.quotes + 1] = quote
  lua[1] = ("QUOTE_(%d%s"):format(#self.quotes, self:accept("block:") or "")
  local is_closed = self:read_braces(macro.language(), "-", function(kind, text)
    table.insert(quote[#quote], kind == "comment" and { "space", " " } or { kind, text })
    lua[#lua + 1] = text:gsub("[^\n]+", "")
  end, function()
    quote[#quote + 1] = {}
    lua[#lua + 1] = ", (" .. self:splice() .. ")"
  end)
  if not is_closed then
    self.fail(start, "this '+{' is never closed")
  end
  return table.concat(lua) .. ")"
end

---Reads compile-time code, after its `-{`.
---@return string lua an expression
function Parser:splice()
  local start, parts, is_empty = self.position - 2, {}, true
  local before_block = self:accept("block:")
  local before_mark = not before_block and self:accept("!")
  local is_closed = self:read_braces("lua", "+", function(kind, text)
    parts[#parts + 1], is_empty = text, is_empty and code.is_blank({ kind })
  end, function()
    parts[#parts + 1], is_empty = " " .. self:quote(), false
  end)
  local lua = table.concat(parts)
  if not is_closed then
    self.fail(start, "this '-{' is never closed")
  elseif before_block then
    return before_block .. "(function() " .. lua .. " end)()"
  elseif is_empty then
    self.fail(start, "an expression is missing in this '-{ }'")
  end
  return before_mark and before_mark .. "USER_((" .. lua .. "))" or lua
end

---@param source string
---@param position integer just after a `-{`
---@param fail fun(position: integer, message: string)
---@return string lua an expression that needs `QUOTE_` and `USER_`
---@return Quote[] quotes
---@return integer after
local function parse(source, position, fail)
  local parser = { source = source, position = position, quotes = {}, fail = fail }
  local lua = setmetatable(parser, Parser):splice()
  return lua, parser.quotes, parser.position
end

return { parse = parse }

-- A position in an array of C tokens. It never rests on a blank, a comment or a directive, and it
-- looks no further than it is asked to, so parsing one statement of a long array is cheap.

local words = require("macro.c.words")

local IGNORED = { space = true, comment = true, prepro = true }
local CLOSERS = { ["("] = ")", ["["] = "]", ["{"] = "}" }
local IS_CLOSER = { [")"] = true, ["]"] = true, ["}"] = true }

---@class CCursor
---@field tokens table[]
---@field last integer the last index that may be read
---@field index integer the present token; past `last` at the end
---@field previous integer the token last consumed
---@field options CParseOptions
---@field depth integer how many declarators are open
---@field closers table<integer, integer> the brackets matched so far
local Cursor = {}
Cursor.__index = Cursor

---@param tokens table[]
---@param options CParseOptions
---@return CCursor
local function new(tokens, options)
  local before = (options.first or 1) - 1
  local cursor = setmetatable({
    tokens = tokens,
    last = options.last or #tokens,
    index = before,
    previous = before,
    options = options,
    depth = 0,
    closers = {},
  }, Cursor)
  cursor.index = cursor:after(before)
  return cursor
end

---The index of the first token that counts after `index`.
---@param index integer
---@return integer
function Cursor:after(index)
  local tokens, last = self.tokens, self.last
  repeat
    index = index + 1
  until index > last or not IGNORED[tokens[index][1]]
  return index
end

---The type of a token, by default the present one; nil past the end.
---@param index? integer
---@return string?
function Cursor:type(index)
  index = index or self.index
  return index <= self.last and self.tokens[index][1] or nil
end

---@param index? integer
---@return string?
function Cursor:text(index)
  index = index or self.index
  return index <= self.last and self.tokens[index][2] or nil
end

---A reserved word's kind, "name" for any other identifier, and otherwise the token's type.
---@param index? integer
---@return string?
function Cursor:kind(index)
  index = index or self.index
  if index > self.last then
    return nil
  end
  local token = self.tokens[index]
  local type = token[1]
  if type == "iden" or type == "keyword" then
    return words.kinds[token[2]] or "name"
  end
  return type
end

---Consumes every token up to and including `index`, by default the present one.
---@param index? integer
function Cursor:advance(index)
  self.previous = index or self.index
  self.index = self:after(self.previous)
end

---Consumes the present token if it has this type.
---@param type string
---@return boolean
function Cursor:accept(type)
  if self:type() ~= type then
    return false
  end
  self:advance()
  return true
end

---Abandons the parse; `attempt` turns this into nil, message, token.
---@param message string
---@param index? integer
function Cursor:fail(message, index)
  index = index or self.index
  local token = self.tokens[index <= self.last and index or self.previous]
  error({ syntax_error = message, token = token }, 0)
end

---@param wanted string
function Cursor:fail_expecting(wanted)
  local found = self:text()
  self:fail(("expected %s %s"):format(wanted, found and "before '" .. found .. "'" or "here"))
end

---@param type string
function Cursor:expect(type)
  if not self:accept(type) then
    self:fail_expecting("'" .. type .. "'")
  end
end

---The index of the bracket that closes the one at `index`.
---@param index integer
---@return integer
function Cursor:closer(index)
  local tokens, closers = self.tokens, self.closers
  if closers[index] then
    return closers[index]
  end
  local open, count = { index }, 1
  for at = index + 1, self.last do
    local type = tokens[at][1]
    if CLOSERS[type] then
      count = count + 1
      open[count] = at
    elseif IS_CLOSER[type] then
      local wanted = CLOSERS[tokens[open[count]][1]]
      if type ~= wanted then
        self:fail(("expected '%s' before '%s'"):format(wanted, type), at)
      end
      closers[open[count]], count = at, count - 1
      if count == 0 then
        return at
      end
    end
  end
  return self:fail(("this '%s' is never closed"):format(tokens[open[count]][1]), open[count])
end

---The first token that counts after the token, or the whole bracketed group, at `index`.
---@param index integer
---@return integer
function Cursor:beyond(index)
  return self:after(CLOSERS[self:type(index)] and self:closer(index) or index)
end

---Consumes the bracketed group that starts here.
---@return CRange inside what stands between its brackets
function Cursor:group()
  local opener = self.index
  self:advance(self:closer(opener))
  return { first = opener + 1, last = self.previous - 1 }
end

---Consumes an expression or a braced initializer, up to a token whose type is in `stops`.
---@param stops table<string, boolean>
---@return CRange
function Cursor:expression(stops)
  local first, type = self.index, self:type()
  while type and not stops[type] and not IS_CLOSER[type] do
    self:advance(CLOSERS[type] and self:closer(self.index) or nil)
    type = self:type()
  end
  if self.index == first then
    self:fail_expecting("a value")
  end
  return { first = first, last = self.previous }
end

---Whether a C23 attribute, `[[`, starts at `index`.
---@param index integer
---@return boolean
function Cursor:opens_attribute(index)
  return self:type(index) == "[" and self:type(self:after(index)) == "["
end

---The text of a range on one line: each run of blanks, comments and directives becomes a space.
---@param tokens table[]
---@param range CRange
---@return string
local function source(tokens, range)
  local texts, spaced = {}, false
  for index = range.first, range.last do
    local token = tokens[index]
    if IGNORED[token[1]] then
      spaced = #texts > 0
    else
      texts[#texts + 1] = spaced and " " .. token[2] or token[2]
      spaced = false
    end
  end
  return table.concat(texts)
end

---@param range CRange
---@return string
function Cursor:source(range)
  return source(self.tokens, range)
end

---Runs `parse` on a new cursor.
---@generic T
---@param parse fun(cursor: CCursor): T
---@param tokens table[]
---@param options? CParseOptions
---@return T? result
---@return string? message
---@return table? token
local function attempt(parse, tokens, options)
  local parsed, result = pcall(parse, new(tokens, options or {}))
  if parsed then
    return result
  elseif type(result) == "table" and result.syntax_error then
    return nil, result.syntax_error, result.token
  end
  error(result, 0)
end

return { attempt = attempt, source = source }

-- A declaration as it was read, with changes noted on it: one for the header, one for the source.

local directives = require("macro.c.directives")

local BLANKS = { space = true, comment = true }

---@class Excerpt
---@field reading CReading
---@field first integer
---@field last integer
---@field texts table<integer, string> what replaces each changed token
---@field extern_at? integer the token that gets `extern` before it
local Excerpt = {}
Excerpt.__index = Excerpt

---@param reading CReading
---@param first integer
---@param last integer
---@return Excerpt
local function new(reading, first, last)
  return setmetatable({ reading = reading, first = first, last = last, texts = {} }, Excerpt)
end

---@return Excerpt
function Excerpt:copy()
  local copy = new(self.reading, self.first, self.last)
  copy.extern_at = self.extern_at
  for index, text in pairs(self.texts) do
    copy.texts[index] = text
  end
  return copy
end

---Takes out a range. The directives of a group that reaches outside it have to stay.
---@param first integer
---@param last integer
function Excerpt:cut(first, last)
  local tokens, conditions, depth, balanced = self.reading.tokens, {}, 0, true
  for index = first, last do
    self.texts[index] = ""
    local role = tokens[index][1] == "prepro" and directives.role(tokens[index][2])
    if role then
      conditions[#conditions + 1] = index
      balanced = balanced and (depth > 0 or role == "open")
      depth = depth + (role == "open" and 1 or role == "close" and -1 or 0)
    end
  end
  for _, index in ipairs((balanced and depth == 0) and {} or conditions) do
    self.texts[index] = nil
  end
end

---Takes out a specifier and the space after it.
---@param specifier? CRange
function Excerpt:drop(specifier)
  if specifier then
    local following = self.reading.tokens[specifier.last + 1]
    self:cut(specifier.first, specifier.last + (following and following[1] == "space" and 1 or 0))
  end
end

---The text for the header, without outer blanks. Each directive gets a line of its own.
---@param ending? string what to put after it
---@return string
function Excerpt:text(ending)
  local tokens, aside, changed = self.reading.tokens, self.reading.aside, self.texts
  local texts, count, solid, needs_line = {}, 0, 0, false
  for index = self.first, self.last do
    local type, text = tokens[index][1], changed[index] or tokens[index][2]
    if index == self.extern_at then
      count = count + 1
      texts[count] = "extern "
    end
    if text ~= "" and aside[index] ~= "foreign" and (count > 0 or type ~= "space") then
      local is_directive = type == "prepro"
      local breaks = (needs_line and not text:find("^[ \t]*\n"))
        or (is_directive and count > 0 and not texts[count]:find("\n[ \t]*$"))
      count = count + 1
      texts[count] = breaks and "\n" .. text or text
      solid = BLANKS[type] and solid or count
      needs_line = is_directive or (type == "comment" and text:find("^//") ~= nil)
    end
  end
  local ends_in_directive = solid > 0 and texts[solid]:find("^\n?#") ~= nil
  return table.concat(texts, "", 1, solid)
    .. (ending and ends_in_directive and "\n" or "")
    .. (ending or "")
end

---The token at `index` as the parser saw it, or as it was written if the parser did not see it.
---@param index integer
---@return table
function Excerpt:token(index)
  local reading = self.reading
  return reading.aside[index] and reading.tokens[index] or reading.view[index]
end

---The tokens for the source, which keep their lines.
---@return table[]
function Excerpt:tokens()
  local tokens = {}
  for index = self.first, self.last do
    local token, text = self.reading.tokens[index], self.texts[index]
    tokens[#tokens + 1] = text and { "verbatim", text, at = token.at } or token
  end
  return tokens
end

return { new = new }

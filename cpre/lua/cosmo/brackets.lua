-- Finds the end of a long bracket, as templates and pattern macros understand it:
-- `[[ ]]` nest, while `[=[ ]=]` and higher levels end at their first closer.

local find, byte = string.find, string.byte
local OPENING = byte("[")

---Finds the `]]` that pairs with a `[[`. Quotes and comments between them mean nothing.
---@param text string
---@param position integer just after the `[[`
---@return integer? closer where the `]]` starts; nil if there is none
local function find_balanced(text, position)
  local depth = 1
  while true do
    local at = find(text, "[%[%]][%[%]]", position)
    if not at then
      return nil
    end
    local first, second = byte(text, at, at + 1)
    if first == second then
      depth = depth + (first == OPENING and 1 or -1)
      if depth == 0 then
        return at
      end
    end
    position = at + (first == second and 2 or 1)
  end
end

---Reads the long bracket of any level that opens at `position`.
---@param text string
---@param position integer
---@return integer? first the first byte of its contents; nil if no bracket opens there
---@return integer? last the last byte of its contents; nil if it is never closed
---@return integer? after the position that follows the closer
local function read(text, position)
  local level, first = text:match("^%[(=*)%[()", position)
  if not level then
    return nil
  end
  local closer
  if level == "" then
    closer = find_balanced(text, first)
  else
    closer = find(text, "]" .. level .. "]", first, true)
  end
  return first, closer and closer - 1, closer and closer + #level + 2
end

return { find_balanced = find_balanced, read = read }

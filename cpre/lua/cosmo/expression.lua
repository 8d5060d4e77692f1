-- The Lua expressions of a template: `$(a + 1)` and `$f{ a, k = b }`.
--
-- They hold no `function`, so they bind no names: each name that is not a keyword, a field or a
-- table key is a variable. That takes no grammar, only a walk over the tokens. Whether the
-- result is well formed is left to Lua's own compiler.

local KEYWORDS = {}
for word in
  ([[and break do else elseif end false for function goto if in local nil not or repeat
  return then true until while]]):gmatch("%a+")
do
  KEYWORDS[word] = true
end

local DEPTH_CHANGE = { ["("] = 1, ["{"] = 1, [")"] = -1, ["}"] = -1 }

---An expression is Lua text with the variables cut out.
---@alias cosmo.Expression (string | { key: string|integer })[]

---@param word string letters, digits and underscores
---@return string|integer key a number if the word is one
local function to_key(word)
  return word:find("^%d+$") and tonumber(word) or word
end

---@param text string
---@param position integer on the opening quote
---@return integer? after
local function skip_quoted(text, position)
  local stops = "()([\\" .. text:sub(position, position) .. "])"
  local at, found = text:match(stops, position + 1)
  while found == "\\" do
    at, found = text:match(stops, at + 2)
  end
  return at and at + 1
end

---@param text string
---@param position integer
---@return integer? after the end of the long string that opens at `position`, if one does
local function skip_long(text, position)
  local level, first = text:match("^%[(=*)%[()", position)
  local closer = level and text:find("]" .. level .. "]", first, true)
  return closer and closer + #level + 2
end

---@param text string
---@param position integer
---@return integer after the first position that is in no blank or comment
local function skip_blanks(text, position)
  position = text:match("^%s*()", position)
  while text:find("^%-%-", position) do
    position = skip_long(text, position + 2) or text:match("^[^\n]*()", position)
    position = text:match("^%s*()", position)
  end
  return position
end

---@param text string
---@param position integer on the first byte of a token
---@return integer? after nil for a string that is never closed
local function skip_token(text, position)
  if text:find("^['\"]", position) then
    return skip_quoted(text, position)
  end
  return text:match("^%.?%d[%w.]*()", position)
    or text:match("^%$?[%w_]+()", position)
    or text:match("^%.+()", position)
    or skip_long(text, position)
    or position + 1
end

---@param token string
---@param previous string the token before it
---@param is_table_key boolean whether a single `=` follows
---@return string|integer|nil key the key of the environment that `token` stands for, if any
local function variable_key(token, previous, is_table_key)
  if token:find("^%$.") then
    return to_key(token:sub(2))
  end
  local is_name = token:find("^[%a_]") and not KEYWORDS[token]
  return is_name and previous ~= "." and previous ~= ":" and not is_table_key and token or nil
end

---@param expression cosmo.Expression
---@param lookup fun(key: string|integer): string gives the Lua code that reads a variable
---@return string code
local function to_lua(expression, lookup)
  local parts = {}
  for i, part in ipairs(expression) do
    parts[i] = type(part) == "table" and lookup(part.key) or part
  end
  return table.concat(parts)
end

---@param expression cosmo.Expression
---@return cosmo.Expression? expression the same, if Lua accepts it
---@return string? problem
local function checked(expression)
  local code = to_lua(expression, function()
    return " variable "
  end)
  local chunk, problem = load("return function() return " .. code .. " end", "=")
  return chunk and expression, problem and (problem:gsub("^:%d+: ", ""))
end

---Reads from the `(` or `{` at `position` to its partner.
---@param text string
---@param position integer
---@return cosmo.Expression? expression nil if it is malformed
---@return integer|string after_or_problem
local function read(text, position)
  local parts, depth, previous = {}, 0, ""
  while position <= #text do
    local after = skip_token(text, position)
    local token = text:sub(position, (after or 0) - 1)
    if not after or token == "function" then
      return nil, after and "'function' is not allowed here" or "unfinished string"
    end
    local following = skip_blanks(text, after)
    local key = variable_key(token, previous, text:find("^=[^=]", following) ~= nil)
    parts[#parts + 1] = key and { key = key } or token
    depth = depth + (DEPTH_CHANGE[token] or 0)
    if depth == 0 then
      local expression, problem = checked(parts)
      return expression, problem or after
    end
    parts[#parts + 1] = following > after and " " or nil
    position, previous = following, token
  end
  return nil, "the bracket is never closed"
end

return { read = read, to_key = to_key, to_lua = to_lua }

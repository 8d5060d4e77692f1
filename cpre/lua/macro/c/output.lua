-- Reads the C that has been output so far, backwards. Tokens are named by their output index.
--
-- Looking back from a branch of an `#if` skips the earlier branches: a compiler never sees both.

local directives = require("macro.c.directives")
local guess = require("macro.c.guess")
local macro = require("macro")

local output_token = macro.output_token

local BLANKS = { space = true, comment = true, ["\\"] = true } -- a backslash only joins lines
local OPENERS = { [")"] = "(", ["]"] = "[", ["}"] = "{" }
local STATEMENT_ENDS = { [";"] = true, ["{"] = true, ["}"] = true }
local LOOP_WORDS =
  { ["for"] = true, each = true, foreach = true, forever = true, loop = true, iter = true }
local HEAD_KINDS = { ["for"] = "loop", ["while"] = "loop", switch = "switch", ["if"] = "if" }

---The index that the next token to be output will have.
---@return integer
local function here()
  return (select(3, output_token(-1, true)) or 0) + 1
end

---Whether a `{` stands at `index`. A macro on that brace runs just before it is output.
---@param index integer
---@return boolean
local function is_brace(index)
  return (output_token(index) or macro.call()[1]) == "{"
end

---The index of the `#if` whose group has a later branch starting at `index`.
---@param index integer
---@return integer
local function group_start(index)
  local open = 1
  while open > 0 and index > 1 do
    index = index - 1
    local type, text = output_token(index)
    local role = type == "prepro" and directives.role(text)
    open = open + (role == "close" and 1 or role == "open" and -1 or 0)
  end
  return index
end

---The token before `index`, not counting blanks and directives; nothing at the start of the file.
---@param index integer
---@return string? type
---@return string? text
---@return integer? index
local function before(index)
  -- The engine knows where the blanks at the end start, however many macros have left some there.
  index = math.min(index, (select(3, output_token(-1)) or 0) + 1)
  while index > 1 do
    index = index - 1
    local type, text = output_token(index)
    if type == "prepro" then
      index = directives.role(text) == "branch" and group_start(index) or index
    elseif not BLANKS[type] then
      return type, text, index
    end
  end
  return nil
end

---The index of the bracket that the one at `index` closes, or 1 if there is none.
---@param index integer
---@return integer
local function opener(index)
  local closing = output_token(index)
  local opening, open = OPENERS[closing], 1
  repeat
    local type, _, at = before(index)
    open, index = open + (type == closing and 1 or type == opening and -1 or 0), at or 1
  until open == 0 or not type
  return index
end

---The tokens from the start of the statement or declaration that `index` is in, up to before it.
---Each has its output index in `index`.
---@param index integer
---@return table[]
local function statement_before(index)
  local reversed, parentheses = {}, 0
  local type, text, at = before(index)
  while type and (parentheses > 0 or not STATEMENT_ENDS[type]) do
    parentheses = parentheses + (type == ")" and 1 or type == "(" and -1 or 0)
    reversed[#reversed + 1] = { type, text, index = at }
    type, text, at = before(at)
  end
  local tokens = {}
  for position = #reversed, 1, -1 do
    tokens[#tokens + 1] = reversed[position]
    tokens[#tokens + 1] = { "space", " " }
  end
  return tokens
end

---The index of the `if` that the `else` at `index` belongs to.
---@param index integer
---@return integer
local function matching_if(index)
  local open = 1
  repeat
    local type, text, at = before(index)
    index = OPENERS[type] and opener(at) or at or 1
    open = open + (text == "else" and 1 or text == "if" and -1 or 0)
  until open == 0 or not type
  return index
end

---Whether a macro of the C preprocessor is named like a loop: `list_for_each`, `FOREVER`.
---@param name string
---@return boolean
local function is_named_like_loop(name)
  for word in name:lower():gmatch("%a+") do
    if LOOP_WORDS[word] then
      return true
    end
  end
  return false
end

---What governs the statement that starts at `index`, if it is the body of something.
---@param index integer
---@return "loop"|"switch"|"if"|"else"|"label"|nil kind
---@return integer? start where that `for`, `else`, label or the like stands
local function head(index)
  local type, text, at = before(index)
  if type == ")" then
    local word_type, word, start = before(opener(at))
    -- Macros that take a block, `EACH(item) {`, are nearly always loops.
    local is_macro_loop = word_type == "iden" and (is_brace(index) or is_named_like_loop(word))
    return is_macro_loop and "loop" or HEAD_KINDS[word], start
  elseif
    text == "do" or (type == "iden" and guess.looks_like_macro(text) and is_named_like_loop(text))
  then
    return "loop", at
  elseif text == "else" then
    return "else", at
  elseif type == ":" then
    return "label", (select(3, before(at)))
  elseif text == "case" then
    return "label", at
  end
  return nil
end

---Whether the statement at `index` is in the body of a statement of one of `kinds` that starts in
---the same block, as `break` is in `while (a) if (b) break;`.
---@param index integer
---@param kinds table<string, boolean> of "loop", "switch", "if" and "else"
---@param memo table<integer, boolean> earlier answers for these kinds: else-if chains can be long
---@return boolean
local function is_governed_by(index, kinds, memo)
  local asked = {}
  while index and memo[index] == nil do
    asked[#asked + 1] = index
    local kind, start = head(index)
    if kinds[kind] or not kind then
      memo[index] = kind ~= nil
    else
      index = kind == "else" and matching_if(start) or start
    end
  end
  local answer = index ~= nil and memo[index]
  for _, position in ipairs(asked) do
    memo[position] = answer
  end
  return answer
end

return {
  here = here,
  is_brace = is_brace,
  before = before,
  opener = opener,
  statement_before = statement_before,
  head = head,
  is_governed_by = is_governed_by,
  STATEMENT_ENDS = STATEMENT_ENDS,
}

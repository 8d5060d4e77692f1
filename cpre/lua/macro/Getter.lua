-- Getter: reads tokens, unexpanded. The methods here work on any of them.
--
-- Each Getter has a field `read`, a function that gives the next type and text. The input's own
-- also overrides the simplest methods, and adds those that only it can have: see api_getter.c.

local TokenList = require("macro.TokenList")
local core = require("macro.core")
local literals = require("macro.literals")

local BLANK = literals.BLANK

---@class Getter
---@field read fun(): string?, string?
local Getter = core.Getter
Getter.__index = Getter

---@alias TokenIterator fun(): string?, string?
---@alias TokenTest fun(type: string, text: string): any

---@return string? type, string? text
function Getter:__call()
  return self.read()
end

---@param source TokenIterator|Getter|Token[]
---@return Getter
function Getter.new(source)
  if type(source) == "function" then
    return setmetatable({ read = source }, Getter)
  elseif type(source) ~= "table" then
    error("a Getter reads from a token iterator, not from a " .. type(source), 2)
  end
  return getmetatable(source) == Getter and source or Getter.from_tl(source)
end

---@param tokens Token[]
---@return TokenIterator
function Getter.scan_iter(tokens)
  local position = 0
  return function()
    local token = tokens[position + 1]
    if not token then
      return nil
    end
    position = position + 1
    return token[1], token[2]
  end
end

---Makes a Getter that hands out whole token tables, so that they keep their places.
---@param next_token fun(): Token?
---@return Getter
local function from_tokens(next_token)
  local get = Getter.new(function()
    local token = next_token()
    if token then
      return token[1], token[2]
    end
    return nil
  end)
  get.token = next_token
  return get
end

---@param tokens Token[]
---@param position integer of the token last read
---@param steps integer
---@param raw boolean?
---@return string? type, string text, integer? offset
local function peek_in_list(tokens, position, steps, raw)
  local direction = steps < 0 and -1 or 1
  for i = position + direction, steps < 0 and 1 or #tokens, direction do
    if raw or not BLANK[tokens[i][1]] then
      steps = steps - direction
      if steps == 0 then
        return tokens[i][1], tokens[i][2], i - position
      end
    end
  end
  return nil, "EOS"
end

---@param tokens Token[]
---@param tokens_after_self? Token[] when called as get:from_tl(tokens)
---@return Getter
function Getter.from_tl(tokens, tokens_after_self)
  tokens = tokens_after_self or tokens
  local position = 0
  local get = from_tokens(function()
    position = math.min(position + 1, #tokens + 1)
    return tokens[position]
  end)
  ---@param steps integer
  ---@param raw boolean?
  ---@return string? type, string text, integer? offset
  function get.peek(_, steps, raw)
    return peek_in_list(tokens, position, steps, raw)
  end
  return get
end

---@return Getter view of the input that expands macros as it reads
function Getter:expanding()
  local view = from_tokens(function()
    return self:expanded_token()
  end)
  view.peek, view.unread = self.peek, self.unread
  return view
end

---@return Token?
function Getter:token()
  local kind, text = self()
  return kind and { kind, text }
end

---@return Token?
function Getter:next_token()
  local token = self:token()
  while token and BLANK[token[1]] do
    token = self:token()
  end
  return token
end

---@param get Getter|TokenIterator
---@return string? type, string? text
function Getter.next(get)
  local kind, text = get()
  while BLANK[kind] do
    kind, text = get()
  end
  return kind, text
end

---@param kind string
---@param text? string
---@return string type, string text
function Getter:expecting(kind, text)
  local found_kind, found_text
  if BLANK[kind] then
    found_kind, found_text = self()
  else
    found_kind, found_text = self:next()
  end
  literals.expect(kind, text, found_kind, found_text)
  return found_kind, found_text
end

---@return string
function Getter:iden()
  return (select(2, self:expecting("iden")))
end

Getter.name = Getter.iden

---@return number
function Getter:number()
  return literals.number_value(select(2, self:expecting("number")))
end

---@return string
function Getter:string()
  return literals.string_contents(select(2, self:expecting("string")))
end

local EndToken = {}

---@return string
function EndToken:__tostring()
  return tostring(self[2])
end

---@param token Token
---@return Token copy that prints as its text
local function end_token(token)
  return setmetatable({ token[1], token[2], at = token.at, pinned = token.pinned }, EndToken)
end

---@type TokenTest
local function is_line_end(kind, text)
  return kind == "space" and text:find("\n", 1, true)
end

---@param stop string|TokenTest
---@return TokenTest
local function as_test(stop)
  if type(stop) == "function" then
    return stop
  end
  return stop == "\n" and is_line_end or function(kind)
    return kind == stop
  end
end

---@return fun(type: string): boolean, boolean whether a token is unnested; and is an unmatched ")"
local function nesting_tracker()
  local parentheses, braces = 0, 0
  return function(kind)
    local unnested = parentheses + braces == 0
    if kind == "(" or kind == ")" then
      parentheses = parentheses + (kind == "(" and 1 or -1)
    elseif kind == "{" or kind == "}" then
      braces = math.max(0, braces + (kind == "{" and 1 or -1))
    end
    return unnested, parentheses < 0
  end
end

---@param get Getter|TokenIterator
---@param stop? string|TokenTest
---@param separator? string
---@return TokenList[]? items, Token|string end_token_or_message
function Getter.list(get, stop, separator)
  get = Getter.new(get)
  local is_stop, track = as_test(stop or ")"), nesting_tracker()
  local items, item = TokenList.new_list(), nil
  for token in get.token, get do
    local kind = token[1]
    local unnested, unmatched = track(kind)
    if unmatched or (unnested and is_stop(kind, token[2])) then
      return items, end_token(token)
    end
    local is_first = not item
    if is_first then
      item = TokenList.new()
      items[1] = item
    end
    if unnested and kind == (separator or ",") then
      item = TokenList.new()
      items[#items + 1] = item
    elseif not (is_first and kind == "space") then
      item[#item + 1] = token
    end
  end
  if track("space") and is_stop("space", "\n") then
    return items, end_token({ "space", "\n" })
  end
  return nil, "the input ended before the end of a list"
end

---@param stop? string|TokenTest
---@param separator? string
---@return string[]? names, Token|string end_token_or_message
function Getter:idens(stop, separator)
  local items, last = self:list(stop, separator)
  if not items then
    return nil, last
  end
  local names = {}
  for _, item in ipairs(items) do
    names[#names + 1] = item:strip_spaces():pick(1)
  end
  return names, last
end

Getter.names = Getter.idens

---@param word string
---@param other_word? string
---@return TokenTest stop, string separator the arguments for `list`
function Getter.upto_keywords(word, other_word)
  return function(kind, text)
    return kind == "keyword" and (text == word or text == other_word)
  end,
    ""
end

---@param stop string|TokenTest
---@param other_word? string
---@return TokenList tokens, Token end_token
function Getter:upto(stop, other_word)
  local is_word = type(stop) == "string" and stop:find("^%a+$")
  local items, last = self:list(is_word and Getter.upto_keywords(stop, other_word) or stop, "")
  if not items then
    local wanted = type(stop) == "string" and ("'%s'"):format(stop) or "the end of a macro's text"
    literals.fail(("expected %s, but the input ended first"):format(wanted))
  end
  return items[1] or TokenList.new(), last
end

---@return TokenList tokens, Token end_token
function Getter:line()
  return self:upto(function(kind, text)
    return kind == "comment" or is_line_end(kind, text)
  end)
end

local BLOCK_OPENERS = { ["do"] = true, ["function"] = true, ["if"] = true }
local BLOCK_CLOSERS = { ["end"] = true }

---@param openers? table<string, boolean>
---@param closers? table<string, boolean>
---@return TokenList? tokens, Token|string end_token_or_message
function Getter:block(openers, closers)
  openers, closers = openers or BLOCK_OPENERS, closers or BLOCK_CLOSERS
  local tokens, depth = TokenList.new(), 1
  for token in self.token, self do
    if closers[token[2]] then
      depth = depth - 1
    elseif openers[token[2]] then
      depth = depth + 1
    end
    if depth == 0 then
      return tokens, end_token(token)
    end
    tokens[#tokens + 1] = token
  end
  return nil, "the input ended before the end of a block"
end

---@param kinds? table<string, boolean>
---@return TokenList
function Getter:matching(kinds)
  local tokens = TokenList.new()
  while (kinds or BLANK)[self:peek(1, true)] do
    tokens[#tokens + 1] = self:token()
  end
  return tokens
end

---@return string? type, string text, string? second_type, string second_text
function Getter:peek2()
  local first_kind, first_text = self:peek(1)
  local second_kind, second_text = self:peek(2)
  return first_kind, first_text, second_kind, second_text
end

return Getter

-- Reads the parts of a form into arrays of tokens, with the user's macros expanded.
--
-- The arrays hold no blanks. An opening bracket knows the distance to its partner, so any slice of
-- an array can be searched and split again.

local macro = require("macro")
local comments = require("lc.syntax.comments")
local diagnostics = require("lc.diagnostics")

local fail = diagnostics.fail

local CLOSERS = { ["("] = ")", ["["] = "]", ["{"] = "}" }
local IS_CLOSER = { [")"] = true, ["]"] = true, ["}"] = true }
local key_texts = {} ---@type string[] kept, since growing a table costs more than filling it
local HEAD_ENDS = { ["{"] = true, [";"] = true, ["}"] = true }

---Gives a token of the engine its named fields.
---@param token? table
---@return lc.Token
local function named(token)
  if token then
    token.kind, token.text = token[1], token[2]
  end
  return token --[[@as lc.Token]]
end

---@param kind string
---@param text string
---@param place lc.Token
---@return lc.Token
local function new(kind, text, place)
  return named({ kind, text, at = place.at, spaced = true })
end

---@param list lc.Token[]
---@param open integer[] the indices of the brackets that are open
---@param closer? lc.Token the one that has just been added; nil at the end of the input
local function close_bracket(list, open, closer)
  local opener = list[open[#open]]
  if closer and not opener then
    fail(closer, "this '%s' closes nothing; remove it", closer.kind)
  elseif not closer or CLOSERS[opener.kind] ~= closer.kind then
    fail(opener, "this '%s' is never closed; add the '%s'", opener.kind, CLOSERS[opener.kind])
  end
  opener.closer = #list - table.remove(open)
end

---@param get table
---@param blanks string[] receives those that come first
---@return lc.Token? token the first that is no blank
local function read_past_blanks(get, blanks)
  local token = named(get:expanded_token())
  while token and (token.kind == "space" or token.kind == "comment") do
    blanks[#blanks + 1] = token.text
    token = named(get:expanded_token())
  end
  return token
end

---Reads up to a token outside brackets whose kind is in `ends`, and consumes that.
---@param get table
---@param ends table<string, boolean>
---@param blanks? string[] receives the blanks that come before the first token
---@return lc.Token[] list
---@return lc.Token? stop nil at the end of the input
local function read_until(get, ends, blanks)
  local list, open = {}, {}
  local token = blanks and read_past_blanks(get, blanks) or named(get:expanded_token(true))
  while token do
    local kind, innermost = token[1], list[open[#open]]
    token.kind, token.text = kind, token[2]
    if ends[kind] and not innermost then
      return list, token
    elseif kind == ";" and innermost and innermost.kind ~= "{" then
      break
    end
    list[#list + 1] = token
    if CLOSERS[kind] then
      open[#open + 1] = #list
    elseif IS_CLOSER[kind] then
      close_bracket(list, open, token)
    elseif kind == "prepro" then
      fail(token, "a directive cannot stand here; put the #if around the whole form")
    end
    token = get:expanded_token(true)
  end
  if open[1] then
    close_bracket(list, { open[1] }, nil)
  end
  return list, nil
end

---Reads up to the `{` or `;` that ends the head of a form.
---@param get table
---@return lc.Token[] list
---@return lc.Token? stop
local function head(get)
  return read_until(get, HEAD_ENDS)
end

---Reads a head that a block must follow.
---@param get table
---@param example string how the form is written
---@return lc.Token[] list
---@return lc.Token brace
local function block_head(get, example)
  local list, stop = head(get)
  if not stop or stop.kind ~= "{" then
    fail(list[#list], "expected '{' after this; write %s", example)
  end
  return list, assert(stop)
end

---Reads a form that ends with `;`.
---@param get table
---@param example string
---@return lc.Token[]
local function statement(get, example)
  local list, stop = head(get)
  if not stop or stop.kind ~= ";" or not list[1] then
    fail(list[#list], "expected ';' after this; write %s", example)
  end
  return list
end

---Opens a block whose brace has no place in the C.
---@param brace lc.Token
---@return integer level within it
local function open_block(brace)
  local level = macro.level() + 1
  macro.expand({ brace })
  if macro.level() ~= level then
    fail(brace, "the macro '{' gives braces that do not match")
  end
  return level
end

---@param list lc.Token[]
---@param first integer
---@param last? integer
---@return lc.Token[]
local function slice(list, first, last)
  return table.move(list, first, last or #list, 1, {})
end

---@param list lc.Token[]
---@param index integer
---@return string? text of the token there
local function text_at(list, index)
  return list[index] and list[index].text
end

---@param list lc.Token[]
---@param index integer
---@return integer index after the token there, or after the whole group that it opens
local function after(list, index)
  return index + 1 + (list[index].closer or 0)
end

---The index of the first token outside brackets that has this text.
---@param list lc.Token[]
---@param text string
---@param first? integer
---@return integer?
local function find(list, text, first)
  local index = first or 1
  while list[index] and list[index].text ~= text do
    index = after(list, index)
  end
  return list[index] and index
end

---The items from `first` to `last`, split at the commas outside brackets.
---@param list lc.Token[]
---@param first integer
---@param last integer
---@return lc.Token[][] items none of them empty
local function split(list, first, last)
  local items, index = {}, first
  while first <= last + 1 and (items[1] or first <= last) do
    if index > last or list[index].kind == "," then
      if index == first then
        local blamed = list[index] or list[last]
        fail(blamed, "something is missing before this '%s'; remove the stray comma", blamed.text)
      end
      items[#items + 1] = slice(list, first, index - 1)
      first = index + 1
      index = first
    else
      index = index + 1 + (list[index].closer or 0)
    end
  end
  return items
end

---The items between the bracket at `opener` and its partner.
---@param list lc.Token[]
---@param opener integer
---@return lc.Token[][] items
---@return integer next the index after the closing bracket
local function arguments(list, opener)
  local next = after(list, opener)
  return split(list, opener + 1, next - 2), next
end

---@param list lc.Token[]
---@return string text as it was written, on one line
local function text(list)
  local texts = {}
  for index, token in ipairs(list) do
    texts[index] = index > 1 and token.spaced and " " .. token.text or token.text
  end
  return (table.concat(texts):gsub("\\\n", ""))
end

---@param list lc.Token[]
---@param first? integer
---@return string key that only lists with the same tokens from there on have
local function key(list, first)
  for index = first or 1, #list do
    key_texts[index] = list[index].text
  end
  return table.concat(key_texts, " ", first or 1, #list)
end

---@param list lc.Token[] at least one
---@return lc.Expression
local function expression(list)
  local names = {}
  for index, token in ipairs(list) do
    local before = text_at(list, index - 1)
    if token.kind == "iden" and before ~= "." and before ~= "->" then
      names[#names + 1] = token.text
    end
  end
  return { text = text(list), token = list[1], names = names }
end

---Splits `declaration = value` or `declaration := value`.
---@param list lc.Token[]
---@return lc.Token[] declaration
---@return lc.Expression? value
---@return boolean? is_fixed whether it was `:=`
local function split_value(list)
  local equals = find(list, "=")
  if not equals then
    return list, nil, nil
  end
  local is_fixed = text_at(list, equals - 1) == ":"
  local last = is_fixed and equals - 2 or equals - 1
  if last == 0 then
    fail(list[1], "expected a name before this '='")
  elseif equals == #list then
    fail(list[equals], "expected a value after this '='")
  end
  return slice(list, 1, last), expression(slice(list, equals + 1)), is_fixed
end

---One item of a list in braces, or a directive between two.
---@class lc.Entry
---@field tokens? lc.Token[]
---@field directive? lc.Token
---@field doc? string

---Reads the rest of a list in braces.
---@param get table
---@param brace lc.Token its `{`
---@param separator ","|";"
---@return lc.Entry[]
local function entries(get, brace, separator)
  local found = {}
  local ends = { [separator] = true, [";"] = true, ["}"] = true, prepro = true }
  repeat
    local blanks = {}
    local list, stop = read_until(get, ends, blanks)
    if not stop then
      fail(brace, "this '{' is never closed; add the '}'")
    end
    ---@cast stop lc.Token
    if stop.kind == ";" and separator ~= ";" then
      fail(stop, "these items are separated by commas; write ',' in place of ';'")
    end
    if list[1] then
      found[#found + 1] = { tokens = list, doc = comments.above(blanks) }
    end
    if stop.kind == "prepro" then
      found[#found + 1] = { directive = stop }
    end
  until stop.kind == "}"
  return found
end

---Drops the `;` that people write after a closing brace out of habit; C would warn of it.
---@param get table
local function skip_semicolon(get)
  if get:peek(1) == ";" then
    get:next()
  end
end

---@param get table
---@return integer indent of the next line that is not blank; 0 if this line goes on
local function indent_ahead(get)
  local source, position = get:raw()
  return #(source and source:match("^[ \t]*\n%s*", position) or ""):match("[ \t]*$")
end

---@param token? lc.Token
---@return boolean whether it can be a name in Lua or C
local function is_word(token)
  return token ~= nil and (token.kind == "iden" or token.kind == "keyword")
end

return {
  named = named,
  new = new,
  read_until = read_until,
  head = head,
  block_head = block_head,
  statement = statement,
  open_block = open_block,
  slice = slice,
  text_at = text_at,
  after = after,
  find = find,
  split = split,
  arguments = arguments,
  text = text,
  key = key,
  expression = expression,
  split_value = split_value,
  entries = entries,
  skip_semicolon = skip_semicolon,
  indent_ahead = indent_ahead,
  is_word = is_word,
}

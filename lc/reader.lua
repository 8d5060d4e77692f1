-- Reads the parts of a form into arrays of tokens, with the user's macros expanded.
--
-- The arrays hold no blanks. A token that followed one has `spaced`, and an opening bracket has
-- `closer`, the distance to its partner, so that any slice of an array can be split again.

local macro = require("macro")

local CLOSERS = { ["("] = ")", ["["] = "]", ["{"] = "}" }
local IS_CLOSER = { [")"] = true, ["]"] = true, ["}"] = true }
local FEW_TOKENS = 100
local HEAD_ENDS = { ["{"] = true, [";"] = true, ["}"] = true }

---Ends the expansion with an error, unless a stray character there is the likelier cause.
---@param token? lc.Token
---@param message string a format
---@param ... any
local function fail(token, message, ...)
  require("lc.odd_characters").check(token)
  macro.fail(token, message:format(...))
end

---@param token? lc.Token
---@param wanted string
---@param last? lc.Token what to blame if there is no token
local function fail_expecting(token, wanted, last)
  if token then
    fail(token, "expected %s, found '%s'", wanted, token[2])
  end
  fail(last, "expected %s after this", wanted)
end

---@param tokens lc.Token[]
---@param open integer[] the indices of the brackets that are open
---@param token lc.Token the closer that has just been added
local function close_bracket(tokens, open, token)
  local opener = tokens[open[#open]]
  if not opener then
    fail(token, "this '%s' closes nothing; remove it", token[1])
  elseif CLOSERS[opener[1]] ~= token[1] then
    fail(opener, "this '%s' is never closed; add the '%s'", opener[1], CLOSERS[opener[1]])
  end
  opener.closer = #tokens - table.remove(open)
end

---@param get table
---@param blanks string[] receives those that come first
---@return lc.Token? token the first that is no blank
local function read_past_blanks(get, blanks)
  local token = get:expanded_token()
  while token and (token[1] == "space" or token[1] == "comment") do
    blanks[#blanks + 1], token = token[2], get:expanded_token()
  end
  return token
end

---Reads up to a token outside brackets whose type is in `ends`, and consumes that.
---@param file lc.File
---@param ends table<string, boolean>
---@param blanks? string[] receives the blanks that come before the first token
---@return lc.Token[] tokens
---@return lc.Token? stop nil at the end of the input
local function read_until(file, ends, blanks)
  local get, tokens, count, open = file.get, {}, 0, {}
  local token = blanks and read_past_blanks(get, blanks) or get:expanded_token(true)
  while token do
    local type = token[1]
    if ends[type] and not open[1] then
      return tokens, token
    elseif type == ";" and open[1] and tokens[open[#open]][1] ~= "{" then
      break
    end
    count = count + 1
    tokens[count] = token
    if CLOSERS[type] then
      open[#open + 1] = count
    elseif IS_CLOSER[type] then
      close_bracket(tokens, open, token)
    elseif type == "prepro" then
      fail(token, "a directive cannot stand here; put the #if around the whole form")
    end
    token = get:expanded_token(true)
  end
  if open[1] then
    close_bracket(tokens, { open[1] }, {})
  end
  return tokens, nil
end

---Reads up to the `{` or `;` that ends the head of a form.
---@param file lc.File
---@return lc.Token[] tokens
---@return lc.Token? stop
local function head(file)
  return read_until(file, HEAD_ENDS)
end

---Reads a head that a block must follow.
---@param file lc.File
---@param example string how the form is written
---@return lc.Token[] tokens
---@return lc.Token brace
local function block_head(file, example)
  local tokens, stop = read_until(file, HEAD_ENDS)
  if not stop or stop[1] ~= "{" then
    fail(tokens[#tokens], "expected '{' after this; write %s", example)
  end
  return tokens, stop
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

---@param tokens lc.Token[]
---@param first integer
---@param last? integer
---@return lc.Token[]
local function slice(tokens, first, last)
  last = last or #tokens
  if last - first < FEW_TOKENS then -- this way the table is made at its final size
    return { table.unpack(tokens, first, last) }
  end
  return table.move(tokens, first, last, 1, {})
end

---The index of the first token outside brackets that has this text.
---@param tokens lc.Token[]
---@param text string
---@param first? integer
---@return integer?
local function find(tokens, text, first)
  local index = first or 1
  while tokens[index] and tokens[index][2] ~= text do
    index = index + 1 + (tokens[index].closer or 0)
  end
  return tokens[index] and index
end

---The items between the bracket at `opener` and its partner, split at commas.
---@param tokens lc.Token[]
---@param opener integer
---@return lc.Token[][] items none of them empty
---@return integer next the index after the closing bracket
local function arguments(tokens, opener)
  local last = opener + tokens[opener].closer
  local items, first, index = {}, opener + 1, opener + 1
  while index <= last and last > opener + 1 do
    local token = tokens[index]
    if index == last or token[1] == "," then
      if index == first then
        fail(token, "something is missing before this '%s'; remove the stray comma", token[1])
      end
      items[#items + 1], first = slice(tokens, first, index - 1), index + 1
    end
    index = index + 1 + (token.closer or 0)
  end
  return items, last + 1
end

---@param tokens lc.Token[]
---@return string text as it was written, on one line
local function text(tokens)
  local texts = {}
  for index, token in ipairs(tokens) do
    texts[index] = index > 1 and token.spaced and " " .. token[2] or token[2]
  end
  return (table.concat(texts):gsub("\\\n", ""))
end

---@param tokens lc.Token[] at least one
---@return lc.Expression
local function expression(tokens)
  return { text = text(tokens), token = tokens[1] }
end

---Splits `declaration = value`.
---@param tokens lc.Token[]
---@return lc.Token[] declaration
---@return lc.Expression? value
local function split_value(tokens)
  local equals = find(tokens, "=")
  if not equals then
    return tokens, nil
  elseif equals == 1 then
    fail(tokens[1], "expected a name before this '='")
  elseif equals == #tokens then
    fail(tokens[equals], "expected a value after this '='")
  end
  return slice(tokens, 1, equals - 1), expression(slice(tokens, equals + 1))
end

---@class lc.Entry one item of a list in braces, or a directive between two
---@field tokens? lc.Token[]
---@field directive? lc.Token
---@field doc? string

---Reads the rest of a list in braces.
---@param file lc.File
---@param brace lc.Token its `{`
---@param separator ","|";"
---@return lc.Entry[]
local function entries(file, brace, separator)
  local list = {}
  local ends = { [separator] = true, [";"] = true, ["}"] = true, prepro = true }
  repeat
    local blanks = {}
    local tokens, stop = read_until(file, ends, blanks)
    if not stop then
      fail(brace, "this '{' is never closed; add the '}'")
    elseif stop[1] == ";" and separator ~= ";" then
      fail(stop, "these items are separated by commas; write ',' in place of ';'")
    end
    local doc = macro.options.stubs and require("lc.comments").above(blanks) or nil
    list[#list + 1] = tokens[1] and { tokens = tokens, doc = doc }
    list[#list + 1] = stop[1] == "prepro" and { directive = stop } or nil
  until stop[1] == "}"
  return list
end

---Drops the `;` that people write after a closing brace out of habit; C would warn of it.
---@param get table
local function skip_semicolon(get)
  if get:peek(1) == ";" then
    get:next()
  end
end

return {
  fail = fail,
  fail_expecting = fail_expecting,
  read_until = read_until,
  head = head,
  block_head = block_head,
  open_block = open_block,
  slice = slice,
  find = find,
  arguments = arguments,
  text = text,
  expression = expression,
  split_value = split_value,
  entries = entries,
  skip_semicolon = skip_semicolon,
}

-- Reads the clauses that follow a signature, in any order: `as`, `fails(...)` and their kin.

local diagnostics = require("lc.diagnostics")
local sizes = require("lc.syntax.sizes")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

-- After one of these, a word that is also a clause can only be the name of a type.
local BEFORE_TYPES = {}
for word in ("-> struct union enum const owned borrowed"):gmatch("%S+") do
  BEFORE_TYPES[word] = true
end

---@param word lc.Token
---@param items lc.Token[][]
---@return lc.Failure
local function read_failure(word, items)
  local raises = word.text == "raises"
  if #items < 1 or #items > (raises and 2 or 3) then
    local takes = raises and "a condition and a message" or "a condition, a message and a code"
    local example = raises and 'raises(result < 0, "message")'
      or 'fails(result < 0) or fails(result < 0, "message", code)'
    fail(word, "'%s' takes %s; write %s", word.text, takes, example)
  end
  return {
    raises = raises,
    test = tokens.expression(items[1]),
    message = items[2] and tokens.expression(items[2]),
    code = items[3] and tokens.expression(items[3]),
  }
end

---@param word lc.Token
---@param items lc.Token[][]
---@param names lc.Token[] receives the parameters that the items name
---@return lc.Token[] names
local function read_names(word, items, names)
  for _, item in ipairs(items[1] and items or { { word, word } }) do
    if item[2] or item[1].kind ~= "iden" then
      fail(item[1], "'%s' takes the names of parameters; write %s(name)", word.text, word.text)
    end
    names[#names + 1] = item[1]
  end
  return names
end

---@param word lc.Token
---@param items lc.Token[][]
---@return lc.Token[]
local function only_item(word, items)
  if #items ~= 1 then
    fail(word, "'%s' takes one expression", word.text)
  end
  return items[1]
end

---@alias lc.ClauseReader fun(fn: lc.Function, word: lc.Token, items: lc.Token[][])

---Those that have parentheses.
---@type table<string, lc.ClauseReader>
local READERS = {}

---@type lc.ClauseReader
function READERS.fails(fn, word, items)
  if fn.failure then
    fail(word, "a function has one 'fails' or 'raises'; join the two")
  end
  fn.failure = read_failure(word, items)
end

READERS.raises = READERS.fails

---@type lc.ClauseReader
function READERS.requires(fn, word, items)
  if #items ~= 2 then
    fail(word, "'requires' takes a condition and a message; write %s", 'requires(n > 0, "too few")')
  end
  fn.requirements = fn.requirements or {}
  table.insert(
    fn.requirements,
    { test = tokens.expression(items[1]), message = tokens.expression(items[2]) }
  )
end

---@type lc.ClauseReader
function READERS.exclusive(fn, word, items)
  fn.exclusive, fn.busy_message = word, tokens.expression(only_item(word, items))
end

---@type lc.ClauseReader
function READERS.keeps(fn, word, items)
  fn.keeps = read_names(word, items, fn.keeps or {})
end

---@type lc.ClauseReader
function READERS.consumes(fn, word, items)
  fn.consumes = read_names(word, items, fn.consumes or {})
end

---@type lc.ClauseReader
function READERS.gives(fn, word, items)
  if #items ~= 2 then
    fail(word, "'gives' takes an argument and its new owner; write gives(node, tree)")
  end
  fn.gives = fn.gives or {}
  table.insert(fn.gives, read_names(word, items, {}))
end

---@type lc.ClauseReader
function READERS.length(fn, word, items)
  if not fn.result or fn.result.length then
    fail(word, "this 'length' has no result to measure; remove it")
  end
  fn.result.length = sizes.read(only_item(word, items))
end

---@type lc.ClauseReader
function READERS.otherwise(fn, word, items)
  fn.otherwise = tokens.expression(only_item(word, items))
end

---@type lc.ClauseReader
function READERS.context(fn, word, items)
  fn.context = items[1] and tokens.expression(only_item(word, items)) or false
end

---Those that can be one word. Each sets the field of its name.
local WORDS = { leaf = true, exclusive = true, iterator = true, yields = true }

---@param fn lc.Function
---@param list lc.Token[]
---@param index integer of the word `as`
---@return integer next
local function read_aliases(fn, list, index)
  fn.aliases = fn.aliases or {}
  repeat
    local alias = { token = list[index + 1] }
    if tokens.is_word(alias.token) and tokens.text_at(list, index + 2) == "." then
      index = index + 2
      alias = { class = alias.token, token = list[index + 1] }
    end
    if not tokens.is_word(alias.token) then
      diagnostics.fail_expecting(
        alias.token,
        "the name to have in Lua, without quotes",
        list[index]
      )
    end
    table.insert(fn.aliases, alias)
    index = index + 2
  until tokens.text_at(list, index) ~= ","
  return index
end

---@param list lc.Token[]
---@param index integer
---@return boolean whether a clause can start there
local function starts_at(list, index)
  local word, next = list[index].text, tokens.text_at(list, index + 1)
  if BEFORE_TYPES[tokens.text_at(list, index - 1)] or next == "*" then
    return false
  end
  return word == "as" or word == "fails" or WORDS[word] or READERS[word] ~= nil and next == "("
end

---The index of the first token from `first` on that can start a clause, or else of the end.
---@param list lc.Token[]
---@param first integer
---@return integer
local function find(list, first)
  while list[first] and not starts_at(list, first) do
    first = tokens.after(list, first)
  end
  return first
end

---Reads clauses up to the end of `list`.
---@param fn lc.Function
---@param list lc.Token[]
---@param index integer
---@param allowed string the words that this form can have
local function read(fn, list, index, allowed)
  while list[index] do
    local word, has_items = list[index], tokens.text_at(list, index + 1) == "("
    if not (" " .. allowed .. " "):find(" " .. word.text .. " ", 1, true) then
      local wanted = allowed:gsub("%S+", "'%0',"):gsub(",$", " or the end of the signature")
      diagnostics.fail_expecting(word, wanted)
    elseif word.text == "as" then
      index = read_aliases(fn, list, index)
    elseif WORDS[word.text] and not (READERS[word.text] and has_items) then
      fn[word.text], index = word, index + 1
    elseif has_items then
      local items, next = tokens.arguments(list, index + 1)
      READERS[word.text](fn, word, items)
      index = next
    else
      READERS[word.text](fn, word, {})
      fail(word, "expected '(' after this")
    end
  end
end

return {
  find = find,
  read = read,
  OF_FUNCTIONS = "as fails raises requires keeps consumes gives length leaf exclusive "
    .. "iterator yields",
}

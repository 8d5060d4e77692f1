-- Takes C names apart into words, and makes Lua's names from them.

local vocabulary = require("lc.import.rules.vocabulary")

-- Names such as `gzclose` and `regfree` run their words together.
local FUSED_VERBS = { "open", "close", "free", "alloc", "create", "destroy", "init", "dup" }
local NO_WORD_ALONE = { re = true, de = true, un = true, en = true, dis = true, fo = true }

local VERBS = { vocabulary.DESTROYS, vocabulary.MAY_FREE, vocabulary.MAKES, vocabulary.TAKES_BYTES }
local MIN_VERB_LENGTH = 4

local known_words = {} ---@type table<string, string[]>
local known_verbs = {} ---@type table<string, string|false>
local known_starts = {} ---@type table<string, table<string, integer>>

---@param word string
---@return string|false verb that the word ends in
local function fused_verb(word)
  for _, verb in ipairs(FUSED_VERBS) do
    if
      #word > #verb
      and word:sub(-#verb) == verb
      and not NO_WORD_ALONE[word:sub(1, -#verb - 1)]
    then
      return verb
    end
  end
  return false
end

---@param words string[]
---@param word string
local function add_unfused(words, word)
  if known_verbs[word] == nil then
    known_verbs[word] = fused_verb(word)
  end
  local verb = known_verbs[word]
  words[#words + 1] = verb and word:sub(1, -#verb - 1) or word
  words[#words + 1] = verb or nil
end

---The last of several capitals starts a word in `XMLParser`, but not in `PQfinish`.
---@param capital string
---@param last_capital string
---@param rest string
---@return string spaced
local function split_capitals(capital, last_capital, rest)
  if rest:find("^[gs]et%l%l") then
    return capital .. last_capital .. " " .. rest:sub(1, 3) .. " " .. rest:sub(4)
  end
  for _, verbs in ipairs(VERBS) do
    if verbs[rest] and not verbs[last_capital:lower() .. rest] and #rest >= MIN_VERB_LENGTH then
      return capital .. last_capital .. " " .. rest
    end
  end
  return capital .. " " .. last_capital .. rest
end

---The words of a name, in lower case and without digits: `XML_ParserCreate2` has three.
---@param name string
---@return string[] words which the caller must not change
local function words_of(name)
  if not known_words[name] then
    local words = {}
    local spaced = name:gsub("(%l)(%u)", "%1 %2"):gsub("(%u)(%u)(%l+)", split_capitals)
    for word in spaced:lower():gmatch("%a+") do
      add_unfused(words, word)
    end
    known_words[name] = words
  end
  return known_words[name]
end

---@param name string?
---@param words table<string, any>
---@return string? word the first of the name's words that is among those
local function has(name, words)
  for _, word in ipairs(words_of(name or "")) do
    if words[word] then
      return word
    end
  end
  return nil
end

---Whether a word of the name starts or ends with one of those, as `setbuffer` and `bzwrite` do. It
---finds too much, so it serves only to leave a function out.
---@param name string
---@param words table<string, any>
---@return boolean
local function has_fused(name, words)
  for _, word in ipairs(words_of(name)) do
    for length = 3, #word do
      if words[word:sub(1, length)] or (length >= MIN_VERB_LENGTH and words[word:sub(-length)]) then
        return true
      end
    end
  end
  return false
end

---@param functions CFunction[]
---@param words table<string, any>
---@return boolean
local function any_has(functions, words)
  for _, fn in ipairs(functions) do
    if has(fn.name, words) then
      return true
    end
  end
  return false
end

---@param name string?
---@return string
local function last_word(name)
  local words = words_of(name or "")
  return words[#words] or ""
end

---@param word string
---@return string
local function singular(word)
  local stem = word:match("^(.*x)es$") or word:match("^(.*sh)es$") or word:match("^(.*tch)es$")
  return stem or word:match("^(.*ss)es$") or (word:gsub("ies$", "y"):gsub("([^s])s$", "%1"))
end

---@param name string
---@return string
local function camel_case(name)
  return (("_" .. name):gsub("_+(%w?)", string.upper))
end

---@param name string
---@return table<string, integer> rests where the name goes on after each of its first words, by
---those words in lower case and without `_`
local function starts_of(name)
  local rests = {}
  for _, boundary in ipairs({ "_()%a", "[%l%d]()%u", "%l%u()%u%l" }) do
    for position in name:gmatch(boundary) do
      rests[name:sub(1, position - 1):gsub("_", ""):lower()] = position
    end
  end
  return rests
end

---Drops from a name the words at its start that one of the stems also starts with.
---@param name string such as `cairo_surface_flush`
---@param stems string[] such as `cairo_surface_t`
---@return string rest such as `flush`
local function without_stem(name, stems)
  local rests, furthest = starts_of(name), 1
  for _, stem in ipairs(stems) do
    known_starts[stem] = known_starts[stem] or starts_of(stem .. "_x")
    for start in pairs(known_starts[stem]) do
      furthest = math.max(furthest, rests[start] or 1)
    end
  end
  return name:sub(furthest)
end

return {
  any_has = any_has,
  camel_case = camel_case,
  has = has,
  has_fused = has_fused,
  last_word = last_word,
  singular = singular,
  without_stem = without_stem,
  words_of = words_of,
}

-- Finds the functions that end a handle's life, and the one that prolongs it.

local ctypes = require("lc.import.header.ctypes")
local names = require("lc.import.rules.names")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportEnding a function of the object alone, whose name ends in a verb that destroys
---@field fn CFunction
---@field verb string
---@field others string the rest of its name: see `reduce`

---@param object ImportObject
---@param word string
---@return boolean
local function is_own_word(object, word)
  return object.spelling:find(word, 1, true) ~= nil or vocabulary.ANY_OBJECT[word] ~= nil
end

---A function's name without the words of the object's own names, and without the library's prefix.
---@param object ImportObject
---@param name string
---@return string[] words
local function reduce(object, name)
  local words, all = {}, names.words_of(name)
  for index, word in ipairs(all) do
    local verb, rest = word:match("^(free)(.+)")
    if not verb then
      verb, rest = word:match("^(close)(.+)")
    end
    if vocabulary.DESTROYS[word] or vocabulary.MAKES[word] or vocabulary.RETAINS[word] then
      words[#words + 1] = word
    elseif verb and is_own_word(object, rest) then
      words[#words + 1] = verb -- as in `closedir`
    elseif not is_own_word(object, word) and (index > 1 or #all == 1) then
      words[#words + 1] = word
    end
  end
  return words
end

---@param object ImportObject
---@param name string
---@return string? last_word
---@return string others
local function ending_of(object, name)
  local words = reduce(object, name)
  return words[#words], table.concat(words, " ", 1, #words - 1)
end

---@param fn CFunction
---@return boolean
local function is_deprecated(fn)
  return fn.attributes:find("deprecated") ~= nil or fn.attributes:find("unavailable") ~= nil
end

---Whether a function such as `x_reader_new` goes with an ending such as `x_reader_free`.
---@param object ImportObject
---@param maker CFunction
---@param ending ImportEnding
---@return boolean
local function is_partner(object, maker, ending)
  local verb, others = ending_of(object, maker.name)
  return vocabulary.MAKES[verb] ~= nil and others == ending.others
end

---`x_cache_close(x)` may close only a part of `x`. It counts if it has a partner that makes an `x`.
---@param object ImportObject
---@param ending ImportEnding
---@return boolean
local function ends_the_whole(object, ending)
  for _, maker in ipairs(object.givers) do
    if is_partner(object, maker, ending) then
      return true
    end
  end
  return ending.others == ""
end

---@param one ImportEnding
---@param other ImportEnding
---@return boolean
local function is_better(one, other)
  if (one.others == "") ~= (other.others == "") then
    return one.others == ""
  elseif one.verb ~= other.verb then
    return vocabulary.DESTROYS[one.verb] < vocabulary.DESTROYS[other.verb]
  elseif #one.fn.name ~= #other.fn.name then
    return #one.fn.name < #other.fn.name
  end
  return one.fn.order < other.fn.order
end

---@param object ImportObject
---@return ImportEnding[] endings the best first
local function find_endings(object)
  local whole, partial = {}, {}
  for _, fn in ipairs(object.methods) do
    local verb, others = ending_of(object, fn.name)
    local is_alone = #fn.type.parameters == 1 and not fn.type.variadic
    local asks = names.has(fn.name, vocabulary.ASKS)
    if is_alone and vocabulary.DESTROYS[verb] and not (is_deprecated(fn) or fn.lacking or asks) then
      local ending = { fn = fn, verb = verb, others = others }
      if ends_the_whole(object, ending) then
        whole[#whole + 1] = ending
      elseif vocabulary.SURELY_FREES[verb] then
        partial[#partial + 1] = ending
      end
    end
  end
  local endings = (#whole == 0 and #partial == 1) and partial or whole
  table.sort(endings, is_better)
  return endings
end

---@param object ImportObject
---@param verbs table<string, any>
---@return CFunction? fn one of the object alone, whose name says nothing but one of these
local function find_bare(object, verbs)
  for _, fn in ipairs(object.methods) do
    local verb, others = ending_of(object, fn.name)
    if verbs[verb] and others == "" and #fn.type.parameters == 1 and not fn.lacking then
      return fn
    end
  end
  return nil
end

---@param object ImportObject
---@param verbs table<string, any>
---@return CFunction?
local function find_retain(object, verbs)
  local fn = find_bare(object, verbs)
  return fn and ctypes.pointed_record(fn.type.target) == object.record and fn or nil
end

---@param endings ImportEnding[]
---@param verb string
---@return ImportEnding?
local function plain_ending(endings, verb)
  for _, ending in ipairs(endings) do
    if ending.verb == verb and ending.others == "" then
      return ending
    end
  end
  return nil
end

---A `ref` that returns nothing may count something else, unless it is named like the destructor:
---`x_log_unref` goes with `x_log_free`, but `x_unref` does not go with `x_loop_destroy`.
---@param object ImportObject
---@param endings ImportEnding[]
---@return ImportEnding? undoing the one that drops a reference
local function find_undoing(object, endings)
  local counter = find_bare(object, vocabulary.RETAINS)
  local undoing = counter
    and plain_ending(endings, vocabulary.UNDOES[ending_of(object, counter.name)])
  if not undoing or find_retain(object, vocabulary.RETAINS) then
    return undoing
  end
  return #names.words_of(undoing.fn.name) == #names.words_of(endings[1].fn.name) and undoing or nil
end

---Where `free` only undoes a bare `alloc`, it is `close` that ends what the other functions make.
---@param object ImportObject
---@return CFunction? allocator
local function bare_allocator(object)
  local allocator, has_other_maker = nil, false
  for _, fn in ipairs(object.givers) do
    if names.has(fn.name, vocabulary.ALLOCATES) and #fn.type.parameters == 0 then
      allocator = fn
    elseif not names.has(fn.name, vocabulary.LENDS) then
      has_other_maker = true
    end
  end
  return has_other_maker and allocator or nil
end

---@param object ImportObject
---@return boolean
local function is_only_opened(object)
  for _, fn in ipairs(object.givers) do
    if not names.has(fn.name, { open = true }) then
      return false
    end
  end
  return object.record.fields ~= nil
end

---@param object ImportObject
---@param endings ImportEnding[]
---@return ImportEnding?
local function choose_winner(object, endings)
  local undoing = find_undoing(object, endings)
  if undoing then
    return undoing -- any other destructor may ignore the count
  end
  local close = plain_ending(endings, "close")
  if close and endings[1].verb == "free" and bare_allocator(object) then
    object.bare_allocator = bare_allocator(object)
    return close
  elseif
    close
    and names.any_has(object.methods, vocabulary.INITIALIZES)
    and is_only_opened(object)
  then
    return close -- the other one undoes `init`, in memory that the caller provides
  end
  return endings[1]
end

---Sets the object's `destructor` and `retain`, if it has them.
---@param object ImportObject
local function find(object)
  object.endings = find_endings(object)
  local get, put = find_retain(object, { get = true }), find_bare(object, { put = true })
  local winner = choose_winner(object, object.endings)
  if get and put then
    object.destructor, object.verb, object.retain = put, "put", get
  elseif winner then
    object.destructor, object.verb = winner.fn, winner.verb
    object.retain = find_retain(object, vocabulary.RETAINS)
  end
end

---Whether a function whose first parameter is this handle frees it.
---@param object ImportObject
---@param fn CFunction
---@return boolean
local function consumes(object, fn)
  local winner = object.destructor
  if not winner or names.has(fn.name, vocabulary.ASKS) then
    return false
  end
  local verb, others = ending_of(object, fn.name)
  local extension = fn.name:sub(1, #winner.name) == winner.name and fn.name:sub(#winner.name + 1)
  if verb == object.verb or (verb == "commit" and object.verb == "abort") then
    return others == "" or #fn.type.parameters == 1
  elseif not extension or extension:find("^%l") then
    return false
  end
  return #fn.type.parameters == 1 or vocabulary.VARIANT[names.words_of(extension)[1] or "v"] ~= nil
end

---@param object ImportObject
---@param maker CFunction
---@return CFunction? release what frees this function's handles, if it is not the destructor
local function release_for(object, maker)
  for _, ending in ipairs(object.endings) do
    if ending.others ~= "" and is_partner(object, maker, ending) then
      return ending.fn ~= object.destructor and ending.fn or nil
    end
  end
  return nil
end

return {
  consumes = consumes,
  is_deprecated = is_deprecated,
  ending_of = ending_of,
  find = find,
  release_for = release_for,
}

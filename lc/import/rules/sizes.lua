-- Decides which integer is the size of which pointer.

local ctypes = require("lc.import.header.ctypes")
local names = require("lc.import.rules.names")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportMeasure what an integer's name or type says of it
---@field style "size"|"count"|"typed" the last if only its type is that of a size
---@field subject string[] the other words of its name
---@field is_general boolean none of those says what it measures
---@field is_doubtful? boolean it has the type of a size, and the name of something else

local FUSED_SIZES = { "length", "len", "size", "bytesleft", "bytes", "sz" }
local FUSED_COUNTS = { "^(.+)count$", "^(.+)cnt$", "^num([^b].+)$", "^n(.+[^s]s)$", "^n(byte)$" }

---@param word string
---@param is_last_of_many boolean
---@return "size"|"count"|nil style
---@return string? subject
local function split_word(word, is_last_of_many)
  if vocabulary.SIZE[word] or (word == "byte" and is_last_of_many) then
    return "size", nil
  elseif vocabulary.COUNT[word] then
    -- `num_points` counts, but `point_num` names one.
    return not (is_last_of_many and (word == "num" or word == "nr")) and "count" or nil, nil
  end
  for _, ending in ipairs(FUSED_SIZES) do
    if #word > #ending and word:sub(-#ending) == ending then
      return "size", (word:sub(1, -#ending - 1):gsub("^n$", "byte"))
    end
  end
  for _, pattern in ipairs(FUSED_COUNTS) do
    local subject = not vocabulary.NO_COUNT[word] and word:match(pattern)
    if subject then
      return "count", subject
    end
  end
  return nil, word
end

---@param name string?
---@return boolean
local function is_position(name)
  return names.has(name, vocabulary.POSITION) ~= nil or (name or ""):find("offset$") ~= nil
end

---@param name string?
---@param type CType
---@return ImportMeasure? measure nil unless this is an integer that is named or typed like a size
local function measure(name, type)
  if ctypes.kind(type) ~= "integer" then
    return nil
  end
  -- In Hungarian notation, a pointer to `nRows` is `pnRows`.
  local bare = (name or ""):gsub("^pn(%u)", "n%1"):gsub("^pcb(%u)", "cb%1")
  local words = names.words_of(bare)
  local style, subject, is_general = nil, {}, true
  for index, word in ipairs(words) do
    local word_style, rest = split_word(word, index == #words and index > 1)
    style = style == "size" and style or word_style or style
    subject[#subject + 1] = rest
    is_general = is_general and (not rest or vocabulary.ANY_SUBJECT[rest] ~= nil)
  end
  if style then
    return { style = style, subject = subject, is_general = is_general }
  end
  local is_typed = ctypes.typedef_like(type, "size_t$")
    or ctypes.typedef_like(type, "len_t$")
    or ctypes.typedef_like(type, "count_t$")
  local is_other = names.has(name, vocabulary.DIMENSION) or names.has(name, vocabulary.SETTING)
  if is_typed and not is_position(name) and not is_other then
    return {
      style = "typed",
      subject = {},
      is_general = true,
      is_doubtful = #bare > 2 and not is_general,
    }
  end
  return nil
end

---@param size ImportMeasure
---@param pointer_name string?
---@return integer count of the words of a size's name that are a pointer's too
local function shared_words(size, pointer_name)
  local count = 0
  for _, subject in ipairs(size.subject) do
    for _, word in ipairs(names.words_of(pointer_name or "")) do
      local abbreviates = #subject >= 3 and word:sub(1, #subject) == subject
      if subject ~= "p" and (abbreviates or names.singular(subject) == names.singular(word)) then
        count = count + 1
      end
    end
  end
  return count
end

---Whether a size is named after a pointer, as `num_glyphs` and `srcSize` are.
---@param size ImportMeasure
---@param pointer_name string?
---@return boolean
local function is_named_after(size, pointer_name)
  return shared_words(size, pointer_name) > 0
end

---Whether a call is about an array of anything, whose lengths count elements and not bytes.
---@param call ImportCall
---@return boolean
local function is_container(call)
  local object = call.slots[1].object
  local spelling = object and object.spelling or ""
  return (spelling:find("array") or spelling:find("vector")) ~= nil and not spelling:find("byte")
end

---@param name string?
---@return boolean
local function is_plural(name)
  local word = names.last_word(name)
  return word:find("[^su]s$") ~= nil and not vocabulary.SINGULAR[word]
end

---@param name string?
---@return boolean
local function names_many(name)
  local has_array_prefix = (name or ""):find("^p?a[pz]%u") ~= nil -- in Hungarian notation
  return is_plural(name) or vocabulary.ARRAY[names.last_word(name)] ~= nil or has_array_prefix
end

---Whether a pointer could have this size at all.
---@param pointer ImportSlot
---@param size ImportSlot
---@return boolean
local function is_candidate(pointer, size)
  local is_free = size.measure ~= nil and not size.measured and not size.text and size ~= pointer
  if not is_free or pointer.size or pointer.measure or pointer.declared_size then
    return false
  end
  -- The size of the input does not tell how much room the output needs, nor the other way round.
  local own, other = vocabulary.OUTPUT, vocabulary.INPUT
  if names.has(pointer.c_name, other) then
    own, other = other, own
  end
  return not (
    names.has(pointer.c_name, own) and names.has(table.concat(size.measure.subject, " "), other)
  )
end

---In `char *get(const char *key, size_t *size)`, the size is that of the result.
---@param call ImportCall
---@param pointer ImportSlot
---@param size ImportSlot
---@return boolean
local function is_size_of_result(call, pointer, size)
  local gives_data = call.result.kind == "string" or call.result.kind == "buffer"
  local is_key = pointer.kind == "string" and not names.has(pointer.c_name, vocabulary.ANY_SUBJECT)
  local gets = names.has(call.name, vocabulary.GETS) ~= nil
  return gives_data and is_key and gets and size.kind == "numbers"
end

---Whether the integer after a pointer is its size, though it is not named after it.
---@param call ImportCall
---@param pointer ImportSlot
---@param size ImportSlot
---@return boolean
local function fits_after(call, pointer, size)
  local size_measure = size.measure --[[@as ImportMeasure]]
  if is_size_of_result(call, pointer, size) then
    return false
  elseif pointer.const and pointer.c_name and size.c_name == pointer.c_name:sub(1, 1) .. "len" then
    return pointer.kind == "string" or pointer.kind == "buffer" -- as in `key, klen`
  elseif pointer.kind == "string" then
    -- A bare `n` may be an index, unless the string has no meaning of its own.
    local is_mere_data = #(pointer.c_name or "") <= 2
      or names.has(pointer.c_name, vocabulary.ANY_SUBJECT)
    local is_value = size_measure.style == "typed" and names.last_word(pointer.c_name) == "name"
    local measures = (size_measure.style ~= "count" or is_mere_data ~= nil)
      and not (size_measure.is_doubtful or is_value)
    return size_measure.is_general and measures and not names.has(pointer.c_name, vocabulary.PATH)
  elseif pointer.kind == "buffer" then
    local is_mere_data = not pointer.c_name or names.has(pointer.c_name, vocabulary.ANY_SUBJECT)
    local is_input_size = size_measure.style == "size" and pointer.const and is_mere_data ~= nil
    local is_name = pointer.const
      and size.kind == "number"
      and names.last_word(pointer.c_name) == "name"
    return (size_measure.is_general or is_input_size) and not is_name
  elseif pointer.kind == "struct" then
    local is_array = names_many(pointer.c_name) or (pointer.const and size_measure.style == "count")
    return size_measure.is_general and is_array and pointer.object.is_plain
  elseif pointer.kind == "pointers" then
    return size_measure.is_general or (size_measure.style == "size" and size.kind == "numbers")
  end
  return size_measure.is_general and size.kind == "number"
end

---Whether the integer before a pointer is its size. It may just as well be an index.
---@param call ImportCall
---@param pointer ImportSlot
---@param size ImportSlot
---@return boolean
local function fits_before(call, pointer, size)
  local size_measure = size.measure --[[@as ImportMeasure]]
  if pointer.kind == "string" or not size_measure.is_general then
    return false
  elseif pointer.kind == "buffer" then
    return size_measure.style == "size" or not names.has(call.name, vocabulary.GETS)
  end
  local is_input = pointer.const and pointer.kind == "numbers" and size_measure.style == "count"
  return size.kind == "number" and (is_input or names_many(pointer.c_name))
end

---@param pointer ImportSlot
---@param size ImportSlot
local function pair(pointer, size)
  pointer.size, size.measured = size, pointer
end

---Whether two parameters are of one series, as `a` and `b` or `s1` and `s2` are.
---@param one ImportSlot
---@param other ImportSlot
---@return boolean
local function are_twins(one, other)
  local same_type = ctypes.spell(one.type) == ctypes.spell(other.type)
  local first, second = one.c_name or "", other.c_name or "?"
  return same_type and #first == #second and first:sub(1, -2) == second:sub(1, -2)
end

---@param pointers ImportSlot[]
---@param slots ImportSlot[]
local function share_between_twins(pointers, slots)
  for _, pointer in ipairs(pointers) do
    for _, twin in ipairs({ slots[pointer.index + 1] or pointer, slots[pointer.index - 1] }) do
      if pointer.const and not pointer.size and twin.size and are_twins(pointer, twin) then
        pointer.size, pointer.shares_size = twin.size, true
      end
    end
  end
end

---@param pointer ImportSlot
---@param slots ImportSlot[]
---@return ImportSlot? size the one that is named after the pointer
local function find_namesake(pointer, slots)
  local found, most, is_tie = nil, 0, false
  for _, size in ipairs(slots) do
    local count = is_candidate(pointer, size) and shared_words(size.measure, pointer.c_name) or 0
    if count > most then
      found, most, is_tie = size, count, false
    elseif found and count == most and size.kind == found.kind then
      is_tie = true
    end
  end
  return not is_tie and found or nil
end

---In `(src, dst, packed_size, dst_size)`, the sizes follow in the order of their pointers.
---@param call ImportCall
---@param pointer ImportSlot
---@return ImportSlot? size
local function find_size_by_order(call, pointer)
  local other, size, other_size = table.unpack(call.slots, pointer.index + 1, pointer.index + 3)
  local is_input = pointer.const and (pointer.kind == "string" or pointer.kind == "buffer")
  if not (is_input and other_size and other.size == other_size and is_candidate(pointer, size)) then
    return nil
  end
  local is_length = size.kind == "number" and size.measure.style == "size"
  return is_length and names.has(pointer.c_name, vocabulary.INPUT) and size or nil
end

---With no names, `read(x, void *, uint64_t)` still has only one meaning.
---@param call ImportCall
local function measure_unnamed_transfer(call)
  local object, buffer, size = table.unpack(call.slots)
  local verb = names.last_word(call.name)
  local transfers = #call.slots == 3 and (verb:find("^%l?read$") or verb:find("^%l?write$"))
  if transfers and object.kind == "handle" and buffer.kind == "buffer" and not size.c_name then
    size.measure = size.measure or measure("size", size.type)
  end
end

local CAN_BE_ARRAYS =
  { string = true, buffer = true, numbers = true, struct = true, pointers = true }

---Sets `size` in each pointer that has one, and `measured` in that size. The name of a size counts
---most, then its standing after the pointer, then before it.
---@param call ImportCall
local function pair_all(call)
  measure_unnamed_transfer(call)
  local slots, pointers = call.slots, {}
  for _, slot in ipairs(slots) do
    local is_object = slot.kind == "struct" and slot.index == 1 and not is_plural(slot.c_name)
    pointers[#pointers + 1] = CAN_BE_ARRAYS[slot.kind] and not (slot.text or is_object) and slot
      or nil
  end
  for _, pointer in ipairs(pointers) do
    local size = find_namesake(pointer, slots)
    if size then
      pair(pointer, size)
    end
  end
  for _, pointer in ipairs(pointers) do
    local size = slots[pointer.index + 1]
    if size and is_candidate(pointer, size) and fits_after(call, pointer, size) then
      pair(pointer, size)
    end
  end
  for _, pointer in ipairs(pointers) do
    local size = slots[pointer.index - 1]
    if size and is_candidate(pointer, size) and fits_before(call, pointer, size) then
      pair(pointer, size)
    end
  end
  for _, pointer in ipairs(pointers) do
    local size = find_size_by_order(call, pointer)
    if size then
      pair(pointer, size)
    end
  end
  share_between_twins(pointers, slots)
end

return {
  is_container = is_container,
  is_named_after = is_named_after,
  is_plural = is_plural,
  is_position = is_position,
  measure = measure,
  names_many = names_many,
  pair_all = pair_all,
}

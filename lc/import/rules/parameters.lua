-- Decides how each parameter travels, and writes its declaration.

local arrays = require("lc.import.rules.arrays")
local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

local declare, leave_out, note = spelling.declare, calls.leave_out, calls.note
local find, is_spare_size = calls.find, calls.is_spare_size

local NARROW = { short = true, ["unsigned short"] = true, ["signed char"] = true }

---@param slot ImportSlot
---@param type string
---@return string declaration with the slot's marks
local function marked(slot, type)
  return (slot.marks or "") .. declare(type .. (slot.nullable and "?" or ""), slot.name)
end

---@param call ImportCall
---@param slot ImportSlot an integer
---@return ImportObject? object whose `sizeof` this is, as in `init(stream *s, int stream_size)`
local function sized_struct(call, slot)
  local first = call.slots[1]
  if first.kind ~= "struct" or not slot.measure or slot.measure.style ~= "size" then
    return nil
  end
  local subject = #slot.measure.subject == 1 and slot.measure.subject[1]
  local stem = first.object.stems[1]:gsub("_[ts]$", "")
  local names_it = subject == "struct" or subject == names.last_word(stem)
  return names_it and not vocabulary.ANY_SUBJECT[subject] and first.object or nil
end

---@param name string?
---@return boolean
local function hands_over(name)
  local word = names.words_of(name or "")[1] or ""
  local is_fused = word:find("^free[^z].") or word:find("^close..")
  return is_fused ~= nil or names.has(name, vocabulary.HANDS_OVER) ~= nil
end

---Settles the integers that are not Lua's to choose.
---@param call ImportCall
local function fix_integers(call)
  local has_pointer = find(call, function(slot)
    return slot.element
  end)
  for _, slot in ipairs(has_pointer and call.slots or {}) do
    local value = nil
    if slot.kind == "number" and sized_struct(call, slot) then
      value = ("sizeof(%s)"):format(ctypes.record_name(call.slots[1].object.record))
      note(call, "%s is the size of the struct", slot.name)
    elseif slot.kind == "number" and not slot.measure and hands_over(slot.c_name) then
      value = "0"
      note(call, "%s would hand over ownership", slot.name)
    end
    if value then
      slot.text = declare(spelling.number(slot.type, call.needs), slot.name) .. " := " .. value
    end
  end
end

---A string with no size of its own must not stand beside an integer that may be one.
---@param call ImportCall
---@param slot ImportSlot
local function check_string_is_whole(call, slot)
  local following = call.slots[slot.index + 1]
  local is_opened = not slot.c_name and names.has(call.name, { open = true })
  if is_opened or names.has(slot.c_name, vocabulary.PATH) then
    return
  end
  local output = find(call, function(other)
    return other.size and not other.const and other.kind ~= "pointers"
  end)
  if output and names.has(slot.c_name, vocabulary.RAW_INPUT) then
    leave_out("C may read as much of %s as %s takes", slot.name, output.name)
  end
  local suspect = find(call, function(other)
    return is_spare_size(other) and other.measure.is_general and other.measure.style ~= "count"
  end)
  if following and following.kind == "number" and not (following.text or following.measured) then
    local measure = following.measure
    local is_size = measure
      and (
        measure.is_general or (measure.style == "size" and names.last_word(slot.c_name) ~= "name")
      )
    local is_unnamed = not following.c_name
      and ctypes.kind(following.type) == "integer"
      and not names.has(following.type.name, vocabulary.SETTING)
    local is_position = sizes.is_position(following.c_name)
      and names.last_word(following.c_name) ~= "index"
    suspect = (is_unnamed or is_position or is_size) and following or suspect
  end
  if suspect then
    leave_out("%s may be a length or a position in %s", suspect.name, slot.name)
  end
end

---@param call ImportCall
---@param slot ImportSlot
local function write_string(call, slot)
  check_string_is_whole(call, slot)
  slot.text = marked(slot, "const char *")
end

---@param call ImportCall
---@param slot ImportSlot
local function write_buffer(call, slot)
  if not (slot.const and calls.is_text(slot)) then
    leave_out("%s has no size", slot.name)
  end
  write_string(call, slot)
  slot.argument = ("(const %s *)%s"):format(slot.element.name, slot.name)
  note(call, "%s is text", slot.name)
end

---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function ends_the_list(call, slot)
  for index = slot.index + 1, #call.slots do
    if call.slots[index].kind ~= "numbers" or call.slots[index].size then
      return false
    end
  end
  return true
end

---Whether a pointer's name, or for want of one its type, is that of a few numbers that go together.
---@param call ImportCall
---@param slot ImportSlot a pointer to a number
---@return boolean
local function looks_like_a_vector(call, slot)
  local is_float = ctypes.kind(slot.element) == "float"
  if not slot.c_name then
    return is_float or ctypes.typedef_like(slot.element, "^u?int32_t$") ~= nil
  end
  local word = names.last_word(slot.c_name)
  local has_vector_suffix = call.name:find("[dfi]v$") ~= nil and not slot.c_name:find("%w%w")
  return has_vector_suffix
    or names.singular(names.last_word(call.name)) == "array"
    or vocabulary.SHAPE[word] ~= nil
    or vocabulary.SHAPE[word:sub(2)] ~= nil -- as in `bbox`
    or (is_float and vocabulary.VECTOR[word] ~= nil)
end

---@param call ImportCall
---@param slot ImportSlot a pointer to a number
---@return boolean
local function may_be_many_numbers(call, slot)
  local following = call.slots[slot.index + 1]
  if following and ctypes.kind(following.type) == "integer" and not following.measured then
    local counts = sizes.is_plural(following.c_name)
      or names.has(following.c_name, vocabulary.DIMENSION)
    if counts or vocabulary.ANY_POINTER[slot.c_name] then
      return true
    end
  end
  local element = ctypes.spell(slot.element):gsub("^const ", "")
  local says_what_it_is = #(slot.c_name or "") > 2 and not vocabulary.RESULT[slot.c_name]
  local like_array = find(call, function(other)
    local is_array = other.kind == "numbers" and other.size and other.size.kind == "number"
    return is_array
      and not says_what_it_is
      and ctypes.spell(other.element):gsub("^const ", "") == element
  end)
  local is_text = (not slot.c_name or nil) and names.last_word(call.name):find("str$")
  return sizes.names_many(slot.c_name)
    or looks_like_a_vector(call, slot)
    or (like_array or is_text or find(call, is_spare_size)) ~= nil
end

---Whether C may go on using a number's address, where Lua's number lasts only for the call.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function may_be_shared(call, slot)
  local is_new_value = slot.index == #call.slots and not slot.name:find("^old")
  for _, word in ipairs(names.words_of(call.name)) do
    local is_fused_setter = is_new_value and word:find("^set[^tu]..")
    if vocabulary.SHARES_NUMBERS[word] or is_fused_setter then
      return true
    end
  end
  return slot.element.volatile or vocabulary.VARIABLE[slot.c_name] ~= nil
end

---@param call ImportCall
---@param slot ImportSlot
local function write_number_pointer(call, slot)
  local is_narrow = NARROW[ctypes.resolve(slot.element).name]
    or ctypes.typedef_like(slot.element, "[cC]har")
  local is_a_size = slot.measure and slot.measure.style ~= "typed"
  local is_many = not is_a_size and may_be_many_numbers(call, slot)
  if slot.const or is_narrow or is_many or ctypes.kind(slot.type) == "array" then
    leave_out("%s may be an array, and has no size", slot.name)
  elseif may_be_shared(call, slot) then
    leave_out("it may share or hold on to %s", slot.name)
  end
  local previous = call.slots[slot.index - 1]
  if
    previous
    and not previous.size
    and (previous.kind == "pointers" or previous.kind == "struct")
  then
    local is_its_size = slot.measure and slot.measure.style == "size" and previous.index > 1
    if is_its_size or (previous.kind == "pointers" and not slot.c_name) then
      leave_out("%s may be the size of %s", slot.name, previous.name)
    end
  end
  local declaration = ("%s *%s"):format(spelling.number(slot.element, call.needs), slot.name)
  local is_in_array = sizes.is_position(slot.c_name) and find(call, calls.is_input_array)
  local may_be_read = ends_the_list(call, slot) and not slot.measured and not is_in_array
  slot.text = may_be_read and "inout " .. declaration .. " = 0" or "out " .. declaration
  note(call, "%s is one number", slot.name)
end

---A result beside an array of the same structs may need room for as many.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function is_output_for_array(call, slot)
  local is_output = names.has(slot.c_name, vocabulary.RESULT)
    or names.has(slot.c_name, vocabulary.OUTPUT)
  local array = find(call, function(other)
    return other.object == slot.object and other.size
  end)
  return is_output ~= nil and not slot.const and array ~= nil
end

---Whether a name is a plural, and the struct is not named like a group of things itself.
---@param name string?
---@param object ImportObject
---@return boolean
local function names_many_structs(name, object)
  local plural = names.last_word(name)
  local is_group = object.spelling:find(plural, 1, true)
    or sizes.is_plural((object.stems[1]:gsub("_[ts]$", "")))
  return sizes.is_plural(name) and not is_group
end

---@param call ImportCall
---@param slot ImportSlot a pointer to a struct
---@return boolean
local function may_be_many_structs(call, slot)
  local object = slot.object --[[@as ImportObject]]
  local word = names.last_word(slot.c_name)
  local singular = names.singular(word)
  local is_its_name = object.spelling:find(singular, 1, true) ~= nil
  if ctypes.resolve(slot.type).size == "" or (vocabulary.TABLE[singular] and not is_its_name) then
    return true
  elseif #word <= 2 and slot.index == 1 then
    return false -- initials, as in `output_stream *os`
  elseif names_many_structs(slot.c_name, object) then
    return is_its_name or (object.is_plain and #word > 3 and not vocabulary.ONE_STRUCT[word])
  end
  -- As in `get_points(shape *s, point *out)`.
  local gotten = names.singular(names.last_word(call.name))
  return vocabulary.RESULT[word] ~= nil
    and names_many_structs(call.name, object)
    and object.spelling:find(gotten, 1, true) ~= nil
end

---@param call ImportCall
---@param slot ImportSlot
local function write_struct(call, slot)
  local object = slot.object --[[@as ImportObject]]
  if not objects.can_be_filled(object) then
    leave_out("Lua cannot fill in the pointers of %s", slot.name)
  elseif object.kind == "bytes" and names.has(call.name, vocabulary.GIVES_BYTES) then
    leave_out("C may write to the bytes of %s", slot.name)
  elseif slot.kind == "value" then
    slot.text = declare(spelling.value(object, call.needs), slot.name)
    return
  elseif object.by_hand and object.by_hand.kind == "record" and not slot.const then
    leave_out("C may change %s, and a record is only a copy", slot.name)
  elseif layouts.is_prefix(object.record) then
    leave_out("C may take %s for the start of a larger struct", slot.name)
  end
  if may_be_many_structs(call, slot) or is_output_for_array(call, slot) then
    leave_out("%s may be an array, and has no size", slot.name)
  end
  local following = call.slots[slot.index + 1]
  if
    following
    and is_spare_size(following)
    and following.measure.is_general
    and object.is_plain
  then
    local method = names.without_stem(call.name, object.stems)
    if slot.index > 1 or method == call.name then
      leave_out("%s may be the size of %s", following.name, slot.name)
    end
  end
  -- A const pointer would also take a table, and so a struct that points at nothing.
  local const = slot.const and not object.is_dependent
  slot.text = marked(slot, spelling.pointer(object, const, call.needs))
end

---A getter fills in its last such struct. One that iterates may replace the others too.
---@param call ImportCall
---@param slot ImportSlot
local function write_bytes(call, slot)
  local is_last = not find(call, function(other)
    return other.kind == "bytes" and other.index > slot.index
  end)
  local marks, following = "", call.slots[slot.index + 1]
  local is_counted = following and is_spare_size(following) and following.measure.style ~= "size"
  if is_counted or ctypes.kind(slot.type) == "array" then
    leave_out("%s may be an array", slot.name)
  elseif not slot.const and names.has(call.name, vocabulary.GIVES_BYTES) then
    leave_out("C may write to the bytes of %s", slot.name)
  elseif not slot.const and names.has(call.name, vocabulary.GETS) then
    marks = is_last and "out " or names.has(call.name, vocabulary.ITERATES) and "inout " or ""
  end
  if not slot.const then
    note(call, "%s is %s", slot.name, marks == "" and "input" or "a result")
  end
  slot.text = marks .. declare(spelling.pointer(slot.object, slot.const, call.needs), slot.name)
end

---@type table<ImportSlotKind, fun(call: ImportCall, slot: ImportSlot)>
local WRITERS = {
  number = function(call, slot)
    slot.text = declare(spelling.number(slot.type, call.needs), slot.name)
  end,
  handle = function(call, slot)
    slot.text = marked(slot, spelling.pointer(slot.object, slot.const, call.needs))
  end,
  file = function(_, slot)
    slot.text = marked(slot, "FILE *")
  end,
  state = function(_, slot)
    slot.text = "lua_State *L"
  end,
  value = write_struct,
  struct = write_struct,
  bytes = write_bytes,
  string = write_string,
  buffer = write_buffer,
  numbers = write_number_pointer,
  pointers = arrays.write_pointers,
}

---With no names to go by, any plain integer beside a pointer may be its size.
---@param call ImportCall
---@param slot ImportSlot
local function check_unnamed(call, slot)
  local may_be_many = slot.kind == "numbers"
    or slot.kind == "pointers"
    or (slot.kind == "struct" and slot.index > 1)
  if slot.c_name or slot.size or slot.declared_size or not may_be_many then
    return
  end
  local following = call.slots[slot.index + 1]
  local is_beside_integer = following
    and not following.c_name
    and (following.type.kind == "integer" or following.type.name == "int32_t")
  if is_beside_integer or (slot.kind ~= "struct" and sizes.is_plural(call.name)) then
    leave_out("%s may be an array, and has no size", slot.name)
  end
end

---@param call ImportCall
---@param slot ImportSlot
local function check_range(call, slot)
  local previous = call.slots[slot.index - 1]
  local is_limit = slot.element and vocabulary.LIMIT[names.last_word(slot.c_name)]
  local is_result = slot.kind == "numbers" and not slot.const or slot.kind == "pointers"
  if
    is_limit
    and not is_result
    and slot.kind ~= "handle"
    and previous
    and previous.kind == slot.kind
  then
    leave_out("%s may point into the same array as %s", slot.name, previous.name)
  end
end

---@param call ImportCall
---@param slot ImportSlot
local function write_one(call, slot)
  check_unnamed(call, slot)
  check_range(call, slot)
  if call.library.tokens[slot.type.definition] then
    leave_out("only the library can make a %s", slot.type.name)
  elseif slot.kind == "string" and slot.shares_size then
    leave_out("%s may be the length of %s", slot.size.name, slot.name)
  elseif slot.kind == "pointers" or not (slot.size or slot.declared_size) then
    WRITERS[slot.kind](call, slot)
  elseif slot.size then
    arrays.write_sized(call, slot)
  elseif slot.kind == "handle" or slot.kind == "bytes" or slot.kind == "file" then
    leave_out("%s is an array of structs that Lua cannot make", slot.name)
  else
    arrays.write_declared(call, slot)
  end
end

---Gives `text` to each parameter that has none yet. Arrays go first, since they settle their sizes.
---@param call ImportCall
local function write(call)
  for _, slot in ipairs(call.slots) do
    if not slot.text and (slot.size or slot.declared_size) then
      write_one(call, slot)
    end
  end
  for _, slot in ipairs(call.slots) do
    if not slot.text and slot.kind ~= "number" then
      write_one(call, slot)
    end
  end
  for _, slot in ipairs(call.slots) do
    if not slot.text then
      write_one(call, slot)
    end
  end
end

return { fix_integers = fix_integers, write = write }

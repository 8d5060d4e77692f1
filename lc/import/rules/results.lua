-- Decides who owns what a function gives, and writes its result's type.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local destructors = require("lc.import.rules.destructors")
local layouts = require("lc.import.rules.layouts")
local making = require("lc.import.rules.making")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

local leave_out, note = calls.leave_out, calls.note

---Whether the handle that a call makes may go on using this argument.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function is_needed_by_made(call, slot)
  local made = call.made --[[@as ImportObject]]
  local object = slot.object --[[@as ImportObject]]
  local is_array = slot.size or slot.declared_size
  if slot.kind == "string" and names.has(made.stems[1], vocabulary.READS_LATER) then
    return true
  elseif slot.kind == "handle" then
    local is_copied = slot.const and objects.is_copyable(object)
    local is_independent = made.is_counted or names.has(call.name, vocabulary.COPIES)
    return not is_copied and not (object.is_counted and is_independent)
  elseif slot.kind == "struct" and not is_array then
    return not (slot.const and object.is_plain) and not calls.is_error_report(slot)
  elseif is_array and slot.kind ~= "buffer" and slot.kind ~= "string" then
    -- lc's copy of such an array ends with the call.
    if slot.const and names.has(call.name, vocabulary.HOLDS) then
      leave_out("what it makes may hold on to %s", slot.name)
    end
    return false
  elseif slot.size then
    return slot.const and slot ~= call.copied and (slot.kind == "buffer" or not made.is_counted)
  end
  local is_data = vocabulary.ARRAY[slot.c_name] ~= nil and not made.is_counted
  return slot.kind == "string" and (is_data or calls.holds_strings(call))
end

---Whether a struct that a call returns may point into this argument.
---@param _ ImportCall
---@param slot ImportSlot
---@return boolean
local function is_needed_by_value(_, slot)
  local is_data = slot.const and (slot.kind == "string" or slot.kind == "buffer")
  return is_data or calls.is_object(slot)
end

---@param call ImportCall
---@param is_needed fun(call: ImportCall, slot: ImportSlot): boolean
local function write_keeps(call, is_needed)
  local kept = {}
  for _, slot in ipairs(call.slots) do
    if is_needed(call, slot) then
      if call.made and call.made.is_counted and slot.kind ~= "handle" then
        leave_out("what it makes may outlive %s", slot.name)
      elseif slot == call.consumed then
        leave_out("what it makes may point into %s, which it frees", slot.name)
      end
      kept[#kept + 1] = slot.name
    end
  end
  if #kept > 0 then
    table.insert(call.clauses, ("keeps(%s)"):format(table.concat(kept, ", ")))
    note(call, "what it makes needs %s", table.concat(kept, " and "))
  end
end

---A library that can copy what it lends from a row has a reason: the next step ends it.
---@param call ImportCall
---@param object ImportObject
---@return boolean
local function is_lent_briefly(call, object)
  local lender = call.slots[1] and call.slots[1].object
  if lender and not object.is_counted and objects.is_copyable(object) then
    if lender ~= object and objects.is_used_by(lender, vocabulary.STEPS) then
      return true
    end
  end
  return names.has(call.name, vocabulary.LENDS_BRIEFLY) ~= nil
end

---The type of a handle that a function gives, with its ownership.
---@param call ImportCall
---@param given ImportSlot
---@param parameter? ImportSlot through which it comes, unless it is the result
---@return string
local function handle_type(call, given, parameter)
  local object = given.object --[[@as ImportObject]]
  local type, what =
    spelling.pointer(object, given.const, call.needs), parameter and parameter.name or "the result"
  local made = call.made == object and making.is_made(call, given, not parameter)
  if making.is_error_report(call, parameter) and object.has_destructor and not given.const then
    note(call, "Lua owns %s", what)
    return "owned " .. type
  elseif call.fn == object.bare_allocator then
    leave_out("what it makes is of no use until C fills it in")
  elseif not made and is_lent_briefly(call, object) then
    leave_out("a later call may free %s", what)
  elseif made then
    write_keeps(call, is_needed_by_made)
  end
  if not object.has_destructor then
    -- What nothing frees by itself is a part of the object that it came from.
    local is_part = not made and calls.find(call, calls.is_object)
    return is_part and "borrowed " .. type or type
  end
  local release = made and destructors.release_for(object, call.fn)
  note(call, made and "Lua owns %s" or "Lua only borrows %s", what)
  return (release and ("owned(%s) "):format(release.name) or made and "owned " or "borrowed ")
    .. type
end

---The type of a pointer that C gives with its length.
---@param call ImportCall
---@param given ImportSlot
---@param size ImportSlot
---@return string
local function array_type(call, given, size)
  local const, measure = given.const and "const " or "", size.measure --[[@as ImportMeasure]]
  local is_in_bytes = measure.style == "size" or measure.style == "typed"
  if given.kind == "struct" and given.object.is_plain and not is_in_bytes then
    table.insert(call.copies, given.object)
    return const .. spelling.value(given.object, call.needs) .. " *"
  elseif given.kind == "numbers" and not is_in_bytes then
    return const .. spelling.number(given.element, call.needs) .. " *"
  elseif given.kind ~= "string" and given.kind ~= "buffer" then
    leave_out("it gives an array whose elements, or whose length, Lua cannot take")
  elseif
    ctypes.kind(given.element) == "void"
    and (sizes.is_container(call) or not (is_in_bytes or measure.is_general))
  then
    leave_out("%s counts elements of an unknown size", size.name)
  elseif ctypes.is_char(given.element) and not (is_in_bytes or measure.is_general) then
    leave_out("%s may count something other than characters", size.name)
  end
  return const .. spelling.element(given.element, call.needs) .. " *"
end

---@param call ImportCall
---@return ImportSlot? size the one parameter in which C may give the result's length
local function result_size(call)
  local found = nil
  for _, slot in ipairs(call.slots) do
    if
      slot.kind == "numbers"
      and not slot.const
      and not slot.measured
      and (slot.measure or not slot.c_name)
    then
      if found or not slot.measure then
        leave_out("the size of the result is unclear")
      end
      found = slot
    end
  end
  return found
end

---@param call ImportCall
---@return string
local function struct_pointer_type(call)
  local object = call.result.object --[[@as ImportObject]]
  local last = names.last_word(call.name)
  local is_many = sizes.names_many(last) and not object.spelling:find(last, 1, true)
  local takes_one = making.count_arguments(call, object) > 0
  if is_many or layouts.is_flexible(object.record) or layouts.ends_in_text(object.record) then
    leave_out("the result may be an array, and has no size")
  elseif making.is_named_like_a_maker(call.name) and not takes_one then
    leave_out("nothing is known to free the result")
  elseif not object.is_plain and (#object.users > 0 or #object.methods > 0) then
    leave_out("a copy of the result would share what it points at")
  elseif not layouts.has_number(object.record) then
    leave_out("the result has nothing that Lua could read")
  end
  table.insert(call.copies, object)
  note(call, "the result is one struct, of which Lua gets a copy")
  return spelling.pointer(object, call.result.const, call.needs)
end

---@param slot ImportSlot
---@return boolean
local function is_input_string(slot)
  return slot.const and (slot.kind == "string" or slot.kind == "buffer")
end

---Whether a function gives memory and not text, as `x_buffer` does, or `x_data` beside `x_size`.
---@param call ImportCall
---@return boolean
local function gives_memory(call)
  local stem, word = call.name:match("^(.*_)(%l+)$")
  for _, size in ipairs(vocabulary.SIZED_DATA[word] and { "size", "len", "length" } or {}) do
    if call.library.header.function_named[stem .. size] then
      return true
    end
  end
  return vocabulary.MEMORY[names.last_word(call.name)] ~= nil
end

---@param call ImportCall
---@return string
local function unsized_pointer_type(call)
  local result = call.result
  if result.kind == "struct" then
    return struct_pointer_type(call)
  elseif result.element and ctypes.is_char(result.element) then
    if gives_memory(call) and not calls.find(call, is_input_string) then
      leave_out("the result may be a buffer, with no zero at its end")
    elseif not result.const then
      note(call, "the result is not freed")
    end
    return result.const and "const char *" or "char *"
  end
  local is_named_text = result.const and vocabulary.TEXT[names.last_word(call.name)]
  if
    calls.is_text(result)
    or (is_named_text and result.kind == "buffer" and ctypes.kind(result.element) ~= "void")
  then
    call.result_cast = "const char *"
    note(call, "the result is text, and is not freed")
    return call.result_cast
  end
  for _, slot in ipairs(call.slots) do
    if slot.kind == "callback" and ctypes.is_void_pointer(result.type) then
      note(call, "the result is only the previous context")
      return "void"
    end
  end
  return leave_out("the result has no size")
end

---Finds `x_bytes(a, b)` beside `const void *x_data(a, b)`. Any other word for size might count
---something else.
---@param call ImportCall
---@return string? expression
local function length_by_sibling(call)
  local stem, word = call.name:match("^(.*_)(%l+)$")
  local sibling = vocabulary.RAW_DATA[word] and call.library.header.function_named[stem .. "bytes"]
  local type = sibling and not sibling.lacking and sibling.type
  if not (type and call.result.const and call.result.kind == "buffer") then
    return nil
  elseif ctypes.kind(type.target) ~= "integer" or #(type.parameters or {}) ~= #call.slots then
    return nil
  end
  local arguments = {}
  for index, slot in ipairs(call.slots) do
    if ctypes.spell(slot.type) ~= ctypes.spell(type.parameters[index].type) then
      return nil
    end
    arguments[index] = slot.name
  end
  return ("%s(%s)"):format(sibling.name, table.concat(arguments, ", "))
end

---@param call ImportCall
---@return string
local function data_type(call)
  local size, length = result_size(call), length_by_sibling(call)
  if not size and length then
    table.insert(call.clauses, ("length(%s)"):format(length))
    note(call, "%s is the length of the result", length)
    return ("const %s *"):format(spelling.element(call.result.element, call.needs))
  elseif not size then
    return unsized_pointer_type(call)
  end
  local type = array_type(call, call.result, size)
  size.measured = call.result
  size.text = ("out %s *%s"):format(spelling.number(size.element, call.needs), size.name)
  table.insert(call.clauses, ("length(*%s)"):format(size.name))
  note(call, "%s is the length of the result, which is not freed", size.name)
  return type
end

---Sets the result's `text`.
---@param call ImportCall
local function write(call)
  local result = call.result
  if result.kind == "void" then
    result.text = "void"
  elseif result.kind == "number" then
    result.text = spelling.number(result.type, call.needs)
  elseif result.kind == "value" then
    result.text = spelling.value(result.object, call.needs)
    if result.object.is_dependent then
      write_keeps(call, is_needed_by_value)
    end
  elseif result.kind == "handle" and call.consumed and call.consumed.object == result.object then
    result.text = "void"
    note(call, "the result is NULL, or has just been freed")
  elseif result.kind == "handle" then
    result.text = handle_type(call, result)
  elseif result.kind == "callback" or result.kind == "file" or result.kind == "state" then
    leave_out("Lua cannot take a %s from C", ctypes.spell(result.type))
  elseif
    call.library.tokens[result.type.definition] and making.is_named_like_a_maker(call.name)
  then
    leave_out("Lua could neither use nor free the %s that it makes", result.type.name)
  else
    result.text = data_type(call)
  end
end

return { array_type = array_type, handle_type = handle_type, write = write }

-- Writes the parameters that are arrays, and those through which C gives a pointer.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local results = require("lc.import.rules.results")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

local find, is_spare_size = calls.find, calls.is_spare_size
local leave_out, note = calls.leave_out, calls.note

---Whether a size that C is given by pointer is a capacity. It is as likely to be a mere result,
---unless the function turns one buffer into another and has no object to hold more.
---@param call ImportCall
---@return boolean
local function is_one_shot(call)
  local input = find(call, function(slot)
    return slot.const and slot.size and slot.size.kind == "number"
  end)
  return input ~= nil
    and not find(call, calls.is_object)
    and not names.has(call.name, vocabulary.GETS)
end

---@param call ImportCall
---@param slot ImportSlot an array that is not const
---@return boolean
local function is_output_beside_input(call, slot)
  return names.has(slot.c_name, vocabulary.OUTPUT) ~= nil
    and find(call, calls.is_input_array) ~= nil
end

---@param call ImportCall
---@param slot ImportSlot an array
local function check_size_is_whole(call, slot)
  local spare = find(call, function(other)
    local is_dimension = other.kind == "number" and names.has(other.c_name, vocabulary.DIMENSION)
    return (is_spare_size(other) or is_dimension) and other ~= slot.size
  end)
  if spare and not (slot.kind == "string" and spare.measure and not spare.measure.is_general) then
    leave_out("the size of %s may depend on %s as well", slot.name, spare.name)
  end
  local other_array = find(call, function(other)
    return other ~= slot and other.kind == "numbers" and other.size
  end)
  if other_array and slot.kind == "numbers" and not (slot.const or slot.size.c_name) then
    leave_out("the size of %s may depend on that of %s", slot.name, other_array.name)
  end
end

---@param call ImportCall
---@param slot ImportSlot an array
local function check_unit_of_size(call, slot)
  local size = slot.size --[[@as ImportSlot]]
  local count = size.measure and size.measure.style == "count" and size.measure
  local counts_others = count
    and (not count.is_general or names.has(slot.c_name, vocabulary.DIMENSION))
  if slot.kind == "buffer" and counts_others then
    leave_out("%s counts elements of an unknown size", size.name)
  elseif ctypes.kind(slot.element) == "void" and sizes.is_container(call) then
    leave_out("%s may count elements of an unknown size", size.name)
  elseif slot.kind ~= "numbers" then
    return
  elseif names.last_word(size.c_name):find("bytes$") then
    leave_out("%s counts bytes, and not the elements of %s", size.name, slot.name)
  elseif vocabulary.SQUARE[names.last_word(slot.c_name)] then
    leave_out("%s may be only the side of %s", size.name, slot.name)
  end
end

---With no object that it could be a position in, an index is one in the array.
---@param call ImportCall
---@param slot ImportSlot an array
local function check_index(call, slot)
  local index = slot.index == 1
    and find(call, function(other)
      return other.kind == "number" and vocabulary.INDEX[other.c_name]
    end)
  if index then
    leave_out("%s may be a position beyond %s", index.name, slot.name)
  end
end

---@param call ImportCall
---@param slot ImportSlot
---@return string
local function element_type(call, slot)
  if slot.kind == "struct" then
    if not (slot.object.is_plain or (not slot.const and objects.can_be_filled(slot.object))) then
      leave_out("the elements of %s hold pointers", slot.name)
    elseif layouts.has_const(slot.object.record) then
      leave_out("C cannot assign the elements of %s", slot.name)
    end
    table.insert(call.copies, slot.object)
    return spelling.value(slot.object, call.needs)
  elseif
    not slot.const
    and ctypes.is_char(slot.element)
    and names.has(call.name, vocabulary.GIVES_BYTES)
  then
    return "void" -- so that a zero does not end it
  end
  return spelling.element(slot.element, call.needs)
end

---@param call ImportCall
---@param slot ImportSlot an output
---@param element string
---@param size ImportSlot a pointer to its capacity
local function write_with_capacity(call, slot, element, size)
  slot.text = ("out %s %s[*%s] length(*%s)"):format(element, slot.name, size.name, size.name)
  size.text = ("inout %s *%s"):format(spelling.number(size.element, call.needs), size.name)
  note(call, "%s is the capacity of %s, and then its length", size.name, slot.name)
end

---@param call ImportCall
---@param slot ImportSlot
local function write_sized(call, slot)
  local size = slot.size --[[@as ImportSlot]]
  local element = element_type(call, slot)
  check_size_is_whole(call, slot)
  check_unit_of_size(call, slot)
  check_index(call, slot)
  if
    slot.kind == "struct"
    and size.measure.style == "size"
    and not sizes.is_plural(slot.c_name)
  then
    leave_out("%s may be the size of %s in bytes", size.name, slot.name)
  elseif
    not slot.const
    and names.has_fused(call.name, vocabulary.TAKES_BYTES)
    and not is_one_shot(call)
    and not is_output_beside_input(call, slot)
  then
    leave_out("%s may be input, though it is not const", slot.name)
  elseif size.kind == "number" then
    local marks = slot.const and (slot.marks or "") .. "const" or "out"
    slot.text = ("%s %s %s[%s]"):format(marks, element, slot.name, size.name)
    note(call, "%s is the %s of %s", size.name, slot.const and "length" or "capacity", slot.name)
  elseif slot.const or size.const or not is_one_shot(call) then
    leave_out("%s may or may not tell C the size of %s", size.name, slot.name)
  else
    write_with_capacity(call, slot, element, size)
  end
end

---@param call ImportCall
---@param slot ImportSlot
local function write_declared(call, slot)
  local size = slot.declared_size --[[@as string]]
  local capacity = find(call, function(other)
    return other.kind == "numbers" and size:match("^[%s(]*%*%s*([%w_]+)[%s)]*$") == other.name
  end)
  if capacity and not (slot.const or capacity.const or capacity.text) then
    return write_with_capacity(call, slot, element_type(call, slot), capacity)
  end
  for name in size:gmatch("%f[%w_][%a_][%w_]*") do
    local parameter = find(call, function(other)
      return other.c_name == name
    end)
    if parameter and (parameter.kind ~= "number" or parameter.name ~= name) then
      leave_out("the size of %s is unclear", slot.name)
    elseif parameter then
      parameter.measured = slot
    end
  end
  local marks = slot.const and "const" or "out"
  slot.text = ("%s %s %s[%s]"):format(marks, element_type(call, slot), slot.name, size)
  if not slot.const then
    note(call, "C only writes to %s", slot.name)
  end
end

---Whether C may follow a `T **` and not only set it, as `strsep` does.
---@param call ImportCall
---@param slot ImportSlot
---@param inner ImportSlot
---@return boolean
local function may_be_read(call, slot, inner)
  local name = call.name
  local gives = names.has(name, vocabulary.MAKES) or names.has(name, vocabulary.FILLS)
  if gives or names.has(slot.c_name, vocabulary.RESULT) then
    return false
  elseif inner.kind == "handle" then
    return names.has(name, { set = true }) ~= nil or names.has(name, vocabulary.ADOPTS) ~= nil
  end
  return slot.index == 1 and not inner.const and (#call.slots > 1 or not slot.c_name)
end

---@param call ImportCall
---@param slot ImportSlot
local function write_pointers(call, slot)
  local inner = calls.new_slot(call.library, slot.element, slot.c_name)
  local size = slot.size
  if size and size.kind == "number" and inner.kind == "string" then
    slot.text = ("const char *%s[%s]"):format(slot.name, size.name)
    return note(call, "%s is the length of %s", size.name, slot.name)
  elseif slot.const or ctypes.kind(slot.type) == "array" or (size and size.kind == "number") then
    leave_out("%s is an array of pointers", slot.name)
  elseif names.has(slot.c_name, vocabulary.ADDRESS) and not inner.object then
    leave_out("%s is a raw address", slot.name)
  elseif size then
    local is_text = inner.element and (ctypes.is_char(inner.element) or calls.is_text(inner))
    local is_list = sizes.is_plural(slot.c_name) and not names.has(slot.c_name, vocabulary.CONTENTS)
    local counts_strings = is_text and (size.measure.style == "count" or is_list)
    if size.const or names.has(size.name .. " " .. slot.name, vocabulary.ADVANCES) then
      leave_out("C may read %s as well", slot.name)
    elseif counts_strings or find(call, is_spare_size) then
      leave_out("the size of %s is unclear", slot.name)
    end
    local type = results.array_type(call, inner, size)
    slot.text = ("out %s*%s length(*%s)"):format(type, slot.name, size.name)
    size.text = ("out %s *%s"):format(spelling.number(size.element, call.needs), size.name)
    return note(call, "C gives %s, with its length in %s", slot.name, size.name)
  elseif
    sizes.names_many(slot.c_name)
    and not (inner.object and inner.object.spelling:find(names.last_word(slot.c_name), 1, true))
  then
    leave_out("%s may be an array, and has no size", slot.name)
  elseif
    not inner.object
    and names.last_word(call.name) == "list"
    and slot.index == #call.slots
  then
    leave_out("%s may be an array, and has no size", slot.name)
  elseif may_be_read(call, slot, inner) then
    leave_out("C may read %s as well", slot.name)
  elseif inner.kind == "handle" then
    slot.text = "out " .. spelling.declare(results.handle_type(call, inner, slot), "*" .. slot.name)
  elseif inner.element and ctypes.is_char(inner.element) then
    slot.text = ("out %schar **%s"):format(inner.const and "const " or "", slot.name)
    note(call, "C gives a string in %s, which is not freed", slot.name)
  else
    leave_out("what %s points at has no size", slot.name)
  end
end

return {
  write_sized = write_sized,
  write_declared = write_declared,
  write_pointers = write_pointers,
}

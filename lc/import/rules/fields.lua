-- Decides which members of a struct Lua may read, and which it may assign.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportField
---@field name string
---@field text string its form, without the `;`
---@field place CPlace
---@field guess? string

---@class ImportStruct an object, while its fields are decided
---@field library ImportLibrary
---@field object ImportObject
---@field needs ImportNeed[]
---@field fields ImportField[]
---@field is_sealed boolean Lua may assign no number at all
---@field guards_integers boolean any integer may be the size of something
---@field guards_sizes boolean one that is named like a size may be that of an array

local MESSAGE = { msg = true, message = true }

---@param struct ImportStruct
---@param field CField
---@param type CType the field's, or its elements'
---@return "public"|"readonly"
local function access_of(struct, field, type)
  local resolved, const = ctypes.resolve(type)
  local may_hold_size = resolved.kind == "integer" or resolved.kind == "record"
  local is_place = sizes.is_position(field.name) or names.has(field.name, vocabulary.FILL)
  local is_size = struct.guards_sizes and (layouts.measure_of(field) or is_place)
  const = const or (resolved.record ~= nil and layouts.has_const(resolved.record))
  if const or struct.is_sealed or is_size or (struct.guards_integers and may_hold_size) then
    return "readonly"
  end
  return "public"
end

---A copy of a struct with pointers must not reach a function that would free or follow them.
---@param struct ImportStruct
---@param slot ImportSlot
---@return string? type
local function value_type(struct, slot)
  local object = slot.object --[[@as ImportObject]]
  if slot.kind == "number" then
    return spelling.element(slot.type, struct.needs)
  elseif slot.kind ~= "value" or object.kind ~= "class" or layouts.is_flexible(object.record) then
    return nil
  end
  local is_harmless = object.is_plain or (#object.users == 0 and #object.methods == 0)
  local has_life = object.has_life or layouts.has_buffer(object.record)
  return is_harmless and not has_life and spelling.value(object, struct.needs) or nil
end

---Whether a function of a handle gives this struct, or may fill it in. Its strings may then be the
---handle's memory, which the struct can outlive.
---@param struct ImportStruct
---@return boolean
local function may_outlive_its_strings(struct)
  local object = struct.object
  for _, functions in ipairs({ object.users, object.is_dependent and {} or object.sources }) do
    for _, fn in ipairs(functions) do
      local parameter = fn.type.parameters[1]
      local first = parameter and struct.library.objects[ctypes.pointed_record(parameter.type)]
      if first and first.kind == "handle" then
        return true
      end
    end
  end
  return false
end

---@param struct ImportStruct
---@param record CRecord
---@param index integer
---@param slot ImportSlot
---@return string? text
---@return string? guess
local function pointer_field(struct, record, index, slot)
  local field, is_handle = record.fields[index], struct.object.kind == "handle"
  local buffer = not is_handle and layouts.buffer_at(record, index)
  if buffer then
    local text = ("public %s %s%s *%s length(this->%s)"):format(
      buffer.direction,
      buffer.direction == "keep" and "const " or "",
      spelling.element(slot.element, struct.needs),
      field.name,
      buffer.size.name
    )
    text = buffer.position and ("%s position(this->%s)"):format(text, buffer.position.name) or text
    return text, ("%s is the size of %s"):format(buffer.size.name, field.name)
  end
  local is_counted = layouts.measure_of(record.fields[index + 1])
    or layouts.measure_of(record.fields[index - 1])
  if slot.kind == "handle" and is_handle and not sizes.names_many(field.name) then
    return "readonly "
      .. spelling.declare(spelling.pointer(slot.object, slot.const, struct.needs), field.name)
  elseif
    slot.element
    and ctypes.is_char(slot.element)
    and not names.has(field.name, vocabulary.ARRAY)
  then
    local is_message = names.has(field.name, MESSAGE)
    local is_a_size = is_counted
      and (is_counted.is_general or sizes.is_named_after(is_counted, field.name))
    local may_dangle = not is_handle and may_outlive_its_strings(struct)
    if (slot.const or is_handle or is_message) and not is_a_size and not may_dangle then
      return "readonly const char *" .. field.name, field.name .. " is a string"
    end
  end
  return nil
end

---@param struct ImportStruct
---@param field CField
---@param array CType
---@return string? text
local function array_field(struct, field, array)
  local element = calls.new_slot(struct.library, array.target)
  local type = not array.size:find("^[01]?$") and value_type(struct, element)
  if not type or (element.object and not element.object.is_plain) then
    return nil
  end
  local access = ctypes.is_byte(array.target) and not struct.is_sealed and "public"
  return ("%s %s %s[%s]"):format(
    access or access_of(struct, field, array.target),
    type,
    field.name,
    array.size
  )
end

---@param struct ImportStruct
---@param record CRecord the object's own, or that of a member without a name
---@param index integer
---@return string? text
---@return string? guess
local function field_text(struct, record, index)
  local field = record.fields[index]
  local resolved, slot = ctypes.resolve(field.type), calls.new_slot(struct.library, field.type)
  if resolved.kind == "array" then
    return array_field(struct, field, resolved)
  elseif resolved.kind == "pointer" then
    if not struct.library.in_union[record] then
      return pointer_field(struct, record, index, slot)
    end
    return nil
  end
  local type = value_type(struct, slot)
  return type and ("%s %s %s"):format(access_of(struct, field, field.type), type, field.name)
end

---@param struct ImportStruct
---@param name string
---@return boolean
local function is_usable_name(struct, name)
  local macro = struct.library.header.macros[name]
  local is_redefined = macro and not macro.takes_arguments and macro.body ~= name
  return not is_redefined
    and not name:find("^__")
    and not (name == "close" and struct.object.has_destructor)
end

---@param struct ImportStruct
---@param record CRecord
local function add_fields(struct, record)
  for index, field in ipairs(record.fields or {}) do
    if not field.name and field.type.record then
      add_fields(struct, field.type.record)
    elseif field.name and is_usable_name(struct, field.name) then
      local text, guess = field_text(struct, record, index)
      if text and not spelling.find_luam_macro(text) then
        table.insert(
          struct.fields,
          { name = field.name, text = text, place = field, guess = guess }
        )
      end
    end
  end
end

---@param library ImportLibrary
---@param object ImportObject
---@param needs ImportNeed[]
---@return ImportField[]
local function decide(library, object, needs)
  local record = object.record
  local has_array = layouts.has_array(record)
  -- The numbers in such a struct are the library's own state, and may be indices into the array.
  local is_state = has_array and objects.is_used_by(object, vocabulary.INITIALIZES)
  local struct = {
    library = library,
    object = object,
    needs = needs,
    fields = {},
    is_sealed = object.kind == "handle" or is_state or layouts.has_pointer_in_union(record),
    guards_integers = layouts.holds_sized_data(record)
      or (object.kind == "class" and layouts.has_buffer(record)),
    guards_sizes = has_array,
  }
  add_fields(struct, record)
  return struct.fields
end

return { decide = decide }

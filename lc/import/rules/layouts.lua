-- What a struct's members say of it, whatever the functions do with it.

local ctypes = require("lc.import.header.ctypes")
local names = require("lc.import.rules.names")
local sizes = require("lc.import.rules.sizes")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportBuffer a pointer member that Lua can assign, because its size is known
---@field direction "keep"|"out"
---@field size CField
---@field position? CField the offset that C moves, where it leaves the pointer alone

---Whether `test` holds for any member, at any depth of structs and arrays.
---@param record CRecord|{ fields: CField[] }
---@param test fun(field: CField, type: CType, is_last: boolean): any
---@return boolean
local function any_member(record, test)
  for index, field in ipairs(record.fields or {}) do
    local type = ctypes.resolve(field.type)
    local found = test(field, type, index == #record.fields)
    while not found and type.kind == "array" do
      type = ctypes.resolve(type.target)
      found = test(field, type, false)
    end
    if found or (type.record and any_member(type.record, test)) then
      return true
    end
  end
  return false
end

---Before C99, an array of no or one element stood for a flexible one.
---@param _ CField
---@param type CType
---@param is_last boolean
---@return boolean
local function is_flexible_array(_, type, is_last)
  return type.kind == "array" and is_last and type.size:find("^[01]?$") ~= nil
end

---@param _ CField
---@param type CType
---@return boolean
local function may_be_address(_, type)
  return type.kind == "pointer" or (type.kind == "other" and not type.name)
end

---@param record CRecord
---@return boolean
local function is_flexible(record)
  return any_member(record, is_flexible_array)
end

---@param record CRecord
---@return boolean
local function is_plain(record)
  return record.fields ~= nil and not any_member(record, may_be_address) and not is_flexible(record)
end

---@param record CRecord
---@return boolean
local function has_array(record)
  return any_member(record, function(_, type)
    return type.kind == "array"
  end)
end

---@param record CRecord
---@return boolean
local function has_string(record)
  return any_member(record, function(_, type)
    local element, const = ctypes.target(type)
    return type.kind == "pointer" and element and const and ctypes.is_char(element)
  end)
end

---A library may allocate only as much of such a struct as the text needs.
---@param record CRecord
---@return boolean
local function ends_in_text(record)
  local last = record.fields[#record.fields]
  local type = last and ctypes.resolve(last.type)
  return type ~= nil and type.kind == "array" and ctypes.is_char(type.target)
end

---Whether its first member tells which larger struct it really is, as in `struct sockaddr`.
---@param record CRecord
---@return boolean
local function is_prefix(record)
  local first = record.fields[1]
  return first ~= nil and names.last_word(first.name) == "family" and ends_in_text(record)
end

---C cannot assign such a struct.
---@param record CRecord
---@return boolean
local function has_const(record)
  return any_member(record, function(field)
    return select(2, ctypes.resolve(field.type))
      or (ctypes.kind(field.type) == "array" and select(2, ctypes.target(field.type)))
  end)
end

---@param record CRecord
---@return boolean
local function has_number(record)
  return any_member(record, function(_, type)
    return ctypes.is_number(type)
  end)
end

---Whether another member may be the size of what this one points at.
---@param field CField
---@param type CType
---@return boolean
local function may_have_size(field, type)
  local is_context = ctypes.is_void_pointer(type) and names.has(field.name, vocabulary.CONTEXT)
  return may_be_address(field, type) and not is_context and not ctypes.pointed_function(type)
end

---@param record CRecord
---@return boolean
local function holds_sized_data(record)
  return any_member(record, may_have_size) or is_flexible(record)
end

---Whether writing one member could forge a pointer in another, or change which one is in use.
---@param record CRecord
---@return boolean
local function has_pointer_in_union(record)
  return (record.keyword == "union" and not is_plain(record))
    or any_member(record, function(_, type)
      return type.record and type.record.keyword == "union" and not is_plain(type.record)
    end)
end

---@param records CRecord[]
---@return table<CRecord, boolean> parts the unions, and the structs in them
local function parts_of_unions(records)
  local parts = {}
  for _, record in ipairs(records) do
    if record.keyword == "union" then
      parts[record] = true
      any_member(record, function(_, type)
        parts[type.record or record] = true
      end)
    end
  end
  return parts
end

---@param field CField?
---@return boolean
local function points_at_bytes(field)
  local type = field and field.name and ctypes.resolve(field.type)
  local is_context = field and names.last_word(field.name) == "context"
  return type and type.kind == "pointer" and ctypes.is_byte(type.target) and not is_context or false
end

---@param field CField?
---@return ImportMeasure?
local function measure_of(field)
  if not field or not field.name or field.is_bit_field then
    return nil
  end
  return sizes.measure(field.name, field.type)
end

---The two members of a struct that is nothing but some bytes and their number.
---@param record CRecord
---@return CField? pointer
---@return CField? size
local function bytes_members(record)
  local pointer, size = table.unpack(record.fields)
  if not points_at_bytes(pointer) then
    pointer, size = size, pointer
  end
  local measure = record.keyword == "struct" and #record.fields == 2 and measure_of(size)
  if measure and measure.style == "size" and points_at_bytes(pointer) then
    return pointer, size
  end
  return nil, nil
end

---@param record CRecord
---@param index integer
---@return ImportBuffer?
local function buffer_at(record, index)
  local field, size, after = table.unpack(record.fields, index, index + 2)
  local measure = points_at_bytes(field) and record.keyword == "struct" and measure_of(size)
  local is_a_name = names.has(field.name, vocabulary.PATH) or names.last_word(field.name) == "name"
  if not measure or measure.style ~= "size" then
    return nil
  elseif
    (is_a_name or not measure.is_general) and not sizes.is_named_after(measure, field.name)
  then
    return nil
  end
  local _, const = ctypes.target(field.type)
  local has_position = after and after.name == "pos" and ctypes.kind(after.type) == "integer"
  local position = has_position and after or nil
  local moves = position or names.has(field.name, { next = true })
  if not moves and record.is_changed then
    return nil -- C may free the pointer, or set it to memory of its own
  elseif const or (moves and names.has(field.name, vocabulary.INPUT)) then
    return { direction = "keep", size = size, position = position }
  elseif moves and names.has(field.name, vocabulary.OUTPUT) then
    return { direction = "out", size = size, position = position }
  end
  return nil
end

---@param record CRecord
---@return boolean
local function has_buffer(record)
  for index, field in ipairs(record.fields) do
    local unnamed = not field.name and field.type.record
    if buffer_at(record, index) or (unnamed and has_buffer(unnamed)) then
      return true
    end
  end
  return false
end

---The caller makes such a struct, with zeros in all but its input and its output.
---@param record CRecord
---@return boolean
local function is_stream(record)
  local directions = {}
  for index in ipairs(record.fields) do
    local buffer = buffer_at(record, index)
    directions[buffer and buffer.direction or "none"] = true
  end
  return directions.keep and directions.out or false
end

---@param record CRecord
---@return boolean
local function has_only_assignable_pointers(record)
  for index, field in ipairs(record.fields) do
    if any_member({ fields = { field } }, may_be_address) and not buffer_at(record, index) then
      return false
    end
  end
  return true
end

return {
  buffer_at = buffer_at,
  bytes_members = bytes_members,
  ends_in_text = ends_in_text,
  has_array = has_array,
  has_buffer = has_buffer,
  has_const = has_const,
  has_number = has_number,
  has_only_assignable_pointers = has_only_assignable_pointers,
  has_pointer_in_union = has_pointer_in_union,
  has_string = has_string,
  holds_sized_data = holds_sized_data,
  is_flexible = is_flexible,
  is_prefix = is_prefix,
  is_plain = is_plain,
  is_stream = is_stream,
  measure_of = measure_of,
  parts_of_unions = parts_of_unions,
}

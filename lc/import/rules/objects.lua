-- Decides what each struct is in Lua: a handle, a class, or a string of bytes.

local ctypes = require("lc.import.header.ctypes")
local destructors = require("lc.import.rules.destructors")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local uses = require("lc.import.rules.uses")
local vocabulary = require("lc.import.rules.vocabulary")

local HAND_KINDS = { handle = "handle", class = "class", record = "class", slice = "bytes" }

---Finds `x_set_user_data(x, void *)`, or else `void *x_user_data(x)`. With no way to set it, the
---pointer that the second gives must be the one that came with the callback.
---@param object ImportObject
local function find_context_functions(object)
  local getter, can_be_set = nil, false
  for _, fn in ipairs(object.methods) do
    local parameters = fn.type.parameters --[[@as CParameter[] ]]
    local words = table.concat(names.words_of(fn.name))
    if words:find("setuserdata$") then
      can_be_set = true
      if #parameters == 2 and ctypes.is_void_pointer(parameters[2].type) and not fn.lacking then
        object.context_setter = fn
      end
    elseif
      words:find("userdata$")
      and #parameters == 1
      and ctypes.is_void_pointer(fn.type.target)
    then
      getter = not fn.lacking and fn or nil
    end
  end
  object.context_getter = not can_be_set and #object.givers == 0 and getter or nil
end

---@param library ImportLibrary
---@param object ImportObject
---@return ImportHandType?
local function find_hand_type(library, object)
  local record, found = object.record, nil
  for _, stem in ipairs(object.stems) do
    local spelling = stem == record.tag and record.keyword .. " " .. stem
    found = found or library.hand_types[spelling] or library.hand_types[stem]
  end
  return found and HAND_KINDS[found.kind] and found or nil
end

---Whether a function may fill in a struct that it is given. `x_get_size(x)` only reads `x`, and
---`image_create_from(source)` makes something else.
---@param object ImportObject
---@param fn CFunction one of its users
---@return boolean
local function fills_in(object, fn)
  local first = fn.type.parameters[1]
  local is_first = ctypes.pointed_record(first.type) == object.record
  if names.has(fn.name, vocabulary.INITIALIZES) or (is_first and first.name == "out") then
    return true
  elseif ctypes.pointed_record(fn.type.target) or not names.has(fn.name, vocabulary.FILLS) then
    return false
  end
  local last = names.last_word(fn.name)
  return not is_first or vocabulary.FILLS[last] ~= nil or object.spelling:find(last, 1, true) ~= nil
end

---@param object ImportObject
---@return boolean
local function is_filled_in(object)
  for _, fn in ipairs(object.users) do
    if fills_in(object, fn) then
      return true
    end
  end
  return false
end

---Whether the library makes these itself, and would follow the pointers in one of Lua's.
---@param object ImportObject
---@return boolean
local function is_made_by_library(object)
  local record = object.record
  if object.is_plain or layouts.has_only_assignable_pointers(record) or #object.methods == 0 then
    return false
  end
  local is_given = object.is_in_handle
    or names.any_has(object.givers, vocabulary.MAKES_ANOTHER)
    or names.any_has(object.givers, { open = true })
    or (object.is_lent == true and not is_filled_in(object))
  return is_given
    and not object.is_returned
    and not names.any_has(object.methods, vocabulary.INITIALIZES)
end

---Whether another object only lets one see its strings, which a copy of the struct could outlive.
---@param object ImportObject
---@return boolean
local function is_only_shown(object)
  local is_never_made = not object.is_returned and #object.users == 0 and #object.givers == 0
  return object.is_shown == true and is_never_made and layouts.has_string(object.record)
end

---An iterator, or the node of a tree, is often a struct that C returns and later takes back. So is
---an image that has its pixels elsewhere. A copy of one could outlive what it points at.
---@param object ImportObject
---@return boolean
local function is_dependent(object)
  local is_taken_back = object.is_passed or #object.methods > 0
  local is_value = object.kind == "class" and object.is_returned and not object.is_plain
  local is_followed = is_taken_back or layouts.has_string(object.record)
  return is_value and (object.is_freed or (object.is_lent and is_followed)) or false
end

---@param library ImportLibrary
---@param object ImportObject
local function decide(library, object)
  destructors.find(object)
  local is_managed = object.destructor and #object.givers > 0
  is_managed = is_managed and not (object.is_plain and object.is_array_element)
  local is_the_librarys = is_managed or not object.record.fields or is_made_by_library(object)
  if is_the_librarys or is_only_shown(object) then
    object.kind = "handle"
    find_context_functions(object)
  elseif
    layouts.bytes_members(object.record)
    and #object.methods == 0
    and object.record.names[1]
  then
    object.kind = "bytes"
  end
  if object.kind ~= "handle" or (object.record.fields and not is_managed) then
    object.destructor, object.retain = nil, nil
  end
  object.has_destructor, object.is_counted = object.destructor ~= nil, object.retain ~= nil
  local by_hand = find_hand_type(library, object)
  if by_hand then
    object.by_hand, object.name, object.kind = by_hand, by_hand.name, HAND_KINDS[by_hand.kind]
    object.has_destructor, object.is_counted = by_hand.has_destructor, by_hand.has_retain
    object.has_life = by_hand.has_destructor
    object.context_setter = by_hand.has_context and object.context_setter or nil
  elseif is_dependent(object) then
    object.is_dependent, object.has_life = true, true
  end
end

---A struct that a handle points at is the library's too, if functions take it.
---@param library ImportLibrary
local function find_parts_of_handles(library)
  local parts = {}
  for _, record in ipairs(library.header.records) do
    for _, field in ipairs(library.objects[record].kind == "handle" and record.fields or {}) do
      local part = library.objects[ctypes.pointed_record(field.type) or false]
      parts[#parts + 1] = part and part.kind == "class" and part or nil
    end
  end
  for _, part in ipairs(parts) do
    part.is_in_handle = true
    decide(library, part)
  end
end

---@param header CHeader
---@param hand_types ImportHandType[]
---@return ImportLibrary
local function survey(header, hand_types)
  local library = { header = header, objects = {}, tokens = {}, hand_types = {} }
  library.in_union = layouts.parts_of_unions(header.records)
  for _, hand_type in ipairs(hand_types) do
    library.hand_types[hand_type.c_type:gsub("%s*%*$", "")] = hand_type
  end
  uses.find(library)
  for _, object in pairs(library.objects) do
    decide(library, object)
  end
  find_parts_of_handles(library)
  return library
end

---The object for a record, also for a `void` one that no function mentions.
---@param library ImportLibrary
---@param record CRecord
---@return ImportObject
local function get(library, record)
  if not library.objects[record] then
    decide(library, uses.object_of(library, record))
  end
  return library.objects[record]
end

---@param object ImportObject
---@param verbs table<string, any>
---@return boolean
local function is_used_by(object, verbs)
  return names.any_has(object.users, verbs)
end

---Whether a struct that Lua makes can come to hold what C expects of it.
---@param object ImportObject
---@return boolean
local function can_be_filled(object)
  return object.is_plain
    or object.kind == "bytes"
    or object.by_hand ~= nil
    or object.is_returned
    or is_filled_in(object)
    or layouts.has_only_assignable_pointers(object.record)
    or layouts.is_stream(object.record)
end

---Whether every function that could set up a struct has been left out.
---@param object ImportObject
---@return boolean
local function lacks_initializer(object)
  if object.is_plain or object.by_hand or object.is_returned then
    return false
  end
  for _, fn in ipairs(object.users) do
    local is_first = ctypes.pointed_record(fn.type.parameters[1].type) == object.record
    local verbs = is_first and vocabulary.INITIALIZES or vocabulary.FILLS
    if names.has(fn.name, verbs) and not fn.is_left_out then
      return false
    end
  end
  return is_used_by(object, vocabulary.INITIALIZES)
end

---Whether a handle lends others of its own kind, which are then its parts.
---@param object ImportObject
---@return boolean
local function is_tree(object)
  for _, fn in ipairs(object.is_counted and {} or object.methods) do
    local gives_one = ctypes.pointed_record(fn.type.target) == object.record
    local finds_one = #fn.type.parameters > 1 and names.has(fn.name, vocabulary.GETS)
    if gives_one and (finds_one or names.has(fn.name, { child = true })) then
      return true
    end
  end
  return false
end

---Whether a handle is a container, and a function gives one of the structs in it.
---@param object ImportObject
---@return boolean
local function lends_elements(object)
  local is_container = names.has(object.stems[1], vocabulary.CONTAINER) and not object.is_counted
  for _, fn in ipairs(is_container and object.methods or {}) do
    local given = ctypes.pointed_record(fn.type.target)
    if given and given ~= object.record and not names.has(fn.name, vocabulary.COPIES) then
      return true
    end
  end
  return false
end

---Whether the library has a function that copies one. It then copies those that it gets as const.
---@param object ImportObject
---@return boolean
local function is_copyable(object)
  for _, fn in ipairs(object.givers) do
    local verb, others = destructors.ending_of(object, fn.name)
    if vocabulary.COPIES[verb] and others == "" and #fn.type.parameters == 1 then
      return true
    end
  end
  return false
end

return {
  can_be_filled = can_be_filled,
  get = get,
  is_copyable = is_copyable,
  is_tree = is_tree,
  is_used_by = is_used_by,
  lacks_initializer = lacks_initializer,
  lends_elements = lends_elements,
  survey = survey,
}

-- Decides what each struct is in Lua: a handle, a class, or a string of bytes.

local ctypes = require("lc.import.header.ctypes")
local destructors = require("lc.import.rules.destructors")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local sizes = require("lc.import.rules.sizes")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportObject
---@field record CRecord
---@field kind "handle"|"class"|"bytes"
---@field stems string[] its names in C
---@field spelling string all of those, in lower case
---@field givers CFunction[] those that give a pointer to one, and take none
---@field methods CFunction[] those whose first parameter points at one
---@field users CFunction[] those with any parameter that points at one that is not const
---@field endings ImportEnding[]
---@field destructor? CFunction
---@field verb? string what the destructor's name ends in
---@field retain? CFunction
---@field bare_allocator? CFunction what it gives is of no use until C fills it in
---@field context_setter? CFunction gives the handle's callbacks their `void *`
---@field context_getter? CFunction gives a callback its `void *`, from this handle
---@field uses_context? boolean a callback depends on that
---@field member_names table<string, boolean> of its fields and methods in Lua
---@field has_destructor boolean
---@field is_counted boolean
---@field is_plain boolean it holds no pointer and no flexible array
---@field is_array_element? boolean
---@field is_returned? boolean by value
---@field is_passed? boolean by value
---@field is_freed? boolean by a function that takes it by value
---@field is_lent? boolean a function gives one, and takes another object that it may be a part of
---@field is_dependent? boolean it is a value that points at memory which may be freed
---@field is_in_handle? boolean a member of a handle points at one
---@field has_life? boolean it can be closed or keeps values, so Lua gets no copy of one
---@field holders table<ImportObject, boolean> those that some function makes point at this one
---@field by_hand? ImportHandType
---@field name? string in Lua, once a form needs it

---@class ImportLibrary a header, and what the rules have made of it
---@field header CHeader
---@field objects table<CRecord, ImportObject>
---@field in_union table<CRecord, boolean> those that are part of a union
---@field tokens table<CTypedef, boolean> typedefs of strings that only the library can make
---@field has_callbacks? boolean
---@field hand_types table<string, ImportHandType> by each spelling of the C type

local HAND_KINDS = { handle = "handle", class = "class", record = "class", slice = "bytes" }

---@param library ImportLibrary
---@param record CRecord
---@return ImportObject
local function object_of(library, record)
  if not library.objects[record] then
    local stems = { table.unpack(record.names) }
    table.move(record.pointer_names, 1, #record.pointer_names, #stems + 1, stems)
    stems[#stems + 1] = record.tag
    library.objects[record] = {
      record = record,
      kind = "class",
      stems = stems,
      spelling = table.concat(stems, " "):lower():gsub("_", ""),
      givers = {},
      methods = {},
      users = {},
      endings = {},
      holders = {},
      member_names = {},
      has_destructor = false,
      is_counted = false,
      is_plain = layouts.is_plain(record),
    }
  end
  return library.objects[record]
end

---@param library ImportLibrary
---@param type CType
---@return ImportObject? object that this type points at
---@return boolean const
local function pointed_object(library, type)
  local record, const = ctypes.pointed_record(type)
  return record and object_of(library, record), const
end

---@param header CHeader
---@return CFunction[] functions those whose parameters are known
local function prototypes(header)
  local functions = {}
  for _, fn in ipairs(header.functions) do
    functions[#functions + 1] = fn.type and fn.type.parameters and fn or nil
  end
  return functions
end

---@param typedef CTypedef
---@return CType type a struct of no known members, in the place of `void`
local function opaque_for(typedef)
  local record = { keyword = "void", names = {}, pointer_names = {} }
  record.file, record.line, record.order = typedef.file, typedef.line, typedef.order
  return { kind = "record", record = record, name = "void" }
end

---`typedef void X;` makes `X *` a handle, unless `X` is only another word for `void`.
---@param header CHeader
local function name_void_types(header)
  for name, typedef in pairs(header.typedefs) do
    if typedef.type.kind == "void" and not name:lower():find("void") then
      typedef.type = opaque_for(typedef)
      typedef.type.record.names[1] = name
    end
  end
end

---A typedef of `void *` or `char *` is more than that if a function named after it frees it.
---@param library ImportLibrary
---@param fn CFunction
local function find_freed_typedef(library, fn)
  local typedef = #fn.type.parameters == 1 and fn.type.parameters[1].type.definition
  if not typedef or typedef.type.kind ~= "pointer" then
    return
  end
  local element = typedef.type.target --[[@as CType]]
  if not (ctypes.is_byte(element) and names.has(fn.name, vocabulary.DESTROYS)) then
    return
  end
  for _, word in ipairs(names.words_of(typedef.name)) do
    if not fn.name:lower():find(word, 1, true) then
      return
    end
  end
  if element.kind == "void" and not element.const then
    typedef.type = { kind = "pointer", target = opaque_for(typedef) }
    typedef.type.target.record.pointer_names[1] = typedef.name
  else
    library.tokens[typedef] = true
  end
end

---@param fn CFunction
---@return boolean whether it takes a pointer to a struct, or a struct that holds pointers
local function takes_pointers(fn)
  for _, parameter in ipairs(fn.type.parameters) do
    local passed = ctypes.resolve(parameter.type).record
    if ctypes.pointed_record(parameter.type) or (passed and not layouts.is_plain(passed)) then
      return true
    end
  end
  return false
end

---@param library ImportLibrary
---@param fn CFunction
---@param taken table<ImportObject, boolean> those that its parameters point at
local function note_what_it_gives(library, fn, taken)
  local returned, has_owner = ctypes.resolve(fn.type.target).record, takes_pointers(fn)
  if returned then
    local object = object_of(library, returned)
    object.is_returned, object.is_lent = true, object.is_lent or has_owner
  end
  local given = { fn.type.target }
  for _, parameter in ipairs(fn.type.parameters) do
    given[#given + 1] = ctypes.target(parameter.type)
  end
  for _, type in ipairs(given) do
    local object, const = pointed_object(library, type)
    local is_new = names.has(fn.name, vocabulary.MAKES_ANOTHER) or type ~= fn.type.target
    if object and not const and (is_new or not taken[object]) then
      table.insert(object.givers, fn)
      object.is_lent = object.is_lent or (has_owner and type == fn.type.target)
    end
  end
end

---@param object ImportObject
---@param fn CFunction that takes one by value
local function note_passing(object, fn)
  local frees = names.has(fn.name, vocabulary.SURELY_FREES)
    or names.has(fn.name, vocabulary.DESTROYS)
  object.is_passed = true
  object.is_freed = object.is_freed or (#fn.type.parameters == 1 and frees ~= nil)
end

---@param library ImportLibrary
---@param fn CFunction
local function note_uses(library, fn)
  local parameters = fn.type.parameters --[[@as CParameter[] ]]
  local taken, first = {}, nil
  for index, parameter in ipairs(parameters) do
    local object, const = pointed_object(library, parameter.type)
    library.has_callbacks = library.has_callbacks or ctypes.pointed_function(parameter.type) ~= nil
    local passed = ctypes.resolve(parameter.type).record
    if passed then
      note_passing(object_of(library, passed), fn)
    elseif object then
      local following = parameters[index + 1]
      local is_counted = following and sizes.measure(following.name, following.type)
      object.is_array_element = object.is_array_element
        or (is_counted and sizes.is_plural(parameter.name))
      taken[object] = not const
      object.users[#object.users + 1] = not const and fn or nil
      if index == 1 then
        first, object.methods[#object.methods + 1] = object, fn
      elseif first and not const and names.has(fn.name, vocabulary.HOLDS) then
        object.holders[first] = true
      end
    end
  end
  note_what_it_gives(library, fn, taken)
end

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
    or (object.is_lent and not is_filled_in(object))
  return is_given
    and not object.is_returned
    and not names.any_has(object.methods, vocabulary.INITIALIZES)
end

---An iterator, or the node of a tree, is often a struct that C returns and later takes back. So is
---an image that has its pixels elsewhere. A copy of one could outlive what it points at.
---@param object ImportObject
---@return boolean
local function is_dependent(object)
  local is_taken_back = object.is_passed or #object.methods > 0
  local is_value = object.kind == "class" and object.is_returned and not object.is_plain
  return is_value and (object.is_freed or (object.is_lent and is_taken_back)) or false
end

---@param library ImportLibrary
---@param object ImportObject
local function decide(library, object)
  destructors.find(object)
  local is_managed = object.destructor and #object.givers > 0
  is_managed = is_managed and not (object.is_plain and object.is_array_element)
  if not object.record.fields or is_managed or is_made_by_library(object) then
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
  name_void_types(header)
  local functions = prototypes(header)
  for _, fn in ipairs(functions) do
    find_freed_typedef(library, fn)
  end
  for _, fn in ipairs(functions) do
    note_uses(library, fn)
  end
  for _, record in ipairs(header.records) do
    object_of(library, record)
  end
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
    decide(library, object_of(library, record))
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
    if gives_one and #fn.type.parameters > 1 and names.has(fn.name, vocabulary.GETS) then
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
  survey = survey,
}

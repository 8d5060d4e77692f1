-- Notes what a header's functions do with each struct. objects.lua decides from these notes.

local ctypes = require("lc.import.header.ctypes")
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
---@field sources CFunction[] all that give one, by value or by any pointer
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
---@field is_shown? boolean the same, by a const pointer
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
---@field calls_deprecated? boolean the C of some form calls a deprecated function
---@field hand_types table<string, ImportHandType> by each spelling of the C type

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
      sources = {},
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
    returned.is_changed = true
    table.insert(object.sources, fn)
  end
  local given = { fn.type.target }
  for _, parameter in ipairs(fn.type.parameters) do
    given[#given + 1] = ctypes.target(parameter.type)
  end
  for _, type in ipairs(given) do
    local object, const = pointed_object(library, type)
    local is_new = names.has(fn.name, vocabulary.MAKES_ANOTHER) or type ~= fn.type.target
    if object then
      table.insert(object.sources, fn)
      object.is_shown = object.is_shown or (const and has_owner and type == fn.type.target)
    end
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
      if not (const or names.has(fn.name, vocabulary.INITIALIZES)) then
        object.record.is_changed = true
      end
      if index == 1 then
        first, object.methods[#object.methods + 1] = object, fn
      elseif first and not const and names.has(fn.name, vocabulary.HOLDS) then
        object.holders[first] = true
      end
    end
  end
  note_what_it_gives(library, fn, taken)
end

---Gives the library an object for each struct, with the functions that give and take it.
---@param library ImportLibrary
local function find(library)
  local header = library.header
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
end

return { find = find, object_of = object_of }

-- One function, or one callback, while the rules work on it.

local c_words = require("macro.c.words")
local ctypes = require("lc.import.header.ctypes")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

---@alias ImportSlotKind
---| "void"
---| "number"
---| "value" a struct itself
---| "handle"
---| "struct" a pointer to a class's struct
---| "bytes" a pointer to a struct that stands for a string
---| "string" `const char *`
---| "buffer" any other pointer to bytes, or to `void`
---| "numbers" a pointer to a number, or to many
---| "pointers" a pointer to a pointer
---| "callback"
---| "file"
---| "state" `lua_State *`
---| "other"

---@class ImportSlot a parameter, or a result
---@field kind ImportSlotKind
---@field type CType
---@field index integer 0 for a result
---@field c_name? string as the header has it
---@field name string as the form has it
---@field element? CType what it points at
---@field const boolean of the element
---@field object? ImportObject
---@field declared_size? string
---@field nullable? boolean
---@field measure? ImportMeasure if it is, or points at, something like a size
---@field size? ImportSlot of a pointer
---@field shares_size? boolean
---@field measured? ImportSlot of a size: the pointer that it belongs to
---@field callback? ImportCallback
---@field hand_callback? string the name of its type, if the module has a form for that
---@field marks? string such as "keep "
---@field text? string its declaration in the form, once that is decided
---@field argument? string what C gets, if that is not just the parameter

---@class ImportCall
---@field library ImportLibrary
---@field name string
---@field fn? CFunction
---@field slots ImportSlot[]
---@field result ImportSlot
---@field needs ImportNeed[]
---@field clauses string[]
---@field guesses string[]
---@field made? ImportObject the handle that it makes
---@field consumed? ImportSlot
---@field needs_method? boolean its first argument keeps others, which lc does only for a method
---@field is_exclusive? boolean no other call may be using its object
---@field copies ImportObject[] the structs that Lua gets copies of, other than as new objects
---@field result_cast? string
---@field copied? ImportSlot data of which C gets a copy

local RESERVED_NAMES = { "^lua", "^lc_", "^errno$", "_$" }
-- Its other words mean something to lc only where no parameter's name can stand.
local RESERVED_WORDS = { L = true, as = true, result = true, this = true, free = true }

---Ends the work on a function.
---@param reason string
---@param ... any for the `%s` in it
---@return any never
local function leave_out(reason, ...)
  return error({ left_out = reason:format(...) }, 0)
end

---@param call ImportCall
---@param guess string
---@param ... any for the `%s` in it
local function note(call, guess, ...)
  call.guesses[#call.guesses + 1] = guess:format(...)
end

---@param call ImportCall
---@param slot ImportSlot
local function consume(call, slot)
  table.insert(call.clauses, ("consumes(%s)"):format(slot.name))
  call.consumed = slot
  note(call, "it frees or takes over %s", slot.name)
end

---@param library ImportLibrary
---@param slot ImportSlot
---@param record CRecord
---@return ImportSlotKind
local function kind_of_record_pointer(library, slot, record)
  if record.tag == "lua_State" then
    return "state"
  elseif ctypes.typedef_like(slot.element, "^_*FILE$") then
    return "file"
  end
  slot.object = objects.get(library, record)
  if not spelling.pointer_type(slot.object) then
    return "other"
  elseif slot.object.kind == "class" then
    return ctypes.record_name(record) and "struct" or "other"
  end
  return slot.object.kind --[[@as ImportSlotKind]]
end

---@param library ImportLibrary
---@param slot ImportSlot
---@return ImportSlotKind
local function kind_of(library, slot)
  local resolved = ctypes.resolve(slot.type)
  local element = slot.element and ctypes.resolve(slot.element)
  if ctypes.pointed_function(slot.type) then
    return "callback"
  elseif resolved.kind == "void" or (resolved.record and resolved.record.keyword == "void") then
    return "void"
  elseif ctypes.typedef_like(slot.element or slot.type, "intptr_t$") then
    return "other"
  elseif ctypes.is_number(resolved) then
    return "number"
  elseif resolved.record then
    slot.object = objects.get(library, resolved.record)
    return slot.object.kind ~= "handle" and ctypes.record_name(resolved.record) and "value"
      or "other"
  elseif not element then
    return "other"
  elseif element.record then
    return kind_of_record_pointer(library, slot, element.record)
  elseif ctypes.is_byte(element) then
    return slot.const and ctypes.is_char(element) and "string" or "buffer"
  elseif slot.element.kind == "enum" and not element.name then
    return "other"
  elseif element.kind == "pointer" then
    return "pointers"
  end
  return ctypes.is_number(element) and "numbers" or "other"
end

---@param type CType
---@return string? size what an array's brackets hold, without `static` and qualifiers
local function declared_size(type)
  local size = (ctypes.resolve(type).size or ""):gsub("[%w_]+", function(word)
    return (word == "static" or c_words.kinds[word] == "qualifier") and "" or word
  end)
  size = size:match("^%s*(.-)%s*$")
  return size ~= "" and size ~= "*" and size or nil
end

---@param library ImportLibrary
---@param type CType
---@param c_name? string
---@return ImportSlot
local function new_slot(library, type, c_name)
  local element, const = ctypes.target(type)
  local slot = {
    type = type,
    c_name = c_name,
    name = c_name or "",
    index = 0,
    element = element,
    const = const,
  }
  slot.kind, slot.nullable = kind_of(library, slot), type.nullable
  slot.declared_size = declared_size(type)
  if slot.kind == "struct" and slot.declared_size == "1" then
    slot.declared_size = nil -- a way to pass a struct by reference
  end
  if slot.kind == "number" or (slot.kind == "numbers" and not slot.declared_size) then
    slot.measure = sizes.measure(c_name, element or type)
  end
  return slot
end

---@param call ImportCall
---@param name string
---@return boolean
local function is_taken(call, name)
  local header = call.library.header
  local macro = header.macros[name]
  return header.typedefs[name] ~= nil
    or (macro ~= nil and not macro.takes_arguments)
    or RESERVED_WORDS[name]
    or (spelling.WORDS_OF_LC[name] and name:find("^%u") ~= nil)
    or spelling.is_luam_macro(name)
    or name == call.name
end

---Gives each parameter a name of its own that means nothing else to lc or to C.
---@param call ImportCall
local function name_slots(call)
  local used = {}
  for index, slot in ipairs(call.slots) do
    local name = (slot.c_name or ""):match("^_*(%a.*)") or ("arg" .. index)
    for _, pattern in ipairs(RESERVED_NAMES) do
      name = name:find(pattern) and "arg" .. index or name
    end
    while used[name] or is_taken(call, name) or c_words.kinds[name] do
      name = name .. "_"
    end
    slot.name, used[name] = name, true
  end
end

---@param library ImportLibrary
---@param name string
---@param type CType a function with a prototype
---@return ImportCall
local function new(library, name, type)
  local call = { library = library, name = name, slots = {}, needs = {}, clauses = {} }
  call.guesses, call.copies = {}, {}
  for index, parameter in ipairs(type.parameters) do
    call.slots[index] = new_slot(library, parameter.type, parameter.name)
    call.slots[index].index = index
  end
  call.result = new_slot(library, type.target)
  name_slots(call)
  for _, slot in ipairs(call.slots) do
    if slot.kind == "value" and slot.object.is_dependent then
      -- lc copies no object that keeps another, so the form takes a pointer to it.
      slot.kind, slot.element, slot.const = "struct", slot.type, true
      slot.argument = "*" .. slot.name
    end
  end
  return call
end

---@param slot ImportSlot?
---@return boolean
local function is_object(slot)
  if not slot or slot.size or slot.declared_size then
    return false
  end
  return slot.kind == "handle" or slot.kind == "struct"
end

---Whether a call is a method of an object that can keep its other arguments. A plain struct that
---nothing initializes is only a value.
---@param call ImportCall
---@return boolean
local function has_keeper(call)
  local first = call.slots[1]
  if not is_object(first) or first.nullable then
    return false
  end
  local object = first.object --[[@as ImportObject]]
  if object.by_hand then
    return object.by_hand.kind ~= "record" and not object.by_hand.is_foreign
  end
  return not object.is_plain
    or object.kind == "handle"
    or objects.is_used_by(object, vocabulary.INITIALIZES)
end

---Whether a function may go on using a string, which most copy.
---@param call ImportCall
---@return boolean
local function holds_strings(call)
  local name = call.name
  return names.has(name, vocabulary.HOLDS_STRINGS) ~= nil or names.last_word(name) == "reference"
end

---Whether a parameter only tells what went wrong.
---@param slot ImportSlot
---@return boolean
local function is_error_report(slot)
  local object = slot.object
  return vocabulary.ERROR[names.last_word(slot.c_name)] ~= nil
    or (slot.kind == "struct" and object ~= nil and object.spelling:find("error") ~= nil)
end

---Whether a pointer is to `unsigned char` under a name that says text, such as `utf8_char_t`.
---@param slot ImportSlot
---@return boolean
local function is_text(slot)
  local name = slot.kind == "buffer" and ctypes.typedef_like(slot.element, "[cC]har")
  return name and not name:lower():find("u_?char") and not name:lower():find("unsigned") or false
end

---@param call ImportCall
---@param test fun(slot: ImportSlot): any
---@return ImportSlot?
local function find(call, test)
  for _, slot in ipairs(call.slots) do
    if test(slot) then
      return slot
    end
  end
  return nil
end

---@param slot ImportSlot
---@return boolean
local function is_spare_size(slot)
  return slot.kind == "number" and slot.measure ~= nil and not slot.measured and not slot.text
end

---@param slot ImportSlot
---@return boolean
local function is_input_array(slot)
  return slot.const and slot.size ~= nil
end

return {
  consume = consume,
  find = find,
  has_keeper = has_keeper,
  holds_strings = holds_strings,
  is_error_report = is_error_report,
  is_input_array = is_input_array,
  is_spare_size = is_spare_size,
  is_object = is_object,
  is_text = is_text,
  leave_out = leave_out,
  new = new,
  new_slot = new_slot,
  note = note,
}

-- Spells C's types as lc's forms take them, and notes which other forms that calls for.

local macro = require("macro")
local ctypes = require("lc.import.header.ctypes")

---@alias ImportNeed CTypedef|ImportObject|ImportCallback|ImportHelper

local KNOWN_TO_LC = { size_t = true, ssize_t = true, ptrdiff_t = true }
for _, bits in ipairs({ 8, 16, 32, 64 }) do
  KNOWN_TO_LC["int" .. bits .. "_t"], KNOWN_TO_LC["uint" .. bits .. "_t"] = true, true
end

-- A library's type of such a name would change what lc's own forms mean.
local WORDS_OF_LC = {}
local LIST_OF_WORDS = [[Array Boolean Bytes Function Int Integer Number Str StrNil Table Value
  FILE L as assign before bind borrowed callback class constants constructor consumes context copy
  def destructor exclusive export fails flags function gives handle handler import initial inout
  iterator keep keeps leaf length local lua module once option optional otherwise out owned position
  property public raises readonly record requires result retain static status this type variant
  view yields]]
for word in LIST_OF_WORDS:gmatch("%S+") do
  WORDS_OF_LC[word] = true
end

---Whether luam would expand this name in the text of a form, so that the header's text would run.
---@param name string
---@return boolean
local function is_luam_macro(name)
  return macro.macro_table[name] ~= nil and not macro.file_state("lc.import").is_word(name)
end

---@param text string
---@return string? name the first such in it
local function find_luam_macro(text)
  for name in text:gmatch("[%w_]+") do
    if is_luam_macro(name) then
      return name
    end
  end
  return nil
end

---@param type CType a number
---@return string name of the first type behind it that lc knows
local function known_number(type)
  while type.kind == "typedef" and not KNOWN_TO_LC[type.name] do
    type = type.definition.type
  end
  return type.name or "int"
end

---@param type CType a number
---@param needs ImportNeed[]
---@return string
local function number(type, needs)
  if type.kind ~= "typedef" or KNOWN_TO_LC[type.name] or WORDS_OF_LC[type.name] then
    return known_number(type)
  end
  needs[#needs + 1] = type.definition
  return type.name
end

---@param object ImportObject
---@return string? name as the form for it has it
local function struct_name(object)
  return object.by_hand and object.by_hand.c_type or ctypes.record_name(object.record)
end

---@param object ImportObject
---@return string? type nil if C has no name for it
local function pointer_type(object)
  local record = object.record
  if object.by_hand and object.kind == "handle" then
    return object.by_hand.c_type
  elseif object.kind ~= "handle" or record.names[1] or not record.pointer_names[1] then
    local name = struct_name(object)
    return name and name .. " *"
  end
  return record.pointer_names[1]
end

---@param object ImportObject
---@param const boolean
---@param needs ImportNeed[]
---@return string
local function pointer(object, const, needs)
  local type = pointer_type(object) --[[@as string]]
  needs[#needs + 1] = object
  return (const and type:find("%*$") and "const " or "") .. type
end

---@param object ImportObject
---@param needs ImportNeed[]
---@return string
local function value(object, needs)
  needs[#needs + 1] = object
  return struct_name(object) --[[@as string]]
end

---The type of an array's elements, if they are bytes or numbers.
---@param type CType
---@param needs ImportNeed[]
---@return string
local function element(type, needs)
  return ctypes.is_byte(type) and known_number(type) or number(type, needs)
end

---@param type string
---@param name string
---@return string declaration
local function declare(type, name)
  return type .. (type:find("%*$") and "" or " ") .. name
end

return {
  WORDS_OF_LC = WORDS_OF_LC,
  declare = declare,
  element = element,
  find_luam_macro = find_luam_macro,
  is_luam_macro = is_luam_macro,
  known_number = known_number,
  number = number,
  pointer = pointer,
  pointer_type = pointer_type,
  value = value,
}

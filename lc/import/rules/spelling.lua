-- Spells C's types as lc's forms take them, and notes which other forms that calls for.

local ctypes = require("lc.import.header.ctypes")

---@alias ImportNeed CTypedef|ImportObject|ImportCallback|ImportHelper

local KNOWN_TO_LC = { size_t = true, ssize_t = true, ptrdiff_t = true }
for _, bits in ipairs({ 8, 16, 32, 64 }) do
  KNOWN_TO_LC["int" .. bits .. "_t"], KNOWN_TO_LC["uint" .. bits .. "_t"] = true, true
end

-- A library's type of such a name would change what lc's own forms mean.
local WORDS_OF_LC = {}
local LIST_OF_WORDS = [[Array Boolean Bytes Function Int Integer Number Str StrNil Table Value
  FILE L as before bind borrowed
  callback class constants constructor consumes context copy def destructor exclusive fails flags
  gives handle handler import inout keep keeps leaf length module once option optional otherwise out
  owned position property public raises readonly record result retain static status this type
  view]]
for word in LIST_OF_WORDS:gmatch("%S+") do
  WORDS_OF_LC[word] = true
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
---@return string? type nil if C has no name for it
local function pointer_type(object)
  local record = object.record
  if record.names[1] or not record.pointer_names[1] then
    local name = ctypes.record_name(record)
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
  return ctypes.record_name(object.record) --[[@as string]]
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
  known_number = known_number,
  number = number,
  pointer = pointer,
  pointer_type = pointer_type,
  value = value,
}

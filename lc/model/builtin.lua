-- The types that every source has, by the name that the C declaration parser gives them.

local derive = require("lc.model.types").derive

---@type table<string, lc.Type>
local TYPES = {}

---@param name string
---@param type table its kind, and what else sets it apart
---@return lc.Type
local function add(name, type)
  type.name, type.spelling = name, type.spelling or name
  type.can_read, type.can_push = true, true
  TYPES[name] = type
  return type
end

local INTEGERS = "char,signed char,unsigned char,short,unsigned short,int,unsigned int,long,"
  .. "unsigned long,long long,size_t,ssize_t,ptrdiff_t,intptr_t,uintptr_t,intmax_t,lua_Integer"
for name in INTEGERS:gmatch("[^,]+") do
  add(name, { kind = "integer" })
end
for _, family in ipairs({ "int", "int_least", "int_fast" }) do
  for _, width in ipairs({ 8, 16, 32, 64 }) do
    add(family .. width .. "_t", { kind = "integer" })
    add("u" .. family .. width .. "_t", { kind = "integer", is_bits = width == 64 })
  end
end
add("unsigned long long", { kind = "integer", is_bits = true })
add("uintmax_t", { kind = "integer", is_bits = true })
add("Integer", { kind = "integer", spelling = "lua_Integer" })

for _, name in ipairs({ "char", "signed char", "unsigned char", "int8_t", "uint8_t" }) do
  TYPES[name].is_character = true
end
for _, name in ipairs({ "char", "unsigned char", "uint8_t" }) do
  TYPES[name].is_byte = true
end

add("float", { kind = "number" })
add("double", { kind = "number" })
add("long double", { kind = "number" })
add("bool", { kind = "boolean" })
TYPES.lua_Number = TYPES.double

local STRING = { is_nullable = true, borrows = true, is_pointer = true, is_const = true }
add("const char *", derive(STRING, { kind = "string" }))
add("Bytes", derive(STRING, { kind = "bytes" }))

add("Value", { kind = "value", is_index = true, is_classic = true })
add("Table", { kind = "value", is_index = true, lua_type = "table" })
add("Function", { kind = "value", is_index = true, lua_type = "function" })

add("Int", { kind = "integer", spelling = "int", is_classic = true })
add("Number", { kind = "number", spelling = "double", is_classic = true })
add("Boolean", { kind = "boolean", spelling = "int", is_classic = true })
add("Str", derive(TYPES["const char *"], { is_classic = true }))
add("StrNil", derive(TYPES.Str, { is_optional = true }))

---The classic types that are also C typedefs, in the order of their definitions.
local CLASSIC_TYPEDEFS = { "Str", "StrNil", "Int", "Number", "Boolean" }

return { types = TYPES, classic_typedefs = CLASSIC_TYPEDEFS }

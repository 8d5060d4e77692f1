-- Types: as the source spells them, as forms declare them, and as the analysis resolves them.

---A C type as it is written.
---@class lc.Spelling
---@field text string in the standard form, without a `const` of its own: "const char *", "int"
---@field base string its type name alone: "char", "struct tm"
---@field is_const boolean
---@field pointee? lc.Spelling
---@field is_odd? boolean it has a function or an array inside it

---A type with perhaps a name: a parameter, a result or a field.
---@class lc.Declared
---@field spelling lc.Spelling of an array, that of its elements
---@field token lc.Token the first of the type
---@field name? lc.Token
---@field optional? lc.Token its `?`
---@field is_array? boolean
---@field size? lc.Expression what the brackets of an array hold
---@field argument? lc.Declared the T of `Array(T)` or `Bytes(T)`
---@field macros? lc.TypeMacros

---The user's macros for a type, expanded.
---@class lc.TypeMacros
---@field c_type string
---@field init? string declares `value` from `index`
---@field push? string pushes `luam_value`
---@field takes_default? boolean
---@field is_c? boolean they are C's macros, which a back end can call with any arguments

---@alias lc.DeclarationKind
---| "class"|"handle"|"record"|"variant"|"option"|"flags"|"callback"|"alias"|"slice"|"status"

---A form that declares a type.
---@class lc.Declaration: lc.Form
---@field kind lc.DeclarationKind
---@field module lc.Module
---@field export? lc.Export
---@field origin? lc.Declaration analysis: it is a copy of this form of another file
---@field guard? string analysis: if a copy may be absent, the macro that says it is there
---@field target? lc.Declared the C type that it stands for
---@field fields? lc.RecordField[] of a record, or the alternatives of a variant
---@field choices? lc.Choice[]
---@field signature? lc.Function of a callback
---@field failure? lc.Failure of a status
---@field pointer_member? string of a slice, which is `type S = Bytes(pointer, size)`
---@field size_member? string
---@field variants lc.Declaration[] analysis: all of its name, in the branches of an `#if`
---@field type? lc.Type analysis; that of a class depends on where it is used

---@class lc.RecordField
---@field directive? lc.Token in place of all the rest
---@field name string in Lua
---@field declared lc.Declared
---@field default? lc.Expression
---@field fixed? lc.Expression what follows `:=`
---@field key? lc.Token its mark
---@field doc? string
---@field type lc.Type analysis

---@class lc.Choice
---@field directive? lc.Token in place of all the rest
---@field literal string with its quotes
---@field value lc.Expression
---@field doc? string

---How a value travels. Each back end has a file for each kind.
---@class lc.Type
---@field kind string
---@field name string in messages; overloads whose types have the same names are the same
---@field spelling? string its name in C, if that is not up to the back end
---@field can_read boolean Lua can give it
---@field can_push boolean Lua can be given it
---@field is_nullable? boolean C has a NULL for it
---@field is_optional? boolean it takes nil
---@field is_const? boolean what it points at is not changed
---@field is_classic? boolean
---@field is_index? boolean its C value is a stack index
---@field is_bits? boolean an integer that travels as its 64 bits
---@field is_character? boolean
---@field is_byte? boolean an array of it is a string of bytes
---@field is_text? boolean a buffer that ends at its first zero
---@field takes_zeros? boolean a string that may hold zero bytes
---@field takes_table? boolean an object for which a table of fields will do
---@field is_temporary? boolean the handles in it end with the callback that they are given to
---@field is_entry? boolean a record with a key, of which an array is a table from key to value
---@field is_spread? boolean an Array whose elements are separate arguments or results
---@field is_indirect? boolean a slice that C takes by its address
---@field borrows? boolean its C value points into the Lua value
---@field is_pointer? boolean it can be `owned`
---@field uses_call? boolean converting it needs more than `L`
---@field needs_cleanup? boolean reading it leaves something to undo when the call ends
---@field lua_type? string what a stack index must have: "table" or "function"
---@field base? lc.Type what a typedef converts as, a pointer points at, or macros fall back on
---@field element? lc.Type of an array; a buffer of bytes has none
---@field length_type? lc.Type of `Bytes(T)`
---@field class? lc.Class
---@field declaration? lc.Declaration the form that it, or its elements, come from
---@field macros? lc.TypeMacros

---A type, or any other part of the model, that is like another.
---@generic T
---@param original T
---@param changes table
---@return T
local function derive(original, changes)
  for key, value in pairs(original) do
    if changes[key] == nil then
      changes[key] = value
    end
  end
  return changes
end

---@param spelling lc.Spelling
---@return string text with its own `const`, unless it is a pointer
local function full_text(spelling)
  return spelling.is_const and not spelling.pointee and "const " .. spelling.text or spelling.text
end

---@param pointee lc.Spelling
---@param is_const boolean whether the pointer itself is
---@return lc.Spelling
local function pointer_to(pointee, is_const)
  local text = pointee.text .. (pointee.pointee and "*" or " *")
  if pointee.is_const then
    text = pointee.pointee and pointee.text .. "const *" or "const " .. text
  end
  return { text = text, base = pointee.base, is_const = is_const, pointee = pointee }
end

---@param type string such as "int" or "char *"
---@param name string
---@return string declaration
local function declare(type, name)
  return type:sub(-1) == "*" and type .. name or type .. " " .. name
end

---@param name string of a type, such as "const char *?"
---@return string word made of it, fit for an identifier
local function word_for(name)
  local word = name:gsub("%?", "_or_nil"):gsub("%*", "p"):gsub("[^%w_\128-\255]+", "_")
  return (word:gsub("_$", ""))
end

---@param declared lc.Declared
---@return string text of its type, as in `Array(const char *?)`
local function text_of(declared)
  local text = declared.spelling.text
  if declared.argument then
    local applied = declared.spelling.base .. "(" .. text_of(declared.argument) .. ")"
    text = text:gsub(declared.spelling.base, applied, 1)
  end
  return declared.optional and text .. "?" or text
end

return {
  derive = derive,
  full_text = full_text,
  pointer_to = pointer_to,
  declare = declare,
  word_for = word_for,
  text_of = text_of,
}

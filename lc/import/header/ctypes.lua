-- C's types, as a header declares them.

---@alias CBaseKind "void"|"bool"|"integer"|"float"|"enum"|"record"|"typedef"|"other"

---@class CType
---@field kind CBaseKind|"pointer"|"array"|"function"
---@field name? string as C spells it, unless it is derived or has no name
---@field const? boolean
---@field volatile? boolean
---@field nullable? boolean a pointer that is declared `_Nullable`
---@field target? CType what is pointed at, an array's element, or a function's result
---@field size? string of an array; empty if it has none
---@field parameters? CParameter[] of a function; nil if it has no prototype
---@field variadic? boolean
---@field record? CRecord
---@field definition? CTypedef

---@class CParameter
---@field name? string
---@field type CType

---@class CPlace
---@field file string
---@field line integer
---@field last_line? integer
---@field order integer grows through the compiler's output

---@class CTypedef: CPlace
---@field name string
---@field type CType

---@class CField: CPlace
---@field name? string nil for a member whose own members count as its parent's
---@field type CType
---@field is_bit_field boolean

---@class CRecord: CPlace a struct or a union; or `void` under a name of the library's own
---@field keyword "struct"|"union"|"void"
---@field tag? string
---@field names string[] its typedefs
---@field pointer_names string[] the typedefs of a pointer to it
---@field fields? CField[] nil if it is opaque
---@field is_changed? boolean a function returns one, or may write to one after it is set up

---The type behind any typedefs.
---@param type CType
---@return CType
---@return boolean const
local function resolve(type)
  local const = type.const
  while type.kind == "typedef" do
    type = type.definition.type
    const = const or type.const
  end
  return type, const == true
end

---@param type CType
---@return string
local function kind(type)
  return resolve(type).kind
end

---What a pointer points at, or an array holds.
---@param type CType
---@return CType? target as it is written
---@return boolean const
local function target(type)
  local resolved, const = resolve(type)
  if resolved.kind ~= "pointer" and resolved.kind ~= "array" then
    return nil, false
  end
  local _, target_const = resolve(resolved.target)
  return resolved.target, target_const or (const and resolved.kind == "array")
end

---The struct or union that a pointer points at.
---@param type CType
---@return CRecord?
---@return boolean const
local function pointed_record(type)
  local element, const = target(type)
  return element and resolve(element).record, const
end

---The type of the function that a parameter stands for.
---@param type CType
---@return CType?
local function pointed_function(type)
  local resolved = resolve(target(type) or type)
  return resolved.kind == "function" and resolved or nil
end

---@param type CType
---@return boolean
local function is_number(type)
  local resolved = kind(type)
  return resolved == "integer" or resolved == "float" or resolved == "enum" or resolved == "bool"
end

---@param type CType
---@return boolean
local function is_char(type)
  return resolve(type).name == "char"
end

---Whether an array of this type is a string of bytes in Lua.
---@param type CType
---@return boolean
local function is_byte(type)
  local name = resolve(type).name
  return name == "char" or name == "unsigned char" or name == "void"
end

---@param type CType
---@return boolean
local function is_void_pointer(type)
  local element = target(type)
  return element ~= nil and kind(element) == "void"
end

---The first of a type's typedef names that matches a Lua pattern, from the outermost.
---@param type CType
---@param pattern string
---@return string?
local function typedef_like(type, pattern)
  while type.kind == "typedef" do
    if type.name:find(pattern) then
      return type.name
    end
    type = type.definition.type
  end
  return nil
end

---@param record CRecord
---@return string? name nil if C has none for it
local function record_name(record)
  return record.names[1] or (record.tag and record.keyword .. " " .. record.tag)
end

local spell

---@param type CType a function
---@return string
local function spell_parameters(type)
  local texts = {}
  for index, parameter in ipairs(type.parameters or {}) do
    texts[index] = spell(parameter.type, parameter.name)
  end
  texts[#texts + 1] = type.variadic and "..." or nil
  return (#texts == 0 and type.parameters) and "void" or table.concat(texts, ", ")
end

---A declaration of `name` with this type.
---@param type CType
---@param name? string
---@return string
function spell(type, name)
  local text, const = name or "", type.const and "const " or ""
  if type.kind == "pointer" then
    local starred = ("*" .. const .. text):gsub(" $", "")
    return spell(type.target, starred)
  elseif type.kind == "array" or type.kind == "function" then
    local suffix = type.size and "[" .. type.size .. "]" or "(" .. spell_parameters(type) .. ")"
    return spell(type.target, (text:find("^%*") and "(" .. text .. ")" or text) .. suffix)
  end
  return const .. (type.name or type.kind) .. (text == "" and "" or " " .. text)
end

return {
  is_byte = is_byte,
  is_char = is_char,
  is_number = is_number,
  is_void_pointer = is_void_pointer,
  kind = kind,
  pointed_function = pointed_function,
  pointed_record = pointed_record,
  record_name = record_name,
  resolve = resolve,
  spell = spell,
  target = target,
  typedef_like = typedef_like,
}

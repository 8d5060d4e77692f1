-- Completes the forms that declare a type. Each is done when it is first needed, so that a type can
-- be used above its form.

local builtin = require("lc.model.builtin")
local diagnostics = require("lc.diagnostics")
local model_types = require("lc.model.types")
local types = require("lc.analysis.types")

local derive, fail = model_types.derive, diagnostics.fail

-- A typedef of one of these is a type of its own. Any other is just a second name.
local SCALARS = {}
for kind in ("integer number boolean option flags enum string typedef"):gmatch("%S+") do
  SCALARS[kind] = true
end

---@alias lc.TypeMaker fun(index: lc.TypeIndex, declaration: lc.Declaration): lc.Type?

---@type table<string, lc.TypeMaker>
local MAKERS = {}

---@param declaration lc.Declaration
---@param type table its kind, and what else sets it apart
---@return lc.Type
local function named(declaration, type)
  local common = { name = declaration.name, spelling = declaration.name, declaration = declaration }
  common.can_read, common.can_push = true, true
  return derive(common, type)
end

---@param declaration lc.Declaration
---@param base lc.Type
---@return lc.Type
local function typedef(declaration, base)
  local changes = { kind = "typedef", name = declaration.name, spelling = declaration.name }
  changes.base, changes.declaration, changes.is_classic = base, declaration, false
  return derive(base, changes)
end

---@type lc.TypeMaker
function MAKERS.alias(index, declaration)
  local target = assert(declaration.target)
  local base = types.find(index, target, "element", declaration)
  if base and SCALARS[base.kind] then
    return typedef(declaration, types.resolve(index, target, "element", declaration))
  elseif base and (target.argument or target.macros) then
    return base
  elseif not base and not index.by_spelling[target.spelling.text .. " *"] then
    types.refuse(index, target, "element", declaration)
  end
  return nil
end

---@type lc.TypeMaker
function MAKERS.slice(_, declaration)
  return named(
    declaration,
    { kind = "slice", borrows = true, is_nullable = true, is_pointer = true }
  )
end

---@type lc.TypeMaker
function MAKERS.status(index, declaration)
  local target = assert(declaration.target)
  local is_typedef = target.spelling.text == declaration.name
  local base = not is_typedef and types.find(index, target, "element", declaration)
  if not base then
    base = typedef(declaration, builtin.types["long long"])
    base.spelling = target.spelling.text
  end
  return named(declaration, { kind = "status", base = base, can_read = false })
end

---@type lc.TypeMaker
function MAKERS.option(_, declaration)
  return named(declaration, { kind = "option" })
end

---@type lc.TypeMaker
function MAKERS.flags(_, declaration)
  return named(declaration, { kind = "flags" })
end

---@type lc.TypeMaker
function MAKERS.callback(_, declaration)
  local changes = { kind = "callback", is_nullable = true, uses_call = true, needs_cleanup = true }
  return named(declaration, changes)
end

---The type of a field such as `char name[32]` or `uint8_t key[16]`, or nil for any other.
---@param index lc.TypeIndex
---@param declared lc.Declared
---@param user lc.Form
---@return lc.Type?
local function chars_of(index, declared, user)
  local element = declared.size and types.find(index, declared, "item", user)
  if not (element and element.is_character) then
    return nil
  end
  local is_text = types.root_of(element).name == "char"
  local type = { kind = "chars", name = "string", spelling = element.spelling, is_text = is_text }
  type.can_read, type.can_push = true, true
  return type
end

---@param index lc.TypeIndex
---@param record lc.Declaration
---@param field lc.RecordField
---@return lc.Type
local function field_type(index, record, field)
  local declared = field.declared
  local type = chars_of(index, declared, record)
    or types.resolve(index, declared, "element", record)
  if type.is_index or type.kind == "pointer" then
    fail(
      declared.token,
      "a %s holds values, and cannot hold a '%s'",
      record.kind,
      declared.spelling.text
    )
  elseif field.fixed and (type.kind == "chars" or not record.target) then
    fail(field.fixed.token, "':=' computes one value from a struct of C's; write record Name : T")
  end
  return type
end

---@param declaration lc.Declaration
---@param key lc.Token
local function check_entry(declaration, key)
  local fields = declaration.fields --[[@as lc.RecordField[] ]]
  local is_entry = declaration.kind == "record" and #fields == 2 and fields[1].key ~= nil
  if not is_entry or fields[2].key or fields[2].directive then
    fail(key, "'key' marks the first of a record's two fields; the second is the value")
  end
end

---@type lc.TypeMaker
function MAKERS.record(index, declaration)
  local record, seen, is_conditional = named(declaration, { kind = declaration.kind }), {}, false
  for _, field in ipairs(declaration.fields) do
    is_conditional = is_conditional or field.directive ~= nil
    if field.key then
      check_entry(declaration, field.key)
      record.is_entry = true
    end
    if not field.directive then
      local type = field_type(index, declaration, field)
      if seen[field.name] and not is_conditional then
        fail(field.declared.name, "there are two fields named '%s'; rename one", field.name)
      end
      field.type, seen[field.name] = type, true
      record.can_read = record.can_read and type.can_read
      record.can_push = record.can_push and type.can_push
      record.needs_cleanup = record.needs_cleanup or type.needs_cleanup or type.borrows
      record.uses_call = record.uses_call or type.uses_call or type.borrows
    end
  end
  return record
end

---@type lc.TypeMaker
function MAKERS.variant(index, declaration)
  local variant = assert(MAKERS.record(index, declaration))
  variant.is_nullable = true
  for _, field in ipairs(declaration.fields) do
    local type, token = field.type, field.declared and field.declared.token
    if field.name == "kind" or field.name == "nil" then
      fail(field.declared.name, "a variant has '%s' already; rename this", field.name)
    elseif type and (type.kind == "chars" or type.is_optional) then
      fail(token, "an alternative takes no '?' and no size; remove it")
    end
    variant.borrows = variant.borrows or type and type.borrows
  end
  return variant
end

---@param list table<string, lc.Declaration[]>
---@param key string
---@param declaration lc.Declaration
---@return lc.Declaration[] all that have this key
local function add_to(list, key, declaration)
  list[key] = list[key] or {}
  table.insert(list[key], declaration)
  return list[key]
end

---One that is already declared must be in another `#if` branch.
---@param index lc.TypeIndex
---@param declaration lc.Declaration
local function add(index, declaration)
  local name, target = declaration.name, declaration.target
  local own = builtin.types[name]
  declaration.variants = add_to(index.by_name, name, declaration)
  local first = declaration.variants[1]
  if own and own.is_classic and name ~= "Value" and declaration.kind ~= "alias" then
    fail(declaration.token, "'%s' is one of lc's own types; choose another name", name)
  elseif
    first ~= declaration
    and not declaration.origin
    and not (first.condition and declaration.condition)
  then
    local message = "there is already a type '%s'; rename one"
    diagnostics.fail_as_second(declaration.token, first.token, message, name)
  end
  local kind = declaration.kind
  if target and (kind == "record" or kind == "class" or kind == "handle") then
    add_to(index.by_spelling, target.spelling.text, declaration)
  end
end

---@param index lc.TypeIndex
---@param class lc.Class
local function check_class(index, class)
  local target, token = class.target, class.base_name
  if target and (target.spelling.is_odd or target.is_array) then
    fail(target.token, "give this type a typedef in C, and write its name here")
  elseif class.kind == "class" and target and target.spelling.pointee then
    fail(target.token, "a class holds a struct; for a pointer, write 'handle %s'", class.name)
  elseif class.kind == "handle" and target and target.spelling.text:find("^struct [%w_]+$") then
    fail(target.token, "a handle stands for a pointer; write '%s *'", target.spelling.text)
  end
  if not token then
    return
  end
  for _, candidate in ipairs(index.by_name[token.text] or {}) do
    -- If two files use each other, the base of the other's class may be one of this file's.
    local is_ready = candidate.position < class.position or class.origin and not candidate.origin
    if candidate.kind == class.kind and is_ready then
      class.base = candidate --[[@as lc.Class]]
    end
  end
  local ancestor = class.base
  while ancestor and ancestor ~= class do
    ancestor = ancestor.base
  end
  if ancestor then
    fail(token, "'%s' would be its own base, through '%s'", class.name, token.text)
  elseif not class.base then
    fail(token, "'%s' is not a %s defined above; define the base first", token.text, class.kind)
  elseif not class.target and class.base.target then
    fail(
      token,
      "a class over C's struct is the base of another such only: class %s = T",
      class.name
    )
  end
end

---@param file lc.File
---@return lc.TypeIndex
local function new_index(file)
  local index, states = { file = file, by_name = {}, by_spelling = {} }, {}
  ---@param declaration lc.Declaration
  ---@return lc.Type?
  function index.type_of(declaration)
    if states[declaration] == "begun" then
      fail(declaration.token, "'%s' is defined in terms of itself", declaration.name)
    elseif not states[declaration] then
      states[declaration] = "begun"
      declaration.type = MAKERS[declaration.kind](index, declaration)
      states[declaration] = "done"
    end
    return declaration.type
  end
  for _, declaration in ipairs(file.declarations) do
    add(index, declaration)
  end
  for _, class in ipairs(file.classes) do
    check_class(index, class)
  end
  return index
end

---@param index lc.TypeIndex
local function complete(index)
  for _, declaration in ipairs(index.file.declarations) do
    if MAKERS[declaration.kind] then
      index.type_of(declaration)
    end
  end
end

return { index = new_index, complete = complete, chars_of = chars_of }

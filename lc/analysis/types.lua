-- Finds the type that a spelling stands for. Where it is used matters too: the name of a plain
-- class is the object as a parameter, and a new struct as a result.

local advice = require("lc.analysis.advice")
local builtin = require("lc.model.builtin")
local classes = require("lc.model.classes")
local conditions = require("lc.model.conditions")
local diagnostics = require("lc.diagnostics")
local types = require("lc.model.types")

local derive, fail = types.derive, diagnostics.fail

---"argument" is what a callback is given, "element" a part of an array or a record, and "item" an
---element of one of C's own arrays.
---@alias lc.Role "parameter"|"result"|"out"|"field"|"constant"|"argument"|"element"|"item"

---@class lc.TypeIndex
---@field file lc.File
---@field by_name table<string, lc.Declaration[]>
---@field by_spelling table<string, lc.Declaration[]> by the C type that they stand for
---@field type_of fun(declaration: lc.Declaration): lc.Type? nil for an alias that is just a name

---One use of a type.
---@class lc.Lookup
---@field index lc.TypeIndex
---@field declared lc.Declared
---@field role lc.Role
---@field user lc.Form
---@field is_temporary? boolean

local BY_VALUE = { result = true, out = true, field = true, item = true }
local VOID = { kind = "void", name = "void", can_read = false, can_push = false }

local find_spelling, resolve

---Of several, the enclosing class wins; then the latest one above that can be compiled with `user`.
---@param candidates? lc.Declaration[]
---@param user lc.Form
---@return lc.Declaration?
local function choose(candidates, user)
  local chosen
  for _, candidate in ipairs(candidates or {}) do
    if
      candidate == (user --[[@as lc.Function]]).class
    then
      return candidate
    end
    local is_variant = chosen
      and chosen.name == candidate.name
      and candidate.position < user.position
    if
      (not chosen or is_variant)
      and not conditions.are_exclusive(candidate.condition, user.condition)
    then
      chosen = candidate
    end
  end
  return chosen
end

---@param class lc.Class
---@param kind "object"|"struct"|"handle"
---@param changes? table
---@return lc.Type
local function of_class(class, kind, changes)
  return derive({
    kind = kind,
    name = class.name,
    class = class,
    can_read = true,
    can_push = true,
    is_nullable = kind ~= "struct",
    is_pointer = kind == "object",
    is_classic = classes.is_plain(class),
    borrows = true,
    uses_call = true,
  }, changes or {})
end

---@param class lc.Class
---@return boolean
local function takes_table(class)
  return not classes.is_plain(class) and not classes.hooks_of(class, "destructor")
end

---@param lookup lc.Lookup
---@param class lc.Class
---@param is_const boolean
---@return lc.Type
local function of_handle(lookup, class, is_const)
  local is_nested = lookup.role == "element" or lookup.role == "item" or lookup.role == "constant"
  local needs_owner = classes.hooks_of(class, "destructor")
    and not classes.hooks_of(class, "retain")
  return of_class(class, "handle", {
    is_const = is_const,
    is_temporary = lookup.is_temporary,
    can_push = lookup.is_temporary or not (is_nested and needs_owner),
  })
end

---@param lookup lc.Lookup
---@param class lc.Class
---@return lc.Type
local function of_class_name(lookup, class)
  if class.kind == "handle" then
    return of_handle(lookup, class, false)
  elseif not classes.is_plain(class) then
    return of_class(class, "struct", { takes_table = takes_table(class) })
  elseif not BY_VALUE[lookup.role] then
    return of_class(class, "object")
  elseif class.position > lookup.user.position then
    local message =
      "'%s' is not defined yet, so it cannot be a result; define it above, or use push_new_%s"
    fail(lookup.declared.token, message, class.name, class.name)
  end
  return of_class(class, "struct")
end

---@param spelling lc.Spelling
---@param target lc.Spelling
---@return lc.Spelling spelling with `target` in place of its type name
local function substitute(spelling, target)
  if spelling.pointee then
    return types.pointer_to(substitute(spelling.pointee, target), spelling.is_const)
  end
  return derive(target, { is_const = spelling.is_const or target.is_const })
end

---@param lookup lc.Lookup
---@param declaration lc.Declaration
---@return lc.Type?
local function of_declaration(lookup, declaration)
  if declaration.position > lookup.user.position and declaration.condition then
    local is_class = declaration.kind == "class" or declaration.kind == "handle"
    local is_with_module = declaration.condition.key == (declaration.module.condition or {}).key
    local is_with_user = conditions.are_same(declaration.condition, lookup.user.condition)
    if not (is_class or is_with_module or is_with_user) then
      local message = "'%s' is declared further down, under an #if; move it above this"
      fail(lookup.declared.token, message, declaration.name)
    end
  end
  if declaration.kind == "class" or declaration.kind == "handle" then
    local class = declaration --[[@as lc.Class]]
    if classes.is_plain(class) and class.position > lookup.user.position then
      class.is_used_early = true
    end
    return of_class_name(lookup, class)
  end
  local type = lookup.index.type_of(declaration)
  if type and type.kind == "status" and lookup.role ~= "result" then
    return type.base
  end
  return type
end

---@param type lc.Type
---@return lc.Type type what it comes down to, through typedefs
local function root_of(type)
  return type.kind == "typedef" and root_of(type.base) or type
end

---@param spelling lc.Spelling a pointer to characters
---@param target lc.Type
---@param role lc.Role in a list such as `argv`, text that is not const is copied for C
---@return lc.Type?
local function of_text(spelling, target, role)
  local is_const, is_char = spelling.pointee.is_const, root_of(target).name == "char"
  if not (is_const or is_char) then
    return nil
  end
  local changes = { name = spelling.text, spelling = spelling.text, takes_zeros = not is_char }
  changes.can_read, changes.is_const = is_const or role == "item", is_const
  return derive(builtin.types["const char *"], changes)
end

---@param lookup lc.Lookup
---@param spelling lc.Spelling
---@return lc.Type?
local function of_pointer(lookup, spelling)
  local pointee = assert(spelling.pointee)
  local is_const = pointee.is_const
  local inner = derive(lookup, { role = "parameter" })
  local target = find_spelling(inner, pointee)
  if not target then
    local file = { kind = "file", name = "FILE *", spelling = "FILE *", can_push = false }
    file.can_read, file.is_nullable, file.needs_cleanup = lookup.role == "parameter", true, true
    return pointee.text == "FILE" and file or nil
  elseif target.is_character then
    return of_text(spelling, target, lookup.role)
  elseif target.class and target.kind ~= "handle" and not pointee.pointee then
    local changes = { is_const = is_const, takes_table = is_const and takes_table(target.class) }
    return of_class(target.class, "object", changes)
  elseif target.kind == "slice" and not target.is_indirect then
    return derive(target, { name = spelling.text, is_indirect = true, is_const = is_const })
  end
  local is_record = target.kind == "record"
  if not (is_record or lookup.role == "argument" and target.can_push and not target.class) then
    return nil
  end
  local changes = { kind = "pointer", name = spelling.text, base = target, is_const = is_const }
  changes.can_read = is_record and is_const and target.can_read and lookup.role == "parameter"
  changes.is_nullable, changes.is_pointer, changes.is_classic = true, true, false
  return derive(target, changes)
end

---@param element lc.Type
---@return lc.Type
local function array_of(element)
  return {
    kind = "array",
    name = "Array(" .. element.name .. ")",
    element = element,
    declaration = element.declaration,
    can_read = element.can_read,
    can_push = element.can_push,
    is_temporary = element.is_temporary,
    is_pointer = true,
    uses_call = true,
    needs_cleanup = true,
  }
end

---`Array(T)` or `Bytes(T)`.
---@param lookup lc.Lookup
---@param word string
---@param argument lc.Declared
---@return lc.Type
local function of_applied(lookup, word, argument)
  local inner = resolve(lookup.index, argument, "element", lookup.user)
  if word == "Array" and inner.is_index then
    fail(argument.token, "'%s' cannot be copied into an array; take a Table instead", inner.name)
  elseif word == "Array" then
    return array_of(inner)
  elseif root_of(inner).kind ~= "integer" then
    fail(argument.token, "a length is an integer; write Bytes(unsigned) or the like")
  end
  return derive(builtin.types.Bytes, { length_type = inner })
end

---@param name string
---@param macros lc.TypeMacros
---@return lc.Type
local function of_macros(name, macros)
  local base = builtin.types[name]
  return {
    kind = "macro",
    name = name,
    spelling = not macros.init and base and base.spelling or macros.c_type,
    macros = macros,
    base = base,
    can_read = macros.init ~= nil or base ~= nil,
    can_push = macros.push ~= nil or base ~= nil,
    is_classic = true,
    borrows = macros.init and macros.c_type:find("%*$") ~= nil or base and base.borrows,
  }
end

---@param defined table<string, boolean>
---@param name string
---@return lc.TypeMacros?
local function c_macros_for(defined, name)
  local init = defined[name .. "_init"] and name .. "_init(value, index)" or nil
  local push = defined[name .. "_push"] and name .. "_push(luam_value)" or nil
  local takes_default = defined[name .. "_inito"]
  local macros =
    { c_type = name, init = init, push = push, takes_default = takes_default, is_c = true }
  return (init or push) and macros or nil
end

---@param lookup lc.Lookup
---@param spelling lc.Spelling
---@return lc.Type?
function find_spelling(lookup, spelling)
  local index, declared, text = lookup.index, lookup.declared, spelling.text
  local is_name = not spelling.pointee and text == declared.spelling.base
  if is_name and declared.argument then
    return of_applied(lookup, text, declared.argument)
  elseif is_name and declared.macros then
    return of_macros(text, declared.macros)
  end
  local declaration = choose(index.by_name[text] or index.by_spelling[text], lookup.user)
  local type = declaration and of_declaration(lookup, declaration) or builtin.types[text]
  if type then
    return type
  end
  local is_to_const = spelling.pointee and spelling.pointee.is_const
  local handle = is_to_const and choose(index.by_spelling[text:match("^const (.*)")], lookup.user)
  if handle and handle.kind == "handle" then
    return of_handle(lookup, handle --[[@as lc.Class]], true)
  end
  local alias = choose(index.by_name[spelling.base], lookup.user)
  if alias and alias.kind == "alias" and not index.type_of(alias) then
    return find_spelling(lookup, substitute(spelling, alias.target.spelling))
  elseif spelling.pointee then
    return of_pointer(lookup, spelling)
  elseif text:find("^enum [%w_]+$") then
    return { kind = "enum", name = text, spelling = text, can_read = true, can_push = true }
  end
  local macros = c_macros_for(index.file.c_macros, text)
  return text == "void" and VOID or macros and of_macros(text, macros)
end

---@param index lc.TypeIndex
---@param declared lc.Declared
---@param role lc.Role
---@param user lc.Form
---@param spelling? lc.Spelling a part of the declared type; by default the whole
---@return lc.Type? type which for `void` has that kind
local function find(index, declared, role, user, spelling)
  local is_temporary = (user --[[@as lc.Function]]).form == "callback" and role ~= "parameter"
  local lookup = { index = index, declared = declared, role = role, user = user }
  lookup.is_temporary = is_temporary or nil
  return find_spelling(lookup, spelling or declared.spelling)
end

---@param index lc.TypeIndex
---@param declared lc.Declared
---@param role lc.Role
---@param user lc.Form
local function refuse(index, declared, role, user)
  local spelling, known_names = declared.spelling, {}
  if index.file.uses[1] and not index.by_name[spelling.base] then
    require("lc.analysis.sharing").refuse_if_private(index.file, declared)
  end
  local inner = declared.is_array and spelling or spelling.pointee
  local base = { text = spelling.base, base = spelling.base, is_const = false }
  for name in pairs(index.by_name) do
    known_names[#known_names + 1] = name
  end
  local target = inner and find(index, declared, "parameter", user, inner)
  advice.refuse({
    declared = declared,
    role = role,
    is_in_callback = (user --[[@as lc.Function]]).form == "callback",
    is_in_bind = (user --[[@as lc.Function]]).form == "bind",
    type = not declared.is_array and find(index, declared, role, user) or nil,
    target = target ~= VOID and target or nil,
    is_base_known = target ~= nil or find(index, declared, "parameter", user, base) ~= nil,
    known_names = known_names,
  })
end

---@param type lc.Type
---@param mark lc.Token its `?`
---@return lc.Type
local function optional(type, mark)
  for _, field in ipairs(type.kind == "record" and type.declaration.fields or {}) do
    if not (field.default or field.fixed or field.directive) then
      fail(
        mark,
        "nil can stand for a record only if each field has a default; give '%s' one",
        field.name
      )
    end
  end
  if not type.is_nullable and type.kind ~= "record" then
    local hint = "strings, Bytes, classes, variants and callbacks; give it a default value instead"
    fail(mark, "'%s' cannot be NULL: '?' is for %s", type.name, hint)
  end
  return derive(type, { name = type.name .. "?", is_optional = true })
end

local PUSHED = { result = true, out = true, argument = true, constant = true, field = true }

---@param index lc.TypeIndex
---@param declared lc.Declared
---@return lc.Type? type of lc's own, which can travel both ways, if that is all there is to it
local function built_in(index, declared)
  local text = declared.spelling.text
  local has_marks = declared.is_array or declared.optional or declared.argument or declared.macros
  local is_redefined = index.by_name[text] or index.by_spelling[text]
  return not (has_marks or is_redefined) and builtin.types[text] or nil
end

---Like `find`, but reports a type that cannot travel in this role.
---@param index lc.TypeIndex
---@param declared lc.Declared
---@param role lc.Role
---@param user lc.Form
---@param spelling? lc.Spelling
---@return lc.Type
function resolve(index, declared, role, user, spelling)
  local own = not spelling and built_in(index, declared)
  if own then
    return own
  end
  local type = (spelling or not declared.is_array) and find(index, declared, role, user, spelling)
  if
    type
    and declared.optional
    and type.kind == "struct"
    and role ~= "parameter"
    and type.is_classic
  then
    type = of_class(type.class, "object") -- only a pointer can be NULL
  end
  local can_travel = type and (type.can_push or not PUSHED[role] and type.can_read)
  if not type or not can_travel or role == "parameter" and not type.can_read then
    refuse(index, declared, role, user)
  end
  ---@cast type lc.Type
  local is_whole = not (spelling and declared.is_array)
  return declared.optional and is_whole and optional(type, declared.optional) or type
end

---The type of one of C's arrays, whose length comes from elsewhere.
---@param index lc.TypeIndex
---@param declared lc.Declared
---@param spelling lc.Spelling of its elements
---@param user lc.Form
---@return lc.Type
local function buffer_of(index, declared, spelling, user)
  local element = find(index, declared, "item", user, spelling)
  if not element or element.is_index or element.kind == "callback" then
    refuse(index, declared, (user --[[@as lc.Function]]).form and "parameter" or "field", user)
  end
  ---@cast element lc.Type
  local type = { kind = "buffer", name = "Bytes", can_read = true, can_push = true, borrows = true }
  if element == VOID or element.is_byte then
    type.spelling = element.spelling or "void"
    type.is_text = element ~= VOID and root_of(element).name == "char"
  else
    type = derive(array_of(element), { kind = "buffer" })
  end
  type.is_const, type.is_nullable, type.is_pointer = spelling.is_const, true, true
  return declared.optional and optional(type, declared.optional) or type
end

return {
  of_class = of_class,
  array_of = array_of,
  root_of = root_of,
  built_in = built_in,
  find = find,
  refuse = refuse,
  resolve = resolve,
  buffer_of = buffer_of,
}

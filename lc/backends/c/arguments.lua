-- The first half of a wrapper: a C variable for each parameter.

local buffers = require("lc.backends.c.buffers")
local functions = require("lc.model.functions")
local objects = require("lc.backends.c.objects")
local requirements = require("lc.backends.c.requirements")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

-- What an `out` value of each kind starts as, unless it may be a struct.
local ZEROS = { integer = "0", number = "0", boolean = "0", option = "0", flags = "0" }
ZEROS.handle, ZEROS.object, ZEROS.string, ZEROS.buffer = "NULL", "NULL", "NULL", "NULL"

---One wrapper that is being written.
---@class lc.Wrapper
---@field unit lc.Unit
---@field fn lc.Function
---@field locals lc.Locals
---@field lines lc.Lines
---@field checked_lines? integer how many lines it had when its requirements were checked
---@field detached? lc.Parameter[] callbacks that outlast the call, once it is sure to be made
---@field is_classic? boolean its variables are the body's own

---A body's parameter may be named like the type of a later one, so that type needs another name.
---@param unit lc.Unit
---@param fn lc.Function
---@param c_type string
---@return string
local function visible_type(unit, fn, c_type)
  local words, parameters = text.words_in[c_type], fn.parameters
  for position = 1, #parameters do
    if words[parameters[position].name] then
      local alias = "luam_" .. types.word_for(c_type) .. "_t"
      return unit:put_here(alias, function()
        return "typedef " .. types.declare(c_type, alias) .. ";\n"
      end)
    end
  end
  return c_type
end

---@param unit lc.Unit
---@param parameter lc.Parameter
---@return string c_type that the C function takes it as
local function c_type_of(unit, parameter)
  local type, declared = parameter.type, parameter.declared
  if not type then
    local spelling = assert(declared).spelling
    return assert(declared).is_array and types.pointer_to(spelling, false).text or spelling.text
  end
  local is_indirect = parameter.direction ~= "in" and not assert(declared).is_array
  return is_indirect and unit:declare(type, "*") or unit:c_type(type)
end

---@param wrapper lc.Wrapper
---@param c_type string
---@param name string
---@return string declaration
local function declare(wrapper, c_type, name)
  if wrapper.is_classic then
    return "LUAM_UNUSED " .. types.declare(visible_type(wrapper.unit, wrapper.fn, c_type), name)
  end
  return types.declare(c_type, name)
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter
---@param path? string
---@return string expression
local function given_value(wrapper, parameter, path)
  local index = assert(parameter.index)
  local unit, type, default = wrapper.unit, assert(parameter.type), parameter.default
  if not default then
    return unit:check(type, index, path)
  end
  local value =
    unit:default(type, types.derive(default, { text = wrapper.locals:spell(default.text) }))
  local check = unit:check(types.derive(type, { is_optional = false }), index, path)
  return ("lua_isnoneornil(L, %s) ? %s : %s"):format(index, value, check)
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter
---@return string? declaration by the user's macro
local function declaration_by_macro(wrapper, parameter)
  local macros = parameter.type.macros
  if parameter.macro_init or not (macros and macros.is_c) then
    return parameter.macro_init and wrapper.locals:spell(parameter.macro_init)
  end
  local default = parameter.default and ", " .. wrapper.locals:spell(parameter.default.text)
  local hook = parameter.type.name .. (default and "_inito" or "_init")
  return ("%s(%s, %d%s)"):format(
    hook,
    wrapper.locals:name(parameter),
    parameter.index,
    default or ""
  )
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter an array that Lua gives
local function read_buffer(wrapper, parameter)
  local unit, lines, locals, index =
    wrapper.unit, wrapper.lines, wrapper.locals, assert(parameter.index)
  local type, data, count =
    assert(parameter.type), locals:extra(parameter, "data"), parameter.counted_by
  local whole = buffers.with_length(type)
  lines:add("const %s = %s;", unit:declare(whole, data), unit:check(whole, index))
  local pointer = data .. ".ptr"
  if not type.element and parameter.direction == "inout" then
    pointer = ("luam_copy(L, luam_call, %s.ptr, %s.len, 1)"):format(data, data)
  elseif not type.element and type.spelling ~= "char" then
    pointer = "(const void *)" .. pointer
  end
  lines:add("%s = %s;", declare(wrapper, unit:c_type(type), locals:name(parameter)), pointer)
  if count and count.counts == parameter then
    local c_type = unit:c_type(count.type)
    local format = "%s = (%s)luam_check_limit(L, %d, %s.len, LUAM_HIGHEST(%s));"
    lines:add(format, declare(wrapper, c_type, locals:name(count)), c_type, index, data, c_type)
  elseif count then
    local guard = type.is_optional and ("if (%s.ptr) "):format(data) or ""
    lines:add(
      "%sluam_check_count(L, %d, NULL, %s.len, %s.len);",
      guard,
      index,
      data,
      locals:extra(count.counts, "data")
    )
  end
end

---Declares the value that an `out` or `inout` parameter points at, and the pointer.
---@param wrapper lc.Wrapper
---@param parameter lc.Parameter
---@param value string
---@param token? lc.Token
local function declare_indirect(wrapper, parameter, value, token)
  local unit, locals = wrapper.unit, wrapper.locals
  local storage = locals:extra(parameter, "value")
  wrapper.lines:add_at(token, "%s = %s;", unit:declare(parameter.type, storage), value)
  wrapper.lines:add(
    "%s = &%s;",
    types.declare(c_type_of(unit, parameter), locals:name(parameter)),
    storage
  )
end

---@param parameter lc.Parameter
---@return boolean whether it has a default that the compiler can find nothing wrong with
local function has_safe_default(parameter)
  local value, kind = parameter.default and parameter.default.text or "", parameter.type.kind
  if kind == "boolean" then
    return value == "true" or value == "false"
  elseif kind == "string" or kind == "option" or kind == "flags" then
    return value:find('^"[^"\\]*"$') ~= nil or value == "0"
  end
  return (kind == "integer" or kind == "number") and value:find("^[1-9]?%d$") ~= nil
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter one that Lua gives
---@param path? string by default it is an argument
local function read_argument(wrapper, parameter, path)
  local lines, type, name = wrapper.lines, assert(parameter.type), wrapper.locals:name(parameter)
  local token = parameter.default and not has_safe_default(parameter) and parameter.default.token
    or nil
  local by_macro = parameter.direction == "in" and declaration_by_macro(wrapper, parameter)
  if type.kind == "buffer" then
    read_buffer(wrapper, parameter)
  elseif by_macro then
    lines:add_at(
      token or parameter.token,
      wrapper.is_classic and "%s; (void)%s;" or "%s;",
      by_macro,
      name
    )
  elseif parameter.direction == "inout" then
    declare_indirect(wrapper, parameter, given_value(wrapper, parameter), token)
  else
    local value = given_value(wrapper, parameter, path)
    local is_unused = parameter.is_this and wrapper.fn.form == "bind"
    local declaration = declare(wrapper, wrapper.unit:c_type(type), name)
    lines:add_at(token, "%s%s = %s;", is_unused and "LUAM_UNUSED " or "", declaration, value)
  end
end

---Lets the user's expressions call a method's object `this`, whatever its parameter is named.
---@param wrapper lc.Wrapper
---@param parameter lc.Parameter one that has just been declared
local function declare_this(wrapper, parameter)
  if parameter == wrapper.fn.this and parameter.name ~= "this" and wrapper.fn.mentions_this then
    local declaration = wrapper.unit:declare(parameter.type, "this")
    wrapper.lines:add("LUAM_UNUSED %s = %s;", declaration, wrapper.locals:name(parameter))
  end
end

---Checks all that Lua gives.
---@param wrapper lc.Wrapper
local function read(wrapper)
  local fn = wrapper.fn
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and parameter.type then
      read_argument(wrapper, parameter)
    end
    declare_this(wrapper, parameter)
  end
  requirements.write(wrapper)
end

---@param fn lc.Function
---@param size lc.Expression
---@return integer index of the argument to blame for it, or 0
local function blamed_for(fn, size)
  for _, name in ipairs(size.names) do
    local parameter = functions.find_parameter(fn, name)
    local source = parameter and (parameter.counts or parameter)
    local index = source and (source.index or source.fixed and blamed_for(fn, source.fixed))
    if index and index > 0 then
      return index
    end
  end
  return 0
end

---@param parameter? lc.Parameter
---@return string? kind of its type, behind any typedefs
local function kind_of(parameter)
  local type = parameter and parameter.type
  while type and type.kind == "typedef" do
    type = type.base
  end
  return type and type.kind
end

---@param wrapper lc.Wrapper
---@param size lc.Expression
---@return string expression
local function compute_size(wrapper, size)
  return buffers.compute(size, {
    spell = function(code)
      return wrapper.locals:spell(code)
    end,
    is_integer = function(operand)
      local star, name = operand:match("^(%*?)(.*)")
      local parameter = functions.find_parameter(wrapper.fn, name)
      local is_pointer = parameter ~= nil and parameter.direction ~= "in"
      return kind_of(parameter) == "integer" and is_pointer == (star == "*")
    end,
  })
end

---@param fn lc.Function
---@param expression lc.Expression
---@param test fun(parameter: lc.Parameter): any
---@return boolean whether it names a parameter for which that holds
local function names_any(fn, expression, test)
  for _, name in ipairs(expression.names) do
    local parameter = functions.find_parameter(fn, name) or name == "this" and fn.this
    if parameter and test(parameter) then
      return true
    end
  end
  return false
end

---@param fn lc.Function
---@param fixed lc.Parameter
---@return boolean whether the size of an array is worked out from it
local function leads_to_size(fn, fixed)
  ---@param parameter lc.Parameter
  ---@return boolean
  local function is_it(parameter)
    return parameter == fixed
  end
  for _, other in ipairs(fn.derived) do
    local source = other ~= fixed and (other.fixed or other.declared.size)
    if
      source
      and names_any(fn, source, is_it)
      and (not other.fixed or leads_to_size(fn, other))
    then
      return true
    end
  end
  return false
end

---@param parameter lc.Parameter
---@return boolean
local function is_floating(parameter)
  return kind_of(parameter) == "number"
end

---An integer that a size comes from is computed as one, and must fit its type.
---@param wrapper lc.Wrapper
---@param parameter lc.Parameter
---@return string expression
local function fixed_value(wrapper, parameter)
  local fn, fixed = wrapper.fn, assert(parameter.fixed)
  local is_size = kind_of(parameter) == "integer"
    and fixed.names[1]
    and leads_to_size(fn, parameter)
  if not is_size or names_any(fn, fixed, is_floating) then
    return wrapper.locals:spell(fixed.text)
  end
  local format = '(T)luam_check_operand(L, %d, "%s", %s, LUAM_LOWEST(T), LUAM_HIGHEST(T))'
  return format
    :gsub("%(T%)", "(" .. wrapper.unit:c_type(parameter.type) .. ")")
    :format(blamed_for(fn, fixed), parameter.name, compute_size(wrapper, fixed))
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter an array with a size of its own
local function size_buffer(wrapper, parameter)
  local unit, lines, locals = wrapper.unit, wrapper.lines, wrapper.locals
  local type, size, count =
    assert(parameter.type), parameter.declared.size, locals:extra(parameter, "count")
  ---@cast size lc.Expression
  local blamed, name = blamed_for(wrapper.fn, size), parameter.name
  local format = 'const size_t %s = luam_check_size(L, %d, "%s", %s);'
  lines:add_at(size.token, format, count, blamed, name, compute_size(wrapper, size))
  if parameter.index then
    local data = locals:extra(parameter, "data")
    local guard = type.is_optional and ("if (%s.ptr) "):format(data) or ""
    lines:add("%sluam_check_count(L, %d, NULL, %s.len, %s);", guard, parameter.index, data, count)
  else
    local declaration = unit:declare(type, locals:name(parameter))
    format = '%s = luam_new_buffer(L, luam_call, %d, "%s", %s, %s);'
    lines:add(format, declaration, blamed, name, count, buffers.element_size(unit, type))
  end
end

---@param parameter lc.Parameter
---@return lc.Class?
local function class_of(parameter)
  return parameter.type and parameter.type.class
end

---Making room may have run a finalizer, which may have changed an object that a size comes from.
---@param wrapper lc.Wrapper
local function check_sizes_again(wrapper)
  for _, parameter in ipairs(wrapper.fn.derived) do
    local size = not parameter.fixed and parameter.declared.size
    if size and names_any(wrapper.fn, size, class_of) then
      local format, count =
        'luam_check_same_size(L, "%s", %s, %s);', wrapper.locals:extra(parameter, "count")
      wrapper.lines:add_at(size.token, format, parameter.name, count, compute_size(wrapper, size))
    end
  end
end

---An object that can be closed is made before C fills it: its struct may point at itself.
---@param wrapper lc.Wrapper
---@param value lc.Value
---@param name string of the pointer to its struct
local function prepare_object(wrapper, value, name)
  local lines, class, kept = wrapper.lines, assert(value.type.class), value.kept or {}
  local position = wrapper.locals:extra(value, "position")
  lines:add("int %s;", position)
  for _, parameter in ipairs(kept) do
    lines:add("lua_pushvalue(L, %d);", parameter.index)
  end
  local declaration = types.declare(objects.this_type(class), name)
  local format = "%s = luam_prepare_object(L, luam_call, %s, %d, &%s);"
  lines:add(format, declaration, objects.descriptor(class), #kept, position)
end

---@param value lc.Value
---@return boolean
local function is_prepared(value)
  return value.type ~= nil and value.type.kind == "struct" and value.type.class.has_life == true
end

---Declares the parameters that are worked out from others, and those that C fills.
---@param wrapper lc.Wrapper
local function derive(wrapper)
  local locals = wrapper.locals
  for _, parameter in ipairs(wrapper.fn.derived) do
    local fixed, name = parameter.fixed, locals:name(parameter)
    if fixed and parameter.direction == "in" then
      local declaration = parameter.c_text and locals:spell(parameter.c_text)
        or declare(wrapper, c_type_of(wrapper.unit, parameter), name)
      wrapper.lines:add_at(fixed.token, "%s = %s;", declaration, fixed_value(wrapper, parameter))
    elseif fixed then
      declare_indirect(wrapper, parameter, fixed_value(wrapper, parameter), fixed.token)
    elseif parameter.declared.size then
      size_buffer(wrapper, parameter)
    elseif is_prepared(parameter) then
      prepare_object(wrapper, parameter, name)
    else
      declare_indirect(wrapper, parameter, ZEROS[parameter.type.kind] or "{0}")
    end
  end
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string parameters of the C function that has its body, each after a comma
local function parameter_list(unit, fn)
  local list = ""
  for _, parameter in ipairs(fn.parameters) do
    local declaration = parameter.c_text
      or types.declare(visible_type(unit, fn, c_type_of(unit, parameter)), parameter.name)
    list = list .. ", " .. declaration
  end
  return list
end

return {
  c_type_of = c_type_of,
  declare_indirect = declare_indirect,
  read_argument = read_argument,
  declare_this = declare_this,
  read = read,
  compute_size = compute_size,
  check_sizes_again = check_sizes_again,
  is_prepared = is_prepared,
  prepare_object = prepare_object,
  derive = derive,
  parameter_list = parameter_list,
}

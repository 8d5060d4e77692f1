-- Resolves one parameter or result, and checks that its marks go together.

local classes = require("lc.model.classes")
local diagnostics = require("lc.diagnostics")
local model_types = require("lc.model.types")
local types = require("lc.analysis.types")

local fail = diagnostics.fail

---@param value lc.Value a result or an `out` parameter
local function check_ownership(value)
  local type, token = value.type, value.token
  local class = type and type.kind == "handle" and type.class
  local has_destructor = class and classes.hooks_of(class, "destructor")
  if class and has_destructor and not value.ownership then
    local message = "say whose this %s is: write 'owned' before it if Lua must destroy it, "
      .. "or 'borrowed' if it stays C's"
    fail(token, message, class.name)
  elseif class and value.ownership == "owned" and not (has_destructor or value.release) then
    fail(token, "%s has no destructor; give it one, or write owned(free_it)", class.name)
  elseif value.ownership and not class and not (type and type.is_pointer) then
    local message = "only a string, Bytes, an Array or a pointer can be '%s'; remove it"
    fail(token, message, value.ownership)
  end
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@param value lc.Value
---@param spelling lc.Spelling of the pointer that C gives
---@return lc.Type
local function measured(index, fn, value, spelling)
  local declared = assert(value.declared)
  if not spelling.pointee then
    fail(value.length.token, "only a pointer has a 'length'; write the type with its '*'")
  end
  local type = types.buffer_of(index, declared, spelling.pointee, fn)
  if not type.can_push then
    types.refuse(index, declared, "result", fn)
  end
  return type
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@param result lc.Value
local function complete_result(index, fn, result)
  local declared = assert(result.declared)
  local found = not result.length
    and (types.built_in(index, declared) or types.find(index, declared, "result", fn))
  if result.length then
    result.type = measured(index, fn, result, declared.spelling)
  elseif not (found and found.kind == "void") then
    result.type = types.resolve(index, declared, "result", fn)
  end
  check_ownership(result)
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@param parameter lc.Parameter
local function complete_array(index, fn, parameter)
  local declared, direction = assert(parameter.declared), parameter.direction
  local spelling = declared.spelling
  if not declared.size then
    local text = model_types.pointer_to(spelling, false)
    local type = direction == "in" and types.find(index, declared, "parameter", fn, text)
    if not (type and type.kind == "string" and type.can_read) then
      types.refuse(index, declared, "parameter", fn)
    end
    parameter.type = type or nil
    return
  end
  local type = types.buffer_of(index, declared, spelling, fn)
  local is_marked = direction ~= "in" or spelling.is_const or spelling.pointee ~= nil
  local is_handles = type.element and type.element.kind == "handle"
  if not is_marked and not is_handles or direction ~= "out" and not type.can_read then
    types.refuse(index, declared, "parameter", fn)
  elseif direction ~= "in" and not type.can_push then
    fail(
      parameter.token,
      "the elements of '%s' cannot be given to Lua; write a def",
      parameter.name
    )
  elseif direction ~= "in" and spelling.is_const then
    fail(parameter.token, "C cannot fill a const array; remove '%s' or 'const'", direction)
  elseif parameter.default or parameter.fixed or parameter.ownership then
    fail(parameter.token, "an array takes no default, no ':=' and no 'owned'; remove it")
  elseif direction == "out" and declared.optional then
    fail(declared.optional, "an out array is never NULL; remove the '?'")
  end
  parameter.type = type
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@param parameter lc.Parameter
local function complete_output(index, fn, parameter)
  local declared, name = assert(parameter.declared), parameter.name
  local pointee, is_out = declared.spelling.pointee, parameter.direction == "out"
  if not pointee then
    local hint = ("%s %s *%s"):format(parameter.direction, model_types.text_of(declared), name)
    if not types.find(index, declared, "out", fn) then
      local array = "; or, if it is a typedef of an array, write that out, as in '%s int %s[N]'"
      hint = hint .. array:format(parameter.direction, name)
    end
    fail(
      declared.token,
      "the %s parameter '%s' must be a pointer; write %s",
      parameter.direction,
      name,
      hint
    )
  elseif is_out and (parameter.default or parameter.fixed or parameter.keep) then
    fail(
      declared.token,
      "an out parameter starts at zero; remove its value or 'keep', or write 'inout'"
    )
  elseif
    pointee.text == "char"
    or pointee.text == "void"
    or parameter.length and not pointee.pointee
  then
    local hint = ("write '%s %s %s[N]' with its size"):format(
      parameter.direction,
      pointee.text,
      name
    )
    fail(declared.token, "'%s' is a buffer that lc cannot size; %s", name, hint)
  end
  ---@cast pointee lc.Spelling
  parameter.type = parameter.length and measured(index, fn, parameter, pointee)
    or types.resolve(index, declared, "out", fn, pointee)
  local type = assert(parameter.type)
  local is_two_arguments = type.kind == "bytes" or type.kind == "array"
  if fn.form == "bind" and is_two_arguments then
    fail(parameter.token, "C cannot fill '%s' in; write 'out T **%s length(N)'", name, name)
  elseif not is_out and (type.kind == "handle" or parameter.length or parameter.ownership) then
    fail(parameter.token, "luam cannot tell who would own '%s' after the call; write a def", name)
  elseif not is_out and not parameter.fixed and not type.can_read then
    types.refuse(index, declared, "parameter", fn)
  elseif fn.form == "bind" and type.is_character then
    local message =
      "'%s' gets room for one byte; if C writes more, write '%s %s %s[N]' with its size"
    diagnostics.warn(parameter.token, message, name, parameter.direction, pointee.text, name)
  end
  check_ownership(parameter)
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@param parameter lc.Parameter
local function complete_input(index, fn, parameter)
  local declared, name = assert(parameter.declared), parameter.name
  local type = types.resolve(index, declared, "parameter", fn)
  if parameter.counts and types.root_of(type).kind ~= "integer" then
    fail(parameter.token, "'%s' is the length of an array, so it must be an integer", name)
  elseif fn.form == "bind" and type.takes_zeros then
    local message = "C may read beyond the string for '%s'; unless it ends at a zero byte, "
      .. "write 'const %s %s[N]' with its size"
    diagnostics.warn(parameter.token, message, name, declared.spelling.base, name)
  elseif
    parameter.default
    and type.macros
    and type.macros.init
    and not type.macros.takes_default
  then
    local hint = ("define the macro %s_inito(var,idx,default)"):format(type.name)
    fail(parameter.default.token, "type '%s' takes no default; %s", type.name, hint)
  end
  parameter.type = type
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@param parameter lc.Parameter
local function complete(index, fn, parameter)
  local declared = parameter.declared
  local is_input = parameter.direction == "in"
  if parameter.is_this then
    local class = assert(fn.class)
    parameter.type = types.of_class(class, class.kind == "handle" and "handle" or "object")
  elseif not declared or parameter.is_context then
    return
  elseif is_input and parameter.ownership then
    local hint = ("write 'consumes(%s)' after the signature if C frees it"):format(parameter.name)
    fail(parameter.token, "'%s' is for results and 'out' values; %s", parameter.ownership, hint)
  elseif is_input and parameter.length then
    fail(parameter.token, "'length' is for what C gives; write the size as in 'const int x[N]'")
  elseif is_input and parameter.fixed then
    local type = not declared.is_array and types.find(index, declared, "parameter", fn)
    parameter.type = type and type.kind ~= "void" and type.kind ~= "callback" and type or nil
  elseif declared.is_array then
    complete_array(index, fn, parameter)
  elseif is_input then
    complete_input(index, fn, parameter)
  else
    complete_output(index, fn, parameter)
  end
end

return { complete = complete, complete_result = complete_result }

-- The C functions of a callback type: `Name_call`, `Name_drop`, and `Name_relay`, which has exactly
-- the signature that a library expects.

local buffers = require("lc.backends.c.buffers")
local functions = require("lc.model.functions")
local templates = require("templates.lc.callback")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

-- More arguments than this need room on the stack.
local FEW_ARGUMENTS = 8

---@param type lc.Type
---@return string address that tells a callback of this type from its siblings
local function identity(type)
  return "luam_" .. type.declaration.name .. "_identity"
end

---@param declaration lc.Declaration
---@return boolean
local function has_relay(declaration)
  local signature = assert(declaration.signature)
  return signature.context ~= nil or functions.context_parameter(signature) ~= nil
end

---@param unit lc.Unit
---@param parameter lc.Parameter
---@return string declaration
local function declare(unit, parameter)
  if parameter.is_context or parameter.converted then
    return types.declare(types.full_text(parameter.declared.spelling), parameter.name)
  end
  return unit:declare(parameter.type, parameter.name)
end

---@param signature lc.Function
---@return lc.Parameter[] those of `Name_call`, after the callback itself
local function passed_on(signature)
  local list = {}
  for _, parameter in ipairs(signature.parameters) do
    list[#list + 1] = not parameter.is_context and parameter or nil
  end
  return list
end

---@param unit lc.Unit
---@param parameter lc.Parameter one that Lua is given
---@return string expression
local function push_argument(unit, parameter)
  local type, name = assert(parameter.type), parameter.name
  if parameter.converted then
    name = ("((%s)%s)"):format(unit:c_type(type), name)
  end
  if type.kind ~= "buffer" then
    return unit:push(type, name)
  end
  local size = buffers.compute((parameter.converted or parameter.declared).size)
  return buffers.push(
    unit,
    type,
    name,
    ('luam_check_length(L, "%s", %s, (size_t)-1)'):format(parameter.name, size)
  )
end

---@param unit lc.Unit
---@param signature lc.Function
---@return string statements
local function push_arguments(unit, signature)
  local lines = text.new_lines()
  if signature.argument_count > FEW_ARGUMENTS then
    lines:add("luaL_checkstack(L, %d + LUA_MINSTACK, NULL);", signature.argument_count)
  end
  for _, parameter in ipairs(signature.parameters) do
    if parameter.index then
      local has_users_c = parameter.declared.size or parameter.type.macros
      lines:add_at(has_users_c and parameter.token or nil, "%s;", push_argument(unit, parameter))
    end
  end
  return lines:text()
end

---@param unit lc.Unit
---@param signature lc.Function
---@return string function that pushes the arguments, in a protected call
local function write_push(unit, signature)
  local lines = text.new_lines()
  for _, parameter in ipairs(passed_on(signature)) do
    lines:add("LUAM_UNUSED %s = luam_arguments->%s;", declare(unit, parameter), parameter.name)
  end
  lines:append(push_arguments(unit, signature))
  return templates.push({
    name = signature.name,
    statements = lines:text(),
    count = signature.argument_count,
  })
end

---@param unit lc.Unit
---@param signature lc.Function
---@return string[]? statements that push the arguments, if none of them can raise
local function quick_pushes(unit, signature)
  local pushes = {}
  for _, parameter in ipairs(signature.parameters) do
    if parameter.index and (parameter.converted or not unit.take(parameter.type, "")) then
      return nil
    elseif parameter.index then
      pushes[#pushes + 1] = "  " .. unit:push(parameter.type, parameter.name) .. ";\n"
    end
  end
  return pushes
end

---@param signature lc.Function
---@param result? lc.Type
---@return string lines
local function write_ending(signature, result)
  local lines, otherwise, context =
    text.new_lines(), signature.otherwise, functions.context_parameter(signature)
  if otherwise then
    lines:add("if (!luam_has_run) {")
    if context then
      lines:add("  LUAM_UNUSED void *%s = luam_callback;", context.name)
    end
    lines:add_at(otherwise.token, result and "  return %s;" or "  (void)(%s);", otherwise.text)
    lines:add("}")
  end
  if result then
    lines:add("return luam_arguments.luam_result;")
  end
  return lines:text()
end

---@param unit lc.Unit
---@param signature lc.Function
---@return string parameters of `Name_call`
local function call_parameters(unit, signature)
  local parameters = signature.name .. " luam_callback"
  for _, parameter in ipairs(passed_on(signature)) do
    parameters = parameters .. ", " .. declare(unit, parameter)
  end
  return parameters
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@param result? lc.Type
---@return string
local function write_call(unit, declaration, result)
  local signature = assert(declaration.signature)
  local name, c_result = signature.name, result and unit:c_type(result) or "void"
  local parameters, arguments, initializers = call_parameters(unit, signature), "luam_callback", ""
  for _, parameter in ipairs(passed_on(signature)) do
    arguments = arguments .. ", " .. parameter.name
    initializers = initializers .. ("    .%s = %s,\n"):format(parameter.name, parameter.name)
  end
  local pushes, take = quick_pushes(unit, signature), result and unit.take(result, "luam_result")
  local is_quick, invoke = pushes and (take or not result), "luam_" .. name .. "_invoke"
  local invoker = templates.invoke({
    head = ("%s %s(luam_Call *luam_call, %s)"):format(
      is_quick and "LUAM_APART" or "static",
      types.declare(c_result, invoke),
      parameters
    ),
    name = name,
    push = signature.argument_count > 0 and "luam_" .. name .. "_push_arguments" or "NULL",
    read = result and "luam_" .. name .. "_read_result" or "NULL",
    initializers = initializers,
    ending = write_ending(signature, result),
  })
  local values = { invoke = invoke, arguments = arguments, take = { take } }
  local linkage = text.linkage(declaration):gsub("SUPPORT", "INLINE")
  values.head = ("%s%s(%s)"):format(linkage, types.declare(c_result, name .. "_call"), parameters)
  values["return"], values.no_result = result and "return ", text.flag(not result)
  values.result = types.declare(c_result, "luam_result")
  values.count, values.pushes = pushes and #pushes, table.concat(pushes or {})
  return invoker .. "\n" .. (is_quick and templates.call_quickly or templates.call_slowly)(values)
end

---As in a `bind`, `Bytes` and `Array(T)` are a pointer and a length to C.
---@param unit lc.Unit
---@param parameter lc.Parameter
---@return string declarations
---@return string argument for `Name_call`
local function relay_parameter(unit, parameter)
  local name, type = parameter.name, not parameter.converted and parameter.type
  if type and type.kind == "bytes" then
    local length = type.length_type and unit:c_type(type.length_type) or "size_t"
    local argument = ("luam_bytes(%s, %s_length > 0 ? (size_t)%s_length : 0)"):format(
      name,
      name,
      name
    )
    return ("const char *%s, %s %s_length"):format(name, length, name), argument
  elseif type and type.kind == "array" then
    local argument = ("(%s){%s, %s_length}"):format(unit:c_type(type), name, name)
    return ("%s, size_t %s_length"):format(unit:declare(type.element, "*" .. name), name), argument
  end
  return declare(unit, parameter), name
end

---@param unit lc.Unit
---@param signature lc.Function
---@return string list of the relay's parameters, in parentheses
---@return string call of `Name_call` with them
local function relay_parameters(unit, signature)
  local parameters, arguments = {}, { "luam_callback" }
  for index, parameter in ipairs(signature.parameters) do
    local declarations, argument = relay_parameter(unit, parameter)
    parameters[index], arguments[#arguments + 1] =
      declarations, not parameter.is_context and argument or nil
  end
  local list = "(" .. (parameters[1] and table.concat(parameters, ", ") or "void") .. ")"
  return list, ("%s_call(%s)"):format(signature.name, table.concat(arguments, ", "))
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@param result? lc.Type
---@return string
local function write_relay(unit, declaration, result)
  local name, signature, lines = declaration.name, assert(declaration.signature), text.new_lines()
  local list, call = relay_parameters(unit, signature)
  local c_result = result and unit:c_type(result) or "void"
  if signature.context == false then
    lines:add("luam_Callback *luam_callback = luam_current_%s;", name)
    lines:add("%s%s;", result and unit:declare(result, "luam_result") .. " = " or "", call)
    lines:add(
      "luam_current_%s = luam_callback; /* an error may have left that of a nested call */",
      name
    )
    lines:append(result and "  return luam_result;\n" or "")
  else
    local context = signature.context
      or { text = assert(functions.context_parameter(signature)).name }
    local find = "luam_Callback *luam_callback = luam_find_callback(%s, %s);"
    lines:add_at(context.token, find, context.text, identity(declaration.type))
    lines:add("%s%s;", result and "return " or "", call)
  end
  local typedef = ("typedef %s%s;\n\n"):format(types.declare(c_result, "luam_Relay_" .. name), list)
  local head = types.declare(c_result, name .. "_relay") .. list
  return ("%s%s%s {\n%s}\n"):format(typedef, text.linkage(declaration), head, lines:text())
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string[] heads of its functions, without a storage class
local function offered_heads(unit, declaration)
  local name, signature = declaration.name, assert(declaration.signature)
  local result = signature.result and signature.result.type
  local start = types.declare(result and unit:c_type(result) or "void", name)
  return {
    ("%s_call(%s)"):format(start, call_parameters(unit, signature)),
    ("void %s_drop(void *callback)"):format(name),
    has_relay(declaration) and start .. "_relay" .. relay_parameters(unit, signature) or nil,
  }
end

---@param declaration lc.Declaration
---@return string
local function define_type(_, declaration)
  local at = text.at(declaration.token)
  return ("%stypedef struct luam_Callback *%s;\n"):format(at, declaration.name)
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
local function define(unit, declaration)
  local name, signature = declaration.name, assert(declaration.signature)
  local result, members = signature.result and signature.result.type, text.new_lines()
  for _, parameter in ipairs(passed_on(signature)) do
    members:add("%s;", declare(unit, parameter))
  end
  if result then
    members:add("%s;", unit:declare(result, "luam_result"))
  end
  local values = { name = name, module = declaration.module.name, members = members:text() }
  return text.paragraphs({
    templates.arguments(values),
    signature.argument_count > 0 and write_push(unit, signature) or "",
    result and templates.read({
      name = name,
      declaration = unit:declare(result, "result"),
      check = unit:check(result, 2, "&path"),
      hold = text.flag(result.borrows or result.macros),
    }) or "",
    write_call(unit, declaration, result),
    templates.drop({ name = name, linkage = text.linkage(declaration) }),
    signature.context == false and templates.current(declaration) or "",
    has_relay(declaration) and write_relay(unit, declaration, result) or "",
  })
end

return {
  identity = identity,
  push_arguments = push_arguments,
  has_relay = has_relay,
  offered_heads = offered_heads,
  define_type = define_type,
  define = define,
}

-- The C function of a `script`, `lc_call_name`.

local functions = require("lc.model.functions")
local offers = require("lc.backends.c.offers")
local relays = require("lc.backends.c.relays")
local templates = require("templates.lc.script")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---@param script lc.Function
---@param output lc.Value
---@return string name of the parameter that points at its place
local function pointer_name(script, output)
  local name = (output --[[@as lc.Parameter]]).name
  return name or functions.find_parameter(script, "result") and "luam_returned" or "result"
end

---@param unit lc.Unit
---@param script lc.Function
---@return string parameters after `L`, each after a comma
---@return string arguments that pass them on
local function parameters_of(unit, script)
  local parameters, arguments = "", ""
  local values = { table.unpack(script.parameters) } ---@type lc.Value[]
  values[#values + 1] = script.result and script.result.type and script.result
  for _, value in ipairs(values) do
    local name = pointer_name(script, value)
    local is_argument = (value --[[@as lc.Parameter]]).direction == "in"
    parameters = parameters .. ", " .. unit:declare(value.type, is_argument and name or "*" .. name)
    arguments = arguments .. ", " .. name
  end
  return parameters, arguments
end

---@param unit lc.Unit
---@param script lc.Function
---@return string head without a storage class
local function head_of(unit, script)
  return ("const char *lc_call_%s(lua_State *L%s)"):format(
    script.name,
    (parameters_of(unit, script))
  )
end

---@param script lc.Function
---@return lc.Parameter[] those that are not `out`
local function inputs_of(script)
  local list = {}
  for _, parameter in ipairs(script.parameters) do
    list[#list + 1] = parameter.direction == "in" and parameter or nil
  end
  return list
end

---@param unit lc.Unit
---@param script lc.Function
---@return string
local function write_values(unit, script)
  local members = text.new_lines()
  for _, parameter in ipairs(inputs_of(script)) do
    members:add("%s;", unit:declare(parameter.type, parameter.name))
  end
  for _, output in ipairs(script.outputs) do
    members:add("%s;", unit:declare(output.type, pointer_name(script, output)))
  end
  local path = '"' .. (script.lua_name or script.name):gsub("%.", '", "') .. '"'
  return templates.values({ name = script.name, path = path, members = members:text() })
end

---@param unit lc.Unit
---@param script lc.Function
---@return string
local function write_push(unit, script)
  local lines = text.new_lines()
  for _, parameter in ipairs(inputs_of(script)) do
    local name = parameter.name
    lines:add("LUAM_UNUSED %s = luam_values->%s;", unit:declare(parameter.type, name), name)
  end
  lines:append(relays.push_arguments(unit, script))
  local values = { name = script.name, statements = lines:text(), count = script.argument_count }
  return templates.push(values)
end

---@param unit lc.Unit
---@param script lc.Function
---@return string
local function write_read(unit, script)
  local lines = text.new_lines()
  for position, output in ipairs(script.outputs) do
    local type, path = assert(output.type), "path_" .. position
    local subject = script.outputs[2] and "result #" .. position or "result"
    local format = 'static const luam_Path %s = {NULL, "%s from script %s", 0, NULL, 0};'
    lines:add(format, path, subject, script.lua_name or script.name)
    lines:add(
      "values->%s = %s;",
      pointer_name(script, output),
      unit:check(type, position + 1, "&" .. path)
    )
    if type.borrows or type.macros then
      lines:add("luam_hold(L, luam_call, %d);", position + 1)
    end
  end
  return templates.read({ name = script.name, statements = lines:text() })
end

---@param unit lc.Unit
---@param script lc.Function
---@param is_quick boolean whether this is only the way for unusual calls
---@return string
local function write_run(unit, script, is_quick)
  local name, initializers, deliveries = script.name, text.new_lines(), text.new_lines()
  for _, parameter in ipairs(inputs_of(script)) do
    initializers:add("  .%s = %s,", parameter.name, parameter.name)
  end
  for _, output in ipairs(script.outputs) do
    local pointer = pointer_name(script, output)
    deliveries:add("if (!luam_problem && %s)", pointer)
    deliveries:add("  *%s = luam_values.%s;", pointer, pointer)
  end
  local head = "%s const char *luam_run_%s(lua_State *L, int luam_top, int luam_has_returned%s)"
  return templates.run({
    head = head:format(is_quick and "LUAM_APART" or "static", name, (parameters_of(unit, script))),
    name = name,
    lua_name = script.lua_name or name,
    prepare = offers.preparer(unit, script.module) or "NULL",
    push = script.argument_count > 0 and "luam_push_for_" .. name or "NULL",
    read = script.outputs[1] and "luam_read_from_" .. name or "NULL",
    count = #script.outputs,
    is_quick = is_quick and 1 or 0,
    initializers = initializers:text(),
    deliveries = deliveries:text(),
  })
end

---@param script lc.Function
---@return boolean
local function takes_handle(script)
  for _, parameter in ipairs(inputs_of(script)) do
    if parameter.type.kind == "handle" then
      return true
    end
  end
  return false
end

---@param unit lc.Unit
---@param script lc.Function
---@return string? test that pushes the function and its arguments, if none of that can raise
local function quick_start(unit, script)
  local tests = { ("luam_begin_script(L, luam_top, %d)"):format(script.argument_count) }
  tests[2] = takes_handle(script) and "(luam_own = luam_push_handles(L)) != NULL" or nil
  tests[#tests + 1] = ("luam_find_script(L, luam_path_to_%s)"):format(script.name)
  for _, parameter in ipairs(inputs_of(script)) do
    local test = unit:try_push(parameter.type, parameter.name)
    if not test then
      return nil
    end
    tests[#tests + 1] = test
  end
  return table.concat(tests, " &&\n                      ")
end

---@param unit lc.Unit
---@param script lc.Function
---@return string
local function write(unit, script)
  local output, begin = script.outputs[1], quick_start(unit, script)
  local take = output and not script.outputs[2] and unit.take(output.type, "luam_result")
  local is_quick = begin ~= nil and (not output or take) and true or false
  local values = { name = script.name, begin = begin, count = script.argument_count }
  values.head = text.at(script.token) .. text.linkage(script) .. head_of(unit, script)
  values.has_handles = text.flag(takes_handle(script))
  values.arguments = select(2, parameters_of(unit, script))
  values.result_count, values.take = #script.outputs, { take or nil }
  values.value = output and types.declare(unit:c_type(output.type), "luam_result")
  values.result = output and pointer_name(script, output)
  return text.paragraphs({
    write_values(unit, script),
    script.argument_count > 0 and write_push(unit, script) or "",
    output and write_read(unit, script) or "",
    write_run(unit, script, is_quick),
    (is_quick and templates.call_quickly or templates.call_slowly)(values),
  }) .. "\n"
end

return { head_of = head_of, write = write }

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
---@param is_quick boolean whether there is a quicker way for the usual calls
---@return string declaration of `luam_values`, with the arguments in it
local function write_gather(unit, script, is_quick)
  local name, initializers = script.name, text.new_lines()
  for _, parameter in ipairs(inputs_of(script)) do
    initializers:add("  .%s = %s,", parameter.name, parameter.name)
  end
  return templates.gather({
    name = name,
    lua_name = script.lua_name or name,
    prepare = offers.preparer(unit, script.module) or "NULL",
    push = script.argument_count > 0 and "luam_push_for_" .. name or "NULL",
    read = script.outputs[1] and "luam_read_from_" .. name or "NULL",
    count = #script.outputs,
    is_quick = is_quick and 1 or 0,
    initializers = initializers:text(),
  })
end

---@param unit lc.Unit
---@param script lc.Function
---@param is_quick boolean whether this is only the way for unusual calls
---@return string
local function write_run(unit, script, is_quick)
  local deliveries = text.new_lines()
  for _, output in ipairs(script.outputs) do
    local pointer = pointer_name(script, output)
    deliveries:add("if (!luam_problem && %s)", pointer)
    deliveries:add("  *%s = luam_values.%s;", pointer, pointer)
  end
  local head = "%s const char *luam_run_%s(lua_State *L, int luam_top, int luam_has_returned%s)"
  local storage = is_quick and "LUAM_APART" or "static"
  return templates.run({
    head = head:format(storage, script.name, (parameters_of(unit, script))),
    gather = write_gather(unit, script, is_quick),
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

---How the usual call starts: by tests that push a function and its arguments, and never raise.
---@class lc.QuickStart
---@field tests string[]
---@field count integer of those arguments
---@field has_handles? boolean
---@field is_forwarded? boolean the function is `luam_forward`

---@param unit lc.Unit
---@param script lc.Function
---@return lc.QuickStart? start nil if pushing some argument can raise
local function direct_start(unit, script)
  local has_handles = takes_handle(script)
  local tests = { has_handles and "(luam_own = luam_push_handles(L)) != NULL" or nil }
  tests[#tests + 1] = ("luam_find_script(L, luam_path_to_%s)"):format(script.name)
  for _, parameter in ipairs(inputs_of(script)) do
    local test = unit:try_push(parameter.type, parameter.name)
    if not test then
      return nil
    end
    tests[#tests + 1] = test
  end
  return { tests = tests, count = script.argument_count, has_handles = has_handles }
end

---@param unit lc.Unit
---@param script lc.Function
---@return lc.QuickStart? start nil if pushing some argument needs a `luam_Call`
local function forwarded_start(unit, script)
  if script.argument_count == 0 or relays.push_arguments(unit, script):find("luam_call") then
    return nil
  end
  local test = "luam_push_forward(L, &luam_values.luam_script)"
  return { tests = { test }, count = 1, is_forwarded = true }
end

---@param unit lc.Unit
---@param script lc.Function
---@param start? lc.QuickStart
---@return string
local function write_call(unit, script, start)
  local values = {
    name = script.name,
    head = text.at(script.token) .. text.linkage(script) .. head_of(unit, script),
    arguments = select(2, parameters_of(unit, script)),
  }
  if not start then
    return templates.call_slowly(values)
  end
  local begin = ("luam_begin_script(L, luam_top, %d)"):format(start.count)
  values.begin = table.concat({ begin, table.unpack(start.tests) }, " &&\n                      ")
  values.gather = start.is_forwarded and write_gather(unit, script, true) or ""
  values.has_handles = text.flag(start.has_handles)
  values.count, values.result_count = start.count, #script.outputs
  local output = script.outputs[1]
  values.take = { output and unit.take(output.type, "luam_result") }
  values.value = output and types.declare(unit:c_type(output.type), "luam_result")
  values.result = output and pointer_name(script, output)
  return templates.call_quickly(values)
end

---@param unit lc.Unit
---@param script lc.Function
---@return string
local function write(unit, script)
  local output, start = script.outputs[1], nil
  if not output or (not script.outputs[2] and unit.take(output.type, "")) then
    start = direct_start(unit, script) or forwarded_start(unit, script)
  end
  return text.paragraphs({
    write_values(unit, script),
    script.argument_count > 0 and write_push(unit, script) or "",
    output and write_read(unit, script) or "",
    write_run(unit, script, start ~= nil),
    write_call(unit, script, start),
  }) .. "\n"
end

return { head_of = head_of, write = write }

-- A thunk is the C function that the FFI calls. It does what the C wrapper does, without Lua's API:
-- it cannot raise an error, so for a bad argument it declines, and the wrapper is called instead.

local arguments = require("lc.backends.c.arguments")
local coverage = require("lc.backends.luajit.coverage")
local fields = require("lc.backends.c.fields")
local inputs = require("lc.backends.luajit.inputs")
local lifetimes = require("lc.backends.c.lifetimes")
local objects = require("lc.backends.c.objects")
local outputs = require("lc.backends.luajit.outputs")
local templates = require("templates.lc.luajit")
local wrappers = require("lc.backends.c.wrappers")

---A thunk that has been written.
---@class lc.Thunk
---@field fn lc.Function
---@field name string
---@field marker? string the macro that says that it is compiled

---Twins in the branches of an `#if` share one wrapper's name, but each thunk has its own.
---@param unit lc.Unit
---@param wrapper lc.Wrapper with all its lines
---@param stem string
---@return lc.Thunk
---@return string definition
local function finish(unit, wrapper, stem)
  local fn = wrapper.fn
  local form = { name = fn.name, token = fn.token, condition = fn.condition }
  local prefix = (fn.form == "getter" and "get_" or fn.form == "setter" and "set_" or "")
  unit.names:add(form, prefix .. stem, "thunk ")
  local name = "luam_thunk_" .. unit.names.stems[form]
  local definition = templates.thunk({
    marker = unit.names:define_marker(form),
    name = name,
    parameters = inputs.parameter_list(wrapper),
    statements = wrapper.lines:text(),
  })
  return { fn = fn, name = name, marker = unit.names.markers[form] }, definition
end

---@param wrapper lc.Wrapper
local function check_requirements(wrapper)
  for _, requirement in ipairs(wrapper.fn.requirements or {}) do
    local test = requirement.test
    wrapper.lines:add_at(test.token, "if (!(%s))", wrapper.locals:spell(test.text))
    wrapper.lines:add(
      '  return luam_end_thunk(luam_exchange, "%s", LUAM_DECLINED);',
      wrapper.fn.name
    )
  end
end

---Only the C wrapper can tell whether a running call has an element of an argument.
---@param wrapper lc.Wrapper
local function check_movable(wrapper)
  for _, parameter in ipairs(wrapper.fn.parameters) do
    if lifetimes.may_move_elements(wrapper.unit, parameter) then
      local descriptor = objects.descriptor(parameter.type.class)
      wrapper.lines:add("if (luam_is_inside_call(luam_exchange, %s))", descriptor)
      wrapper.lines:add("  return LUAM_DECLINED;")
    end
  end
end

---The promise covers the user's expressions too: Lua cannot be entered from anywhere in a thunk.
---@param unit lc.Unit
---@param fn lc.Function
---@return lc.Thunk? thunk nil if it is not covered
---@return string? definition
local function of_function(unit, fn)
  if not coverage.covers_function(fn) then
    return nil
  end
  local wrapper = wrappers.new(unit, fn)
  inputs.check(wrapper)
  check_movable(wrapper)
  wrapper.lines:add("luam_begin_thunk(luam_exchange);")
  inputs.declare(wrapper)
  check_requirements(wrapper)
  arguments.derive(wrapper)
  wrappers.call(wrapper)
  outputs.write(wrapper)
  wrapper.lines:add('return luam_end_thunk(luam_exchange, "%s", luam_outcome);', fn.name)
  return finish(unit, wrapper, unit.names.stems[fn])
end

---Reading or writing a field, described as the accessor of a property would be.
---@param unit lc.Unit
---@param member lc.Member
---@param form "getter"|"setter"
---@return lc.Wrapper wrapper that has checked and declared the object, and any value
local function begin_accessor(unit, member, form)
  local class, token = assert(member.class), member.token
  local type = { kind = class.kind == "handle" and "handle" or "object", class = class }
  local this = { name = "this", token = token, direction = "in", index = 1, type = type }
  local value = { name = "value", token = token, direction = "in", index = 3, type = member.type }
  local fn = { form = form, name = member.name, token = token, condition = member.condition }
  fn.parameters = form == "setter" and { this, value } or { this }
  fn.outputs = form == "getter" and { value } or {}
  local wrapper = wrappers.new(unit, fn)
  inputs.check(wrapper)
  inputs.declare(wrapper)
  return wrapper
end

---@param unit lc.Unit
---@param member lc.Member
---@return lc.Thunk
---@return string definition
local function of_field_getter(unit, member)
  local wrapper = begin_accessor(unit, member, "getter")
  local value = outputs.direct(unit, member.type, "this->" .. member.c_name)
  wrapper.lines:add_at(member.class.target and member.token, "return %s;", value)
  return finish(unit, wrapper, unit.names.stems[member])
end

---@param unit lc.Unit
---@param member lc.Member
---@return lc.Thunk
---@return string definition
local function of_field_setter(unit, member)
  local wrapper = begin_accessor(unit, member, "setter")
  local place = { target = "this->" .. member.c_name, token = member.token, index = "", path = "" }
  place.is_foreign, place.refusal = member.class.target ~= nil, "return LUAM_DECLINED;"
  wrapper.lines:append(fields.assign(unit, member.type, place, "value"))
  wrapper.lines:add("return 0;")
  return finish(unit, wrapper, unit.names.stems[member])
end

return {
  of_function = of_function,
  of_field_getter = of_field_getter,
  of_field_setter = of_field_setter,
}

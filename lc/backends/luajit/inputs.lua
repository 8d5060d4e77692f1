-- The first half of a thunk: its C parameters, the reasons to decline a call, and a variable for
-- each argument. Those are named as in the C wrapper, so that the user's expressions mean the same.

local arguments = require("lc.backends.c.arguments")
local coverage = require("lc.backends.luajit.coverage")
local kinds = require("lc.backends.luajit.kinds")
local types = require("lc.model.types")

---@param fn lc.Function
---@return lc.Parameter[] parameters those that Lua gives
local function given_by_lua(fn)
  local list = {}
  for _, parameter in ipairs(fn.parameters) do
    list[#list + 1] = parameter.index and parameter or nil
  end
  return list
end

---The Lua variables of an argument are named after its position.
---@param parameter lc.Parameter
---@return string argument
---@return string found what its kind's `lookup` gave
---@return string is_given whether it is not nil
local function variables_of(parameter)
  return "a" .. parameter.index, "found" .. parameter.index, "has" .. parameter.index
end

---@param parameter lc.Parameter
---@return lc.FastInput[]
local function of(parameter)
  local argument, found, is_given = variables_of(parameter)
  local list = kinds.of(parameter.type).inputs(parameter.type, argument, found)
  if coverage.may_be_absent(parameter) then
    for _, input in ipairs(list) do
      local blank = input.c_type:find("%*$") and "nil" or "0"
      input.lua = ("%s and %s or %s"):format(is_given, input.lua, blank)
    end
    list[#list + 1] = { name = "is_given", c_type = "int", lua = is_given }
  end
  return list
end

---@param thunk lc.Wrapper
---@param parameter lc.Parameter
---@return lc.Given
local function names_of(thunk, parameter)
  local given = {}
  for _, input in ipairs(of(parameter)) do
    given[input.name] = thunk.locals:extra(parameter, input.name)
  end
  return given
end

---@param thunk lc.Wrapper
---@return string parameters of the thunk, each after a comma
local function parameter_list(thunk)
  local list = ""
  for _, parameter in ipairs(given_by_lua(thunk.fn)) do
    local given = names_of(thunk, parameter)
    for _, input in ipairs(of(parameter)) do
      list = list .. ", " .. types.declare(input.c_type, given[input.name])
    end
  end
  return list
end

---@param fn lc.Function
---@return string type of a pointer to its thunk, for the FFI
local function signature_of(fn)
  local list = { "void *" }
  for _, parameter in ipairs(given_by_lua(fn)) do
    for _, input in ipairs(of(parameter)) do
      list[#list + 1] = input.c_type
    end
  end
  return ("double (*)(%s)"):format(table.concat(list, ", "))
end

---@param thunk lc.Wrapper
---@param parameter lc.Parameter
local function check_argument(thunk, parameter)
  local kind, given, count =
    kinds.of(parameter.type), names_of(thunk, parameter), parameter.counted_by
  local refusals = kind.refusals and kind.refusals(thunk.unit, parameter.type, given) or {}
  if count then
    local limit = ("LUAM_HIGHEST(%s)"):format(thunk.unit:c_type(count.type))
    refusals[#refusals + 1] = { test = ("luam_exceeds(%s, %s)"):format(given.length, limit) }
  end
  for _, refusal in ipairs(refusals) do
    local test = given.is_given and ("%s && (%s)"):format(given.is_given, refusal.test)
    thunk.lines:add("if (LUAM_UNLIKELY(%s))", test or refusal.test)
    thunk.lines:add("  return %s;", refusal.is_unfit and "LUAM_UNFIT" or "LUAM_DECLINED")
  end
end

---Adds all the tests. Nothing of the user's has run until they are passed.
---@param thunk lc.Wrapper
local function check(thunk)
  for _, parameter in ipairs(given_by_lua(thunk.fn)) do
    check_argument(thunk, parameter)
  end
end

---@param thunk lc.Wrapper
---@param parameter lc.Parameter
---@return string expression
local function value_of(thunk, parameter)
  local unit, type, given = thunk.unit, assert(parameter.type), names_of(thunk, parameter)
  local value, default = kinds.of(type).convert(unit, type, given), parameter.default
  if not given.is_given then
    return value
  end
  local spelled = default and types.derive(default, { text = thunk.locals:spell(default.text) })
  local absent = spelled and unit:default(type, spelled) or unit:null(type)
  return ("%s ? %s : %s"):format(given.is_given, value, absent)
end

---@param thunk lc.Wrapper
---@param parameter lc.Parameter
local function declare_argument(thunk, parameter)
  local unit, lines, locals, count = thunk.unit, thunk.lines, thunk.locals, parameter.counted_by
  local value, token = value_of(thunk, parameter), parameter.default and parameter.default.token
  if parameter.direction == "inout" then
    return arguments.declare_indirect(thunk, parameter, value, token)
  end
  local declaration = unit:declare(parameter.type, locals:name(parameter))
  lines:add_at(token, "%s%s = %s;", parameter.is_this and "LUAM_UNUSED " or "", declaration, value)
  if count then
    local length = ("(%s)%s"):format(unit:c_type(count.type), names_of(thunk, parameter).length)
    lines:add("%s = %s;", unit:declare(count.type, locals:name(count)), length)
  end
end

---@param thunk lc.Wrapper
local function declare(thunk)
  for _, parameter in ipairs(given_by_lua(thunk.fn)) do
    declare_argument(thunk, parameter)
    arguments.declare_this(thunk, parameter)
  end
end

return {
  given_by_lua = given_by_lua,
  variables_of = variables_of,
  of = of,
  parameter_list = parameter_list,
  signature_of = signature_of,
  check = check,
  declare = declare,
}

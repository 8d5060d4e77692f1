-- What a function takes and gives, and what a field holds, as Lua sees it.

local type_names = require("lc.backends.stubs.type_names")

---A parameter or a result.
---@class lc.StubValue
---@field name? string
---@field type string
---@field mark? string "?" if it can be left out

---@param name string
---@return boolean
local function is_lua_name(name)
  return name:find("^[%a_][%w_]*$") ~= nil and name ~= "global" and load("local " .. name) ~= nil
end

---@param name string
---@return string name that Lua accepts for a variable
local function variable(name)
  return is_lua_name(name) and name or name:gsub("[^%w_]", "_") .. "_"
end

---@param class lc.Class
---@return boolean whether a table of its fields may be asked for
local function has_field_table(class)
  for _, constructor in ipairs(class.constructors) do
    if constructor.takes_fields then
      return true
    end
  end
  return class.kind == "class" and class.target ~= nil
end

---@param class lc.Class
---@return lc.StubValue[] parameters of `public constructor;`
local function field_parameters(class)
  local list = {}
  for _, member in ipairs(class.members) do
    if member.kind == "field" and member.is_writable then
      local type = type_names.of(member.type):gsub("%?$", "")
      if not list[1] then
        type = ("%s|%s.%s.fields"):format(type, class.module.name, class.name)
      end
      list[#list + 1] = { name = variable(member.name), mark = "?", type = type }
    end
  end
  return list
end

---@param fn lc.Function
---@param is_method boolean its first parameter is then `self`
---@return lc.StubValue[]
local function parameters_of(fn, is_method)
  local list, taken =
    fn.takes_fields and field_parameters(assert(fn.class)) or {}, { self = is_method }
  local rest, is_called_by_c = "any", fn.form == "callback" or fn.form == "script"
  for _, parameter in ipairs(fn.parameters) do
    if parameter.spread then
      rest = type_names.of(assert(parameter.type.element))
    elseif parameter.index and parameter.type then
      local type, marks = type_names.of(parameter.type, is_called_by_c):gsub("%?$", "")
      local name = variable(parameter.name)
      while taken[name] do
        name = name .. "_"
      end
      taken[name] = true
      local mark = (parameter.default or marks > 0) and "?" or ""
      list[#list + 1] =
        { name = is_method and parameter == fn.this and "self" or name, mark = mark, type = type }
    end
  end
  list[#list + 1] = fn.variadic and { name = "...", mark = "", type = rest } or nil
  return list
end

---A function that reports its failures is taken to give an object, or what is owned, whenever it
---succeeds.
---@param fn lc.Function
---@param output lc.Value
---@param may_fail boolean
---@return string
local function result_type(fn, output, may_fail)
  local type = assert(output.type)
  local name = type_names.of(type, true)
  local is_always_there = not type.is_nullable
    or output.declared.is_array
    or fn.failure ~= nil and (type.class ~= nil or output.ownership == "owned")
  return (may_fail or not is_always_there and name ~= "any") and name:gsub("%?$", "") .. "?" or name
end

---@param fn lc.Function
---@param may_fail boolean
---@return lc.StubValue[] results when it succeeds
local function successes(fn, may_fail)
  local list = {}
  if fn.form == "constructor" then
    return { { type = fn.module.name .. "." .. fn.name .. (may_fail and "?" or "") } }
  elseif fn.result and fn.result.spread then
    return { { type = type_names.of(assert(fn.result.type.element), true), name = "..." } }
  elseif may_fail and not fn.result.type or fn.is_status and not fn.outputs[1] then
    list[1] = { type = may_fail and "true?" or "true" }
  end
  for _, output in ipairs(fn.outputs) do
    local name = (output --[[@as lc.Parameter]]).name
    list[#list + 1] = { type = result_type(fn, output, may_fail), name = name and variable(name) }
  end
  return list
end

---@param script lc.Function
---@return lc.StubValue[] results that Lua must give
local function script_results(script)
  local list = {}
  for index, output in ipairs(script.outputs) do
    list[index] = { type = type_names.of(output.type) }
  end
  return list
end

---@param fn lc.Function
---@return lc.StubValue[]
local function results_of(fn)
  if fn.form == "callback" then
    return { fn.result and fn.result.type and { type = type_names.of(fn.result.type) } or nil }
  elseif fn.form == "script" then
    return script_results(fn)
  elseif fn.yields or fn.form == "def" and not fn.result then
    return { { type = "any", name = "..." } }
  end
  local failure = fn.failure and not fn.failure.raises and fn.failure or nil
  if failure and fn.result and fn.result.spread then
    return { { type = "any", name = "..." } }
  end
  local list = successes(fn, failure ~= nil)
  local has_code = failure and (failure.code or not failure.message)
  for index, type in ipairs(failure and { "string", has_code and "integer" or nil } or {}) do
    local other, name = list[index + 1], index == 1 and "message" or "code"
    if other then
      local either = other.type == type .. "?" and other.type or type .. "|" .. other.type
      list[index + 1] = { type = either, name = other.name .. "_or_" .. name }
    else
      list[index + 1] = { type = type .. "?", name = name }
    end
  end
  return list
end

---@param fn lc.Function
---@param list lc.StubValue[] its parameters
---@return string
local function spell_function(fn, list)
  local parameters, results = {}, {}
  for index, parameter in ipairs(list) do
    parameters[index] = parameter.name .. parameter.mark .. ": " .. parameter.type
  end
  for index, result in ipairs(results_of(fn)) do
    results[index] = result.name == "..." and "..." or result.type
  end
  local returns = results[1] and ": " .. table.concat(results, ", ") or ""
  return "fun(" .. table.concat(parameters, ", ") .. ")" .. returns
end

---@param fn lc.Function
---@param is_method? boolean
---@return string type as in `fun(n: integer): string`
local function function_type(fn, is_method)
  return spell_function(fn, parameters_of(fn, is_method == true))
end

---@param fn lc.Function a `__call`
---@return string type that its object has as a function
local function call_type(fn)
  local list = parameters_of(fn, true)
  table.remove(list, 1)
  return spell_function(fn, list)
end

---@param member lc.Member
---@return string type
local function member_type(member)
  local type = member.type
  local name = type_names.of(type, true)
  if member.storage == "out" then
    name = name .. "|integer"
  elseif member.is_writable and type.takes_table then
    name = type_names.of(type)
  end
  local can_be_nil = type.kind == "callback" or type.kind == "handle" or member.storage
  return can_be_nil and name:gsub("%?$", "") .. "?" or name
end

---@param constant lc.Constant
---@return string type
local function constant_type(constant)
  if constant.setter then
    return "any"
  end
  local name = constant.type and type_names.of(constant.type, true) or "integer"
  return constant.is_optional and name:gsub("%?$", "") .. "?" or name
end

return {
  is_lua_name = is_lua_name,
  variable = variable,
  parameters_of = parameters_of,
  successes = successes,
  results_of = results_of,
  function_type = function_type,
  call_type = call_type,
  has_field_table = has_field_table,
  member_type = member_type,
  constant_type = constant_type,
}

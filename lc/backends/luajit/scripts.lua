-- The Lua that stands in front of a C wrapper: the body of a function that tests the types of its
-- arguments, calls a thunk, and returns what that gave.
--
-- Whatever falls through is passed on to the wrapper by a tail call. The wrapper then has the very
-- arguments and the very caller that it would have had alone, so its messages are the same. A call
-- that succeeds makes no tail call, since a trace can hold only a few.

local coverage = require("lc.backends.luajit.coverage")
local inputs = require("lc.backends.luajit.inputs")
local kinds = require("lc.backends.luajit.kinds")
local outputs = require("lc.backends.luajit.outputs")
local overloads = require("lc.backends.c.overloads")

local TO_WRAPPER = "return wrapper(...)"

-- What Lua gives for some of the kinds that only a C wrapper takes.
local OTHER_TYPES = { array = "table", record = "table", callback = "function" }

---@param lines string[] receives them
---@param inner string[]
local function add_indented(lines, inner)
  for _, line in ipairs(inner) do
    lines[#lines + 1] = "  " .. line
  end
end

---@param head string
---@param body string[]
---@return string[] lines
local function block(head, body)
  local lines = { head }
  add_indented(lines, body)
  lines[#lines + 1] = "end"
  return lines
end

---@param tests string[]
---@return string test
local function all_of(tests)
  return tests[1] and table.concat(tests, " and ") or "true"
end

---@param type lc.Type
---@param argument string
---@return string test that a value has the right type of Lua's
local function type_test(type, argument)
  local kind = kinds.find(type)
  local lua_type = kind and kind.lua_type or type.lua_type or OTHER_TYPES[type.kind]
  if kind and kind.test then
    return kind.test(type, argument)
  end
  return lua_type and ("type(%s) == %q"):format(argument, lua_type) or "true"
end

---@param fn lc.Function
---@return string test that holds whenever the C dispatcher could choose it, given the right count
local function may_fit(fn)
  local tests = {}
  for _, parameter in ipairs(inputs.given_by_lua(fn)) do
    local type, argument = assert(parameter.type), inputs.variables_of(parameter)
    local kind = kinds.find(type)
    local test = kind and kind.may_fit and kind.may_fit(type, argument) or type_test(type, argument)
    if coverage.may_be_absent(parameter) then
      test = ('(type(%s) == "nil" or %s)'):format(argument, test)
    end
    tests[#tests + 1] = not parameter.spread and test or nil
  end
  return all_of(tests)
end

---@param parameter lc.Parameter
---@param lines string[] receives the variables that the test needs
---@return string test that the thunk can be given this argument
local function argument_test(parameter, lines)
  local type, kind = assert(parameter.type), kinds.of(parameter.type)
  local argument, found, is_given = inputs.variables_of(parameter)
  local test = kind.lookup and found or type_test(type, argument)
  if kind.lookup then
    lines[#lines + 1] = ("local %s = %s"):format(found, kind.lookup(type, argument))
  end
  if not coverage.may_be_absent(parameter) then
    return test
  end
  lines[#lines + 1] = ('local %s = type(%s) ~= "nil"'):format(is_given, argument)
  return ("(not %s or %s)"):format(is_given, test)
end

---@param fn lc.Function
---@param output lc.Value
---@param position integer
---@return string expression
local function read_output(fn, output, position)
  if not kinds.of(output.type).number then
    return ("take_text(exchange, %d)"):format(position)
  end
  local number = outputs.is_direct(fn) and "result" or ("numbers[%d]"):format(position)
  return kinds.root_of(output.type).kind == "boolean" and number .. " ~= 0" or number
end

---@param fn lc.Function
---@return boolean whether its results start with `true`
local function reports_success(fn)
  local is_void_that_fails = fn.failure and not fn.failure.raises and not fn.result.type
  return is_void_that_fails or fn.is_status == true and not fn.outputs[1]
end

---@param fn lc.Function
---@return string[] lines that return the results of a call that has succeeded
local function return_results(fn)
  local lines, values = {}, { reports_success(fn) and "true" or nil }
  for position, output in ipairs(fn.outputs) do
    local value = read_output(fn, output, position)
    if not outputs.is_direct(fn) then
      lines[position] = ("local value%d = %s"):format(position, value)
      value = "value" .. position
    end
    values[#values + 1] = value
  end
  lines[#lines + 1] = not outputs.is_direct(fn) and "exchange.outcome = 0" or nil
  lines[#lines + 1] = values[1] and "return " .. table.concat(values, ", ") or "return"
  return lines
end

---@param fn lc.Function
---@param callee string the expression for its thunk
---@param is_overload boolean
---@return string[] lines
local function call(fn, callee, is_overload)
  local list = { "exchange" }
  for _, parameter in ipairs(inputs.given_by_lua(fn)) do
    for _, input in ipairs(inputs.of(parameter)) do
      list[#list + 1] = input.lua
    end
  end
  local lines = {
    ("local result = %s(%s)"):format(callee, table.concat(list, ", ")),
    "if result > UNUSUAL then",
  }
  add_indented(lines, return_results(fn))
  lines[#lines + 1] = "elseif result == STORED then"
  lines[#lines + 1] = reports_success(fn) and "  return conclude(exchange, true)"
    or "  return conclude(exchange)"
  if is_overload then
    lines[#lines + 1] = "elseif result ~= UNFIT then"
    lines[#lines + 1] = "  " .. TO_WRAPPER
  end
  lines[#lines + 1] = "end"
  return lines
end

---@param fn lc.Function
---@return string[] lines that name its arguments
local function take_arguments(fn)
  local given, names = inputs.given_by_lua(fn), {}
  for index = 1, given[1] and given[#given].index or 0 do
    names[index] = "a" .. index
  end
  return { names[1] and ("local %s = ..."):format(table.concat(names, ", ")) }
end

---@param fn lc.Function
---@param callee string
---@param is_overload boolean
---@return string[] lines that return if the thunk takes the arguments
local function attempt(fn, callee, is_overload)
  local lines, tests = take_arguments(fn), {}
  for index, parameter in ipairs(inputs.given_by_lua(fn)) do
    tests[index] = argument_test(parameter, lines)
  end
  lines[#lines + 1] = ("if %s then"):format(all_of(tests))
  add_indented(lines, call(fn, callee, is_overload))
  if is_overload and may_fit(fn) ~= all_of(tests) then
    lines[#lines + 1] = ("elseif %s then"):format(may_fit(fn))
    lines[#lines + 1] = "  " .. TO_WRAPPER
  end
  lines[#lines + 1] = "end"
  return lines
end

---Adds a function that has its name to itself.
---@param front lc.Front
---@param thunk lc.Thunk
local function add_function(front, thunk)
  front:add(attempt(thunk.fn, front:import(thunk), false), thunk.marker)
end

---@param fn lc.Function
---@param name string
---@return string head of a block that runs if there are as many arguments as it takes
local function if_count_fits(fn, name)
  local least, most = overloads.count_range(fn, name)
  if least == most then
    return ('if select("#", ...) == %d then'):format(most)
  end
  local limit = most and (' and select("#", ...) <= %d'):format(most) or ""
  return ('if select("#", ...) >= %d%s then'):format(least, limit)
end

---Adds one of several functions with one name. Lua goes on to the next only if C would.
---@param front lc.Front
---@param thunk lc.Thunk
local function add_overload(front, thunk)
  local body = attempt(thunk.fn, front:import(thunk), true)
  front:add(block(if_count_fits(thunk.fn, front.name), body), thunk.marker)
end

---Adds an overload that has no thunk, and that C tries before one that has.
---@param front lc.Front
---@param fn lc.Function
---@param marker? string
local function add_other_overload(front, fn, marker)
  local body = take_arguments(fn)
  body[#body + 1] = ("if %s then %s end"):format(may_fit(fn), TO_WRAPPER)
  front:add(block(if_count_fits(fn, front.name), body), marker)
end

---Adds the part of `__index` or `__newindex` that is about one field or property.
---@param front lc.Front
---@param name string
---@param thunk? lc.Thunk
---@param marker? string that of the member
local function add_member(front, name, thunk, marker)
  local body = thunk and attempt(thunk.fn, front:import(thunk), false) or {}
  body[#body + 1] = TO_WRAPPER
  front:add(block(("if key == %q then"):format(name), body), marker)
end

return {
  add_function = add_function,
  add_overload = add_overload,
  add_other_overload = add_other_overload,
  add_member = add_member,
}

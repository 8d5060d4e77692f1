-- The second half of a thunk: how its results or its failure get to Lua.
--
-- One number or boolean is the thunk's own return value. Anything more is left in the exchange,
-- which templates/lc/support/thunks.tmpl describes.

local failures = require("lc.backends.c.failures")
local kinds = require("lc.backends.luajit.kinds")
local results = require("lc.backends.c.results")

---@param fn lc.Function
---@return boolean whether its results need no exchange
local function is_direct(fn)
  local first = fn.outputs[1]
  return not first or not fn.outputs[2] and kinds.of(first.type).number ~= nil
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string expression that a thunk returns to give just this value
local function direct(unit, type, value)
  local number = kinds.of(type).number(unit, type, value)
  local may_be_any_double = kinds.root_of(type).kind == "number"
  return may_be_any_double and ("luam_return_number(luam_exchange, %s)"):format(number) or number
end

---@param thunk lc.Wrapper
---@return string[] statements that set `luam_outcome` after a call that has succeeded
local function successes(thunk)
  local unit, fn, statements = thunk.unit, thunk.fn, {}
  if is_direct(fn) then
    local output = fn.outputs[1]
    local value = output and direct(unit, output.type, results.variable_of(thunk, output))
    return { ("luam_outcome = %s;"):format(value or "0") }
  end
  for position, output in ipairs(fn.outputs) do
    local kind, variable = kinds.of(output.type), results.variable_of(thunk, output)
    local value = (kind.number or kind.text)(unit, output.type, variable)
    local store = kind.number and "luam_store_number" or "luam_store_text"
    statements[position] = ("%s(luam_exchange, %d, %s);"):format(store, position, value)
  end
  statements[#statements + 1] = "luam_outcome = luam_return_values(luam_exchange);"
  return statements
end

---@param thunk lc.Wrapper
---@param failure lc.Failure
---@return string expression
local function report(thunk, failure)
  local message = failure.message and failures.spell(thunk, failure.message)
  if failure.code then
    local format = "luam_return_code(luam_exchange, %s, (long long)(%s))"
    return format:format(message, failures.spell(thunk, failure.code))
  elseif failure.raises then
    return ("luam_return_error(luam_exchange, %s)"):format(message or "strerror(errno)")
  elseif message then
    return ("luam_return_failure(luam_exchange, %s)"):format(message)
  end
  return "luam_return_errno(luam_exchange)"
end

---Lua has a copy by now, so what C has handed over is freed at once.
---@param thunk lc.Wrapper
local function release_owned(thunk)
  for _, output in ipairs(thunk.fn.outputs) do
    if output.ownership == "owned" then
      local pointer = thunk.unit.pointer(output.type, results.variable_of(thunk, output))
      thunk.lines:add("luam_free_result(%s, %s);", pointer, results.releaser(thunk.unit, output))
    end
  end
end

---Declares `luam_outcome`, which the thunk is to return.
---@param thunk lc.Wrapper
local function write(thunk)
  local fn, lines, failure = thunk.fn, thunk.lines, thunk.fn.failure
  lines:add("double luam_outcome;")
  if fn.result and fn.result.type and not fn.result.is_output then
    lines:add("(void)%s;", thunk.locals.result)
  end
  if failure then
    lines:add_at(failure.test.token, "if (%s) {", failures.spell(thunk, failure.test))
    lines:add_at(
      failure.message and failure.message.token,
      "  luam_outcome = %s;",
      report(thunk, failure)
    )
    lines:add("} else {")
  end
  for _, statement in ipairs(successes(thunk)) do
    lines:add("%s%s", failure and "  " or "", statement)
  end
  lines:append(failure and "  }\n" or "")
  release_owned(thunk)
end

return { is_direct = is_direct, direct = direct, write = write }

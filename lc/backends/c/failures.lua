-- The lines of a wrapper that report a failure, for `fails`, `raises` and a `status`.

local conditions = require("lc.model.conditions")
local copies = require("lc.backends.c.copies")
local functions = require("lc.model.functions")
local text = require("lc.backends.c.text")

---@param fn lc.Function
---@return lc.Declaration? status whose failure it has
local function status_of(fn)
  local status = fn.is_status and fn.result.type.declaration or nil
  return status and status.failure == fn.failure and status or nil
end

---@param wrapper lc.Wrapper
---@param expression lc.Expression of its failure; that of a status does not see the parameters
---@return string
local function spell(wrapper, expression)
  return status_of(wrapper.fn) and expression.text or wrapper.locals:spell(expression.text)
end

---@param expression? lc.Expression
---@return boolean
local function is_literal(expression)
  return expression ~= nil and expression.text:find('^"[^"]*"$') ~= nil
end

---@param wrapper lc.Wrapper
---@param failure lc.Failure
---@param must_copy boolean whether a finalizer could change the message
---@return string expression that raises the failure, or pushes it and gives the count
---@return lc.Token? place of the user's C in that
local function report_of(wrapper, failure, must_copy)
  if not failure.message then
    return failure.raises and "luam_raise_errno(L)" or "luam_fail_with_errno(L)", nil
  end
  local message = spell(wrapper, failure.message)
  if must_copy and not is_literal(failure.message) then
    message = ("luam_copy_text(L, luam_call, %s)"):format(message)
  end
  if failure.code then
    local code = spell(wrapper, failure.code)
    return ("luam_fail_with_code(L, %s, (long long)(%s))"):format(message, code), failure.code.token
  end
  return ("%s(L, %s)"):format(failure.raises and "luam_raise_message" or "luam_fail", message),
    not is_literal(failure.message) and failure.message.token or nil
end

---@param fn lc.Function
---@return lc.Declaration? status whose failure is the same C in all the functions that have it
local function shared_status(fn)
  local status, failure = status_of(fn), assert(fn.failure)
  if not status or status.variants[2] or not failure.message then
    return nil
  end
  for _, expression in ipairs({ failure.test, failure.message, failure.code }) do
    for _, name in ipairs(expression.names) do
      if name == "this" or name ~= "result" and functions.find_parameter(fn, name) then
        return nil
      end
    end
  end
  return status
end

---Defines two functions for a status, before the first wrapper that needs them.
---@param wrapper lc.Wrapper
---@param status lc.Declaration
local function report_shared(wrapper, status)
  local unit, failure, result = wrapper.unit, assert(status.failure), wrapper.locals.result
  local test, report = "luam_" .. status.name .. "_has_failed", "luam_" .. status.name .. "_report"
  local has_calls = unit.file.features.calls == true
  unit:put_here(report, function()
    local parameter, lines = unit:declare(wrapper.fn.result.type, "result"), text.new_lines()
    local state = has_calls and "lua_State *L, luam_Call *luam_call" or "lua_State *L"
    local expression, place = report_of(wrapper, failure, has_calls)
    lines:append(("\n\nLUAM_INLINE int %s(lua_State *L, %s) {\n"):format(test, parameter))
    lines:add_at(failure.test.token, "return (%s) ? 1 : 0;", failure.test.text)
    lines:append(("}\n\nLUAM_SUPPORT int %s(%s, %s) {\n"):format(report, state, parameter))
    lines:add_at(place, "return %s;", expression)
    return lines:text() .. "}\n"
  end)
  wrapper.lines:add("if (%s(L, %s))", test, result)
  wrapper.lines:add("  return %s(%s, %s);", report, has_calls and "L, luam_call" or "L", result)
end

---@param wrapper lc.Wrapper
---@param failure lc.Failure
---@param first? string
local function report_one(wrapper, failure, first)
  local lines, test = wrapper.lines, failure.test
  local expression, place = report_of(wrapper, failure, copies.may_point_into_object(wrapper.fn))
  lines:add_at(test.token, first and "if (%s) {" or "if (%s)", spell(wrapper, test))
  lines:append(first and "    " .. first .. ";\n" or "")
  lines:add_at(place, "  return %s;", expression)
  lines:append(first and "  }\n" or "")
end

---@param status lc.Declaration
---@return string? marker that it defines, if other branches of an `#if` have one of its name
local function marker_of(status)
  for rank, variant in ipairs(status.variants[2] and status.variants or {}) do
    if variant == status then
      return ("LUAM_HAS_status_%s_%d"):format(status.name, rank)
    end
  end
end

---@param wrapper lc.Wrapper
---@param first? string a statement to run before a failure is reported
local function report(wrapper, first)
  local fn, lines = wrapper.fn, wrapper.lines
  if not fn.failure then
    return
  elseif shared_status(fn) then
    return report_shared(wrapper, assert(status_of(fn)))
  end
  local status, directive = status_of(fn), "#if"
  for _, other in ipairs(status and status.variants or {}) do
    local is_possible = other.failure
      and not conditions.are_exclusive(other.condition, fn.condition)
    if other ~= status and is_possible then
      lines:append(("%s defined(%s)\n"):format(directive, marker_of(other)))
      report_one(wrapper, other.failure, first)
      directive = "#elif"
    end
  end
  lines:append(directive == "#elif" and "#else\n" or "")
  report_one(wrapper, fn.failure, first)
  lines:append(directive == "#elif" and "#endif\n" or "")
end

return { spell = spell, marker_of = marker_of, report = report }

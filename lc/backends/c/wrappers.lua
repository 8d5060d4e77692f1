-- The C of a `def`, a `bind` or a property. A wrapper checks the arguments, calls, and pushes the
-- results. A typed def's body is a C function of its own, and a classic def's is the wrapper
-- itself.

local arguments = require("lc.backends.c.arguments")
local lifetimes = require("lc.backends.c.lifetimes")
local locals = require("lc.backends.c.locals")
local promises = require("lc.backends.c.promises")
local results = require("lc.backends.c.results")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

local NAMED_BITS = { option = true, flags = true }
local NUMBERS = { integer = true, number = true, typedef = true, bytes = true, array = true }

---@param unit lc.Unit
---@param fn lc.Function
---@return lc.Wrapper
local function new(unit, fn)
  return { unit = unit, fn = fn, locals = locals.new(unit, fn), lines = text.new_lines() }
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function head_of(unit, fn)
  local parameters = fn.uses_call and "lua_State *L, luam_Call *luam_call" or "lua_State *L"
  return ("static int %s(%s)"):format(unit.names:wrapper(fn), parameters)
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function body_name(unit, fn)
  local prefix = fn.form == "def" and "luam_body_" or "luam_" .. fn.form .. "_body_"
  return prefix .. unit.names.stems[fn]
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string line that defines `l_f`, unless the wrapper has that name itself
local function offer(unit, fn)
  if fn.form ~= "def" or not fn.uses_call then
    return ""
  end
  return ("LUAM_OFFER(l_%s, %s)\n"):format(unit.names.stems[fn], unit.names:wrapper(fn))
end

---An argument that is missing must stay so when something is pushed, if its index is used later.
---@param wrapper lc.Wrapper
local function pad_arguments(wrapper)
  for _, output in ipairs(wrapper.fn.outputs) do
    for _, kept in ipairs(output.kept or {}) do
      if kept.type.is_optional or kept.default or kept.type.is_index then
        wrapper.lines:add("luam_pad_arguments(L, %d);", wrapper.fn.argument_count)
        return
      end
    end
  end
end

---@param fn lc.Function
---@return boolean whether C is given a pointer to numbers, whose sign must then be right
local function passes_numbers_by_address(fn)
  for _, parameter in ipairs(fn.parameters) do
    local type = parameter.type
    local is_indirect = type
      and (type.element or parameter.direction ~= "in" and type.kind ~= "buffer")
    if type and is_indirect and not NAMED_BITS[(type.element or type).kind] then
      return true
    end
  end
  return false
end

---@param wrapper lc.Wrapper
---@param is_exact boolean text is then passed so that it suits characters of either sign
---@param is_trial? boolean options are then passed so that they suit integers of either sign
---@return string arguments that a `bind` gives C
local function bound_arguments(wrapper, is_exact, is_trial)
  local list = {}
  for _, parameter in ipairs(wrapper.fn.parameters) do
    local type, name = parameter.type, wrapper.locals:name(parameter)
    local is_value = type and parameter.direction == "in"
    if parameter.passed then
      list[#list + 1] = wrapper.locals:spell(parameter.passed.text)
    elseif type and is_value and is_trial and NAMED_BITS[type.kind] then
      list[#list + 1] = "0"
    elseif type and is_value and is_exact and type.kind == "string" and type.is_const then
      list[#list + 1] = "(const void *)" .. name
    elseif type and is_value and is_trial and type.kind == "number" then
      -- gcc lets a float become a bool in silence, but not a product.
      list[#list + 1] = name .. " * 2"
    elseif not parameter.is_this then
      list[#list + 1] = type and is_value and wrapper.unit:pass(type, name) or name
    end
  end
  return table.concat(list, ", ")
end

---@param fn lc.Function
---@return boolean
local function takes_only_integers(fn)
  for _, parameter in ipairs(fn.parameters) do
    if
      not (parameter.type and parameter.type.kind == "integer" and parameter.direction == "in")
    then
      return false
    end
  end
  return fn.parameters[1] ~= nil and not fn.callee:find("^%(")
end

---@param values lc.Value[]
---@param kinds table<string, boolean>
---@return boolean whether one of them has one of these kinds
local function has_kind(values, kinds)
  for _, value in ipairs(values) do
    if value.type and kinds[value.type.kind] then
      return true
    end
  end
  return false
end

---The real call cannot show the compiler all that may be wrong. So where need be there is a second
---one, which is never made.
---@param wrapper lc.Wrapper
---@param is_exact boolean
---@param any_sign boolean whether the real call may pass integers of the wrong sign
---@return string? statement
local function trial_call(wrapper, is_exact, any_sign)
  local fn, result = wrapper.fn, wrapper.fn.result.type
  local has_numbers = has_kind({ fn.result, table.unpack(fn.parameters) }, NUMBERS)
  if takes_only_integers(fn) then
    return ("LUAM_TRY_FUNCTION(%s, %s)"):format(fn.callee, bound_arguments(wrapper, is_exact))
  elseif any_sign and has_numbers or has_kind(fn.parameters, { number = true }) then
    local target = any_sign
      and result
      and not NAMED_BITS[result.kind]
      and "LUAM_UNUSED " .. wrapper.unit:declare(result, "luam_tried") .. " = "
    return ("LUAM_TRY(%s%s(%s))"):format(
      target or "(void)",
      fn.callee,
      bound_arguments(wrapper, is_exact, true)
    )
  end
end

---The C function is called by name, so it may be a macro or variadic. The call is compiled with
---every lossy conversion an error: a prototype that disagrees with the real one does not build.
---@param wrapper lc.Wrapper
local function call_bound(wrapper)
  local fn, lines, result = wrapper.fn, wrapper.lines, wrapper.fn.result.type
  local is_exact = passes_numbers_by_address(fn)
  local any_sign = has_kind({ fn.result, table.unpack(fn.parameters) }, NAMED_BITS)
  local target = result and wrapper.unit:declare(result, wrapper.locals.result) .. " = " or ""
  local statement = ("%s%s(%s);"):format(target, fn.callee, bound_arguments(wrapper, is_exact))
  local trial = trial_call(wrapper, is_exact, any_sign)
  lines:add(is_exact and "LUAM_STRICT LUAM_EXACT_SIGNS" or "LUAM_STRICT")
  if any_sign then
    lines:add_at(fn.token, "%sLUAM_ANY_SIGN", trial and trial .. " " or "")
    lines:add_at(fn.token, "%s", statement)
  else
    lines:add_at(fn.token, "%s%s", statement, trial and " " .. trial or "")
  end
  lines:add("LUAM_END_STRICT")
  for _, parameter in ipairs(fn.callbacks) do
    lines:add("(void)%s;", wrapper.locals:name(parameter))
  end
end

---@param wrapper lc.Wrapper
---@return string arguments of the function that has the body, each after a comma
local function argument_list(wrapper)
  local list = ""
  for _, parameter in ipairs(wrapper.fn.parameters) do
    list = list .. ", " .. wrapper.locals:name(parameter)
  end
  return list
end

---@param wrapper lc.Wrapper
---@return string expression that runs the body, which has no `L` if it is that of a leaf
local function body_call(wrapper)
  local list = argument_list(wrapper)
  list = wrapper.fn.leaf and list:sub(3) or "L" .. list
  return ("%s(%s)"):format(body_name(wrapper.unit, wrapper.fn), list)
end

---Calls the C function or the body, and declares its result.
---@param wrapper lc.Wrapper
local function call(wrapper)
  local fn, result = wrapper.fn, wrapper.fn.result and wrapper.fn.result.type
  if fn.failure and not fn.failure.message then
    wrapper.lines:add("errno = 0;")
  end
  if fn.callee then
    return call_bound(wrapper)
  end
  local target = result and wrapper.unit:declare(result, wrapper.locals.result) .. " = " or ""
  wrapper.lines:add("%s%s;", target, body_call(wrapper))
end

---@param unit lc.Unit
---@param fn lc.Function one that is typed
---@return string
local function typed_statements(unit, fn)
  local wrapper = new(unit, fn)
  if fn.yields then
    wrapper.lines:add('luam_check_yieldable(L, "%s");', fn.name)
  end
  arguments.read(wrapper)
  pad_arguments(wrapper)
  lifetimes.keep(wrapper, fn.this and 1)
  arguments.derive(wrapper)
  results.expect(wrapper)
  lifetimes.begin_call(wrapper)
  promises.begin_call(wrapper)
  call(wrapper)
  promises.end_call(wrapper)
  lifetimes.end_call(wrapper)
  results.write(wrapper)
  return wrapper.lines:text()
end

---What is written for a bare signature serves each function that repeats it.
---@param unit lc.Unit
---@param fn lc.Function
---@param write_text fun(unit: lc.Unit, fn: lc.Function): string
---@return string text
---@return lc.Function first the function that it was written for
local function once_for_signature(unit, fn, write_text)
  local known = unit.repeats[write_text] or {}
  local earlier = known[fn.bare_signature]
  if earlier then
    return earlier.text, earlier.fn
  end
  local piece_count, written = unit.local_piece_uses, write_text(unit, fn)
  if fn.bare_signature and unit.local_piece_uses == piece_count then
    unit.repeats[write_text], known[fn.bare_signature] = known, { text = written, fn = fn }
  end
  return written, fn
end

---@param unit lc.Unit
---@param fn lc.Function one that is typed
---@return string
local function write(unit, fn)
  local statements, first = once_for_signature(unit, fn, typed_statements)
  if first ~= fn then
    local old = body_name(unit, first)
    local start = assert(statements:find(old .. "(", 1, true))
    statements = statements:sub(1, start - 1) .. body_name(unit, fn) .. statements:sub(start + #old)
  end
  return head_of(unit, fn) .. " {\n" .. statements .. "}\n" .. offer(unit, fn)
end

---@param unit lc.Unit
---@param fn lc.Function a typed def, or a property's getter or setter
---@return string head of its body
local function body_head(unit, fn)
  local result = fn.result and fn.result.type and unit:c_type(fn.result.type) or "void"
  if fn.result_alias then
    unit:put_here(fn.result_alias, function()
      return "typedef " .. types.declare(result, fn.result_alias) .. ";\n"
    end)
  end
  local name = types.declare(result, body_name(unit, fn))
  local list = once_for_signature(unit, fn, arguments.parameter_list)
  list = fn.leaf and list:sub(3) or "lua_State *L" .. list
  return ("%sstatic %s(%s) "):format(text.at(fn.token), name, list ~= "" and list or "void")
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function classic_head(unit, fn)
  local head = head_of(unit, fn)
  local ahead = fn.uses_call and head .. ";\n" .. offer(unit, fn) or ""
  return ahead .. text.at(fn.token) .. head .. " "
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string lines that start its body
local function classic_statements(unit, fn)
  local wrapper = new(unit, fn)
  wrapper.is_classic = true
  arguments.read(wrapper)
  lifetimes.keep(wrapper, fn.this and 1)
  arguments.derive(wrapper)
  lifetimes.begin_call(wrapper)
  return wrapper.lines:text()
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function classic_start(unit, fn)
  return (once_for_signature(unit, fn, classic_statements))
end

return {
  new = new,
  head_of = head_of,
  body_name = body_name,
  argument_list = argument_list,
  call = call,
  write = write,
  body_head = body_head,
  classic_head = classic_head,
  classic_start = classic_start,
}

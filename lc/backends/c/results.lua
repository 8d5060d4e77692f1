-- The second half of a wrapper: what C has given is owned, checked for failure, and pushed.

local arguments = require("lc.backends.c.arguments")
local buffers = require("lc.backends.c.buffers")
local copies = require("lc.backends.c.copies")
local failures = require("lc.backends.c.failures")
local functions = require("lc.model.functions")
local objects = require("lc.backends.c.objects")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

-- More results than this need room on the stack.
local FEW_RESULTS = 8

---@param fn lc.Function
---@return lc.Value[] values all that C gives, whether or not Lua gets them
local function given_values(fn)
  local values = { fn.result.type and fn.result }
  for _, parameter in ipairs(fn.parameters) do
    values[#values + 1] = parameter.direction ~= "in" and parameter or nil
  end
  return values
end

---@param wrapper lc.Wrapper
---@param value lc.Value
---@return string variable that has it after the call
local function variable_of(wrapper, value)
  local is_direct = value == wrapper.fn.result or value.declared.is_array
  return is_direct and wrapper.locals:name(value) or wrapper.locals:extra(value, "value")
end

---The user's function may be a macro, or take another type of pointer, so it is called by name.
---@param unit lc.Unit
---@param value lc.Value
---@return string
local function releaser(unit, value)
  if not value.release then
    return "NULL"
  end
  local name = "luam_release_" .. types.word_for(value.release)
  return unit:put_here(name, function()
    return ("%sstatic void %s(void *pointer) { %s(pointer); }\n"):format(
      text.at(value.token),
      name,
      value.release
    )
  end)
end

---@param fn lc.Function
---@param value lc.Value
---@return boolean whether C may set it and then raise an error, so that it must not be on C's stack
local function is_watched(fn, value)
  if value == fn.result or value.ownership ~= "owned" or not functions.sees_state(fn) then
    return false
  end
  for _, parameter in ipairs(fn.parameters) do
    for _, name in ipairs(parameter.fixed and parameter.fixed.names or {}) do
      if functions.find_parameter(fn, name) == value then
        return false -- that parameter has its address already
      end
    end
  end
  return true
end

---Does, before the call, all for its results that could fail afterwards and lose one.
---@param wrapper lc.Wrapper
local function expect(wrapper)
  local fn, lines, locals, held = wrapper.fn, wrapper.lines, wrapper.locals, {}
  for _, value in ipairs(given_values(fn)) do
    local is_handle, release = value.type.kind == "handle", releaser(wrapper.unit, value)
    local name = locals:name(value)
    if is_watched(fn, value) then
      lines:add("%s = luam_allocate(L, luam_call, 0, sizeof *%s);", name, name)
    end
    if value.ownership == "owned" and is_handle then
      local format = "const size_t %s = luam_expect_object(L, luam_call, %s, %s);"
      lines:add(format, locals:extra(value, "duty"), objects.descriptor(value.type.class), release)
    elseif value.ownership == "owned" then
      lines:add(
        "const size_t %s = luam_expect_memory(L, luam_call, %s);",
        locals:extra(value, "duty"),
        release
      )
    elseif value == fn.result and arguments.is_prepared(value) then
      arguments.prepare_object(wrapper, value, locals:extra(value, "object"))
    end
    if is_watched(fn, value) then
      local place = wrapper.unit.pointer(value.type, "(*" .. name .. ")")
      local format = "const size_t %s = luam_watch_output(L, luam_call, &%s);"
      lines:add(format, locals:extra(value, "watch"), place)
    end
    for _, kept in ipairs(is_handle and functions.sees_state(fn) and value.kept or {}) do
      if not held[kept] then -- a body may take its arguments off the stack
        held[kept] = true
        lines:add(
          "const int %s = luam_hold(L, luam_call, %d);",
          locals:extra(kept, "position"),
          kept.index
        )
      end
    end
  end
end

---@param wrapper lc.Wrapper
---@param output lc.Value one of C's arrays
local function measure(wrapper, output)
  local locals, parameter = wrapper.locals, output --[[@as lc.Parameter]]
  local pointer, length, capacity =
    variable_of(wrapper, output), locals:extra(output, "length"), "(size_t)-1"
  if output.declared.is_array then
    capacity = parameter.index and locals:extra(output, "data") .. ".len"
      or locals:extra(output, "count")
  end
  if output.length then
    local size = arguments.compute_size(wrapper, output.length)
    local check = ('luam_check_length(L, "%s", %s, %s)'):format(
      parameter.name or "result",
      size,
      capacity
    )
    check = output.declared.is_array and check or ("%s ? %s : 0"):format(pointer, check)
    wrapper.lines:add_at(output.length.token, "const size_t %s = %s;", length, check)
  elseif output.type.is_text and parameter.direction == "out" then
    wrapper.lines:add("const size_t %s = luam_text_length(%s, %s);", length, pointer, capacity)
  else
    wrapper.lines:add("const size_t %s = %s;", length, capacity)
  end
end

---@param wrapper lc.Wrapper
---@param output lc.Value
---@param is_first boolean
local function copy_borrowed(wrapper, output, is_first)
  local type = assert(output.type)
  wrapper.lines:append(copies.copy(wrapper.unit, {
    type = type,
    variable = variable_of(wrapper, output),
    count = type.kind == "buffer" and wrapper.locals:extra(output, "length") or nil,
    is_first = is_first,
    is_ours = output.ownership == "owned" or output.declared.is_array,
    depth = 1,
  }))
end

---@param wrapper lc.Wrapper
---@param output lc.Value
local function push_handle(wrapper, output)
  local lines, locals, kept = wrapper.lines, wrapper.locals, output.kept or {}
  local descriptor = objects.descriptor(output.type.class)
  for _, parameter in ipairs(kept) do
    if functions.sees_state(wrapper.fn) then
      lines:add("luam_push_held(L, luam_call, %s);", locals:extra(parameter, "position"))
    else
      lines:add("lua_pushvalue(L, %d);", parameter.index)
    end
  end
  if output.ownership == "owned" then
    lines:add(
      "luam_push_owned(L, luam_call, %s, %s, %d);",
      descriptor,
      locals:extra(output, "duty"),
      #kept
    )
  else
    lines:add(
      "luam_push_borrowed(L, luam_call, %s, %s, %d);",
      variable_of(wrapper, output),
      descriptor,
      #kept
    )
  end
end

---@param wrapper lc.Wrapper
---@param output lc.Value
local function push_output(wrapper, output)
  local unit, lines, locals, type = wrapper.unit, wrapper.lines, wrapper.locals, assert(output.type)
  if type.kind == "handle" then
    push_handle(wrapper, output)
  elseif arguments.is_prepared(output) then
    lines:add("luam_push_held(L, luam_call, %s);", locals:extra(output, "position"))
  elseif type.kind == "buffer" then
    local is_there = output.declared.is_array and not type.is_optional
    local push = is_there and buffers.push_existing or buffers.push
    lines:add("%s;", push(unit, type, variable_of(wrapper, output), locals:extra(output, "length")))
  else
    lines:add_at(type.macros and output.token, "%s;", unit:push(type, variable_of(wrapper, output)))
  end
end

---The call has succeeded: objects become Lua's, and gifts C's. None of this can fail.
---@param wrapper lc.Wrapper
local function commit(wrapper)
  local fn, lines, locals = wrapper.fn, wrapper.lines, wrapper.locals
  for _, output in ipairs(fn.outputs) do
    local object = arguments.is_prepared(output) and locals:name(output)
    if object and output == fn.result then
      object = locals:extra(output, "object")
      -- C cannot assign a struct that has a const member.
      lines:add("memcpy(%s, &%s, sizeof %s);", object, locals.result, locals.result)
    end
    if object then
      lines:add("luam_adopt(%s, %s);", object, objects.descriptor(output.type.class))
    end
  end
  for _, gift in ipairs(fn.gifts) do
    lines:add("luam_complete_gift(luam_call, %s);", locals:extra(gift.gift, "gift"))
  end
end

---@param wrapper lc.Wrapper
local function push_all(wrapper)
  local fn, lines, count = wrapper.fn, wrapper.lines, #wrapper.fn.outputs
  for _, output in ipairs(fn.outputs) do
    if output.type.kind == "buffer" then
      measure(wrapper, output)
    end
  end
  for position, output in ipairs(fn.outputs) do
    if copies.may_point_into_object(fn) or copies.has_handles(output.type) then
      copy_borrowed(wrapper, output, position == 1)
    end
  end
  if count > FEW_RESULTS or count > 0 and fn.variadic then
    lines:add("luaL_checkstack(L, %d + LUA_MINSTACK, NULL);", count)
  end
  local is_void_that_fails = fn.failure and not fn.failure.raises and not fn.result.type
  if is_void_that_fails or fn.is_status and count == 0 then
    lines:add("lua_pushboolean(L, 1);")
    count = count + 1
  end
  for _, output in ipairs(fn.outputs) do
    push_output(wrapper, output)
  end
  if fn.iterator then
    lines:add("return luam_start_loop(L);")
    return
  end
  local results = fn.result.spread and ("(int)%s.len"):format(wrapper.locals.result) or count
  lines:add(fn.yields and "return lua_yield(L, %s);" or "return %s;", results)
end

---All that follows the call.
---@param wrapper lc.Wrapper
local function write(wrapper)
  local fn, lines, locals = wrapper.fn, wrapper.lines, wrapper.locals
  for _, value in ipairs(given_values(fn)) do
    if is_watched(fn, value) then
      lines:add("%s = *%s;", variable_of(wrapper, value), locals:name(value))
      lines:add("luam_take_on(luam_call, %s, NULL);", locals:extra(value, "watch"))
    end
    if value.ownership == "owned" then
      local pointer = wrapper.unit.pointer(value.type, variable_of(wrapper, value))
      lines:add("luam_take_on(luam_call, %s, %s);", locals:extra(value, "duty"), pointer)
    end
  end
  if fn.result.type and not fn.result.is_output and not fn.failure then
    lines:add("(void)%s;", locals.result)
  end
  if functions.sees_state(fn) then
    lines:add("if (LUAM_HAS_YIELDED(L))")
    lines:add("  return -1;")
  end
  failures.report(wrapper)
  commit(wrapper)
  push_all(wrapper)
end

return {
  variable_of = variable_of,
  releaser = releaser,
  expect = expect,
  write = write,
}

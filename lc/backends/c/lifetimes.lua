-- The lines of a wrapper that change how long its arguments live, or who owns them.

local arguments = require("lc.backends.c.arguments")
local buffers = require("lc.backends.c.buffers")
local classes = require("lc.model.classes")
local relays = require("lc.backends.c.relays")
local requirements = require("lc.backends.c.requirements")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---A function outside a class may be compiled with the class of any branch of an `#if`.
---@param class? lc.Class
---@param name "before"|"context"
---@return lc.Hook[]
local function hooks_in_any_branch(class, name)
  local hooks, seen = {}, {}
  for _, variant in ipairs(class and class.variants or {}) do
    ---@cast variant lc.Class
    for _, hook in ipairs(variant.hooks and classes.hooks_of(variant, name) or {}) do
      hooks[#hooks + 1], seen[hook] = not seen[hook] and hook or nil, true
    end
  end
  return hooks
end

---@param unit lc.Unit
---@param class lc.Class
---@param this string
---@param context string
---@return string lines that tell C the context of an object's handlers
local function set_context(unit, class, this, context)
  local lines = ""
  for _, hook in ipairs(hooks_in_any_branch(class, "context")) do
    local call = ("  luam_context_%s(L, (void *)%s, %s);\n"):format(
      unit.names.stems[hook],
      this,
      context
    )
    lines = lines .. text.under(unit.names.markers[hook], call)
  end
  return lines
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter
---@param keeper? string|integer the index of the object that keeps it
local function keep_callback(wrapper, parameter, keeper)
  local lines, name = wrapper.lines, wrapper.locals:name(parameter)
  if parameter.keep == "handler" then
    local handlers, identity =
      wrapper.locals:extra(parameter, "context"), relays.identity(parameter.type)
    lines:add(
      "luam_Callback *%s = luam_set_handler(L, luam_call, %s, %s, %s);",
      handlers,
      keeper,
      name,
      identity
    )
    lines:add("%s = luam_find_callback(%s, %s);", name, handlers, identity)
  elseif keeper and parameter.keep == "keep" then
    lines:add("%s = luam_keep_callback(L, luam_call, %s, %s);", name, keeper, name)
  else
    wrapper.detached = wrapper.detached or {}
    table.insert(wrapper.detached, parameter)
  end
end

---@param wrapper lc.Wrapper
---@param parameter lc.Parameter
---@param keeper? string|integer
local function keep_argument(wrapper, parameter, keeper)
  local lines, type, name = wrapper.lines, assert(parameter.type), wrapper.locals:name(parameter)
  local copy = "%s = luam_keep_copy(L, luam_call, %s, %s, %s.len, %s);"
  if type.kind == "callback" then
    keep_callback(wrapper, parameter, keeper)
  elseif type.kind == "array" then
    lines:add(copy, name .. ".ptr", keeper or 0, name .. ".ptr", name, "sizeof *" .. name .. ".ptr")
  elseif type.kind == "buffer" and (type.element or parameter.direction == "inout") then
    local data = wrapper.locals:extra(parameter, "data")
    lines:add(copy, name, keeper or 0, name, data, buffers.element_size(wrapper.unit, type))
  elseif keeper then
    lines:add("luam_keep(L, luam_call, %s, %d, NULL);", keeper, parameter.index)
  else
    lines:add("luam_keep_forever(L, luam_call, %d);", parameter.index)
  end
end

---@param wrapper lc.Wrapper
---@param context lc.Parameter
local function declare_context(wrapper, context)
  local locals, shared = wrapper.locals, assert(context.shared_by)
  local value = locals:name(shared[#shared])
  for position = #shared - 1, 1, -1 do
    value = ("luam_join(%s, %s)"):format(locals:name(shared[position]), value)
  end
  if shared[1].keep == "handler" then
    value = locals:extra(shared[1], "context")
  end
  local declaration = types.declare(context.declared.spelling.text, locals:name(context))
  wrapper.lines:add("LUAM_UNUSED %s = (void *)%s;", declaration, value)
end

---Keeps the parameters that are marked so, and gives C the contexts of its callbacks.
---@param wrapper lc.Wrapper
---@param keeper? string|integer the index of the object that keeps them
local function keep(wrapper, keeper)
  local fn, handler, has_context = wrapper.fn, nil, false
  for _, parameter in ipairs(fn.parameters) do
    if parameter.keep then
      keep_argument(wrapper, parameter, keeper)
    end
    handler = parameter.keep == "handler" and parameter or handler
  end
  for _, parameter in ipairs(fn.parameters) do
    if parameter.is_context then
      declare_context(wrapper, parameter)
      has_context = true
    end
  end
  if handler and not has_context then
    local this, context = wrapper.locals:name(fn.this), wrapper.locals:extra(handler, "context")
    wrapper.lines:append(set_context(wrapper.unit, fn.this.type.class, this, context))
  end
end

---@param fn lc.Function
---@return lc.Parameter? object whose class has code to run before the call
---@return lc.Hook[] hooks
local function guarded_object(fn)
  local first = fn.form ~= "constructor" and fn.parameters[1]
  local type = first and first.index and first.direction == "in" and first.type
  local hooks = type
    and type.kind ~= "struct"
    and not type.is_optional
    and hooks_in_any_branch(type.class, "before")
  return hooks and hooks[1] and first or nil, hooks or {}
end

---@param unit lc.Unit
---@param hooks lc.Hook[]
---@return string lines
local function before_code(unit, hooks)
  local lines = ""
  for _, hook in ipairs(hooks) do
    lines = lines
      .. text.under(
        unit.names.markers[hook],
        ("%s  { %s }\n"):format(text.at(hook.token), hook.code)
      )
  end
  return lines
end

---@param unit lc.Unit
---@param parameter lc.Parameter
---@return boolean whether C could move an array of its object, in which another call has an address
local function may_move_elements(unit, parameter)
  local type = parameter.index and parameter.type
  if not type or type.is_const or type.kind ~= "object" and type.kind ~= "handle" then
    return false
  end
  return unit.file.features.calls and classes.has_moving_elements(type.class)
end

---All that may refuse an argument comes before the first step that cannot be taken back.
---@param wrapper lc.Wrapper
local function hand_over(wrapper)
  local fn, lines, locals = wrapper.fn, wrapper.lines, wrapper.locals
  if fn.exclusive or guarded_object(fn) then
    local message = fn.busy_message
    lines:add_at(
      message and message.token,
      "luam_use_exclusively(L, luam_call, 1, %s);",
      message and locals:spell(message.text) or "NULL"
    )
  end
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and parameter.type and parameter.type.kind == "file" then
      lines:add("luam_lend_file(L, luam_call, %d);", parameter.index)
    elseif may_move_elements(wrapper.unit, parameter) then
      lines:add("luam_check_movable(L, luam_call, %d);", parameter.index)
    end
  end
  for _, gift in ipairs(fn.gifts) do
    local format = "const size_t %s = luam_offer_gift(L, luam_call, %d, %d);"
    lines:add(format, locals:extra(gift.gift, "gift"), gift.gift.index, gift.owner.index)
  end
  requirements.write_again(wrapper)
  arguments.check_sizes_again(wrapper)
  for _, consumed in ipairs(fn.consumed) do
    lines:add(
      "luam_Life *%s = luam_check_consumable(L, luam_call, %d);",
      locals:extra(consumed, "life"),
      consumed.index
    )
  end
  for _, consumed in ipairs(fn.consumed) do
    lines:add(
      "luam_close_keepers(L, luam_call, %d, %s);",
      consumed.index,
      locals:extra(consumed, "life")
    )
  end
  for _, consumed in ipairs(fn.consumed) do
    lines:add("luam_consume(luam_call, %s);", locals:extra(consumed, "life"))
  end
  for _, callback in ipairs(wrapper.detached or {}) do
    local is_once = callback.keep == "once" and 1 or 0
    lines:add("luam_detach_callback(%s, %d);", locals:name(callback), is_once)
  end
end

---@param fn lc.Function
---@return lc.Parameter[] callbacks those for which C has no context
local function on_thread(fn)
  local found = {}
  for _, parameter in ipairs(fn.callbacks) do
    found[#found + 1] = parameter.type.declaration.signature.context == false and parameter or nil
  end
  return found
end

---The last lines before the call.
---@param wrapper lc.Wrapper
local function begin_call(wrapper)
  local fn, lines, locals = wrapper.fn, wrapper.lines, wrapper.locals
  hand_over(wrapper)
  local object, hooks = guarded_object(fn)
  if object and object.name ~= "this" and not (object == fn.this and fn.mentions_this) then
    lines:add(
      "LUAM_UNUSED %s = %s;",
      wrapper.unit:declare(object.type, "this"),
      locals:name(object)
    )
  end
  lines:append(before_code(wrapper.unit, hooks))
  for _, parameter in ipairs(on_thread(fn)) do
    local current = "luam_current_" .. parameter.type.declaration.name
    lines:add("LUAM_UNUSED luam_Callback *%s = %s;", locals:extra(parameter, "outer"), current)
    lines:add("%s = %s;", current, locals:name(parameter))
  end
end

---@param wrapper lc.Wrapper
local function end_call(wrapper)
  for _, parameter in ipairs(on_thread(wrapper.fn)) do
    local name = parameter.type.declaration.name
    wrapper.lines:add("luam_current_%s = %s;", name, wrapper.locals:extra(parameter, "outer"))
  end
end

return {
  guarded_object = guarded_object,
  may_move_elements = may_move_elements,
  set_context = set_context,
  before_code = before_code,
  keep = keep,
  begin_call = begin_call,
  end_call = end_call,
}

-- The C of a constructor: its body, `X_ctor` and `push_new_X` for C, and a wrapper for Lua.

local arguments = require("lc.backends.c.arguments")
local conditions = require("lc.model.conditions")
local failures = require("lc.backends.c.failures")
local lifetimes = require("lc.backends.c.lifetimes")
local objects = require("lc.backends.c.objects")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")
local wrappers = require("lc.backends.c.wrappers")

---Only the first constructor has the names that C code uses.
---@param fn lc.Function
---@return boolean
local function is_offered(fn)
  for _, other in ipairs(fn.class.constructors) do
    if other == fn then
      break
    end
    local may_be_twins = not fn.is_public and other.condition and fn.condition
    if
      not (
        other.takes_fields
        or may_be_twins
        or conditions.are_exclusive(other.condition, fn.condition)
      )
    then
      return false
    end
  end
  return true
end

---@param fn lc.Function
---@return lc.Parameter[]
local function kept_parameters(fn)
  local kept = {}
  for _, parameter in ipairs(fn.parameters) do
    kept[#kept + 1] = parameter.keep == "keep" and parameter or nil
  end
  return kept
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string name of the function that has its body
local function body_name(unit, fn)
  if is_offered(fn) and not kept_parameters(fn)[1] then
    return fn.class.name .. "_ctor"
  end
  return "luam_body_" .. unit.names.stems[fn]
end

---A handle's constructor assigns to `this`, so it is given the place of the pointer.
---@param class lc.Class
---@return string declaration
local function this_parameter(class)
  if class.kind == "handle" then
    return types.declare(types.declare(objects.c_name(class), "*"), "luam_this")
  end
  return types.declare(objects.this_type(class), "this")
end

---@param unit lc.Unit
---@param fn lc.Function
---@param name string
---@return string
local function head_of(unit, fn, name)
  local parameters = arguments.parameter_list(unit, fn)
  return ("LUAM_SUPPORT void %s(lua_State *L, %s%s)"):format(
    name,
    this_parameter(fn.class),
    parameters
  )
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function push_new_head(unit, fn)
  return ("LUAM_SUPPORT int push_new_%s(lua_State *L%s)"):format(
    fn.class.name,
    arguments.parameter_list(unit, fn)
  )
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function head(unit, fn)
  local at = text.at(fn.token)
  local ahead = is_offered(fn) and push_new_head(unit, fn) .. ";\n" or ""
  local macro = fn.class.kind == "handle" and "#define this (*luam_this)\n" or ""
  return macro .. ahead .. at .. head_of(unit, fn, body_name(unit, fn)) .. " "
end

---C gives a constructor pointers, not indices, so what is to be kept is looked up by its address.
---@param unit lc.Unit
---@param lines lc.Lines
---@param parameter lc.Parameter
local function keep_by_address(unit, lines, parameter)
  local type, name = assert(parameter.type), parameter.name
  if type.kind == "callback" then
    lines:add("%s = luam_keep_callback(L, luam_call, luam_index, %s);", name, name)
  elseif type.kind == "object" then
    lines:add(
      "luam_keep_object_at(L, luam_call, luam_index, %s, %s);",
      name,
      objects.descriptor(type.class)
    )
  elseif type.kind == "handle" then
    lines:add("%s;", unit:push(type, name))
    lines:add("luam_keep(L, luam_call, luam_index, -1, NULL);")
  elseif type.kind == "array" then
    local format =
      "%s.ptr = luam_keep_copy(L, luam_call, luam_index, %s.ptr, %s.len, sizeof *%s.ptr);"
    lines:add(format, name, name, name, name)
  elseif type.is_index then
    lines:add("luam_keep(L, luam_call, luam_index, %s, NULL);", name)
  elseif not type.element then
    lines:add("luam_keep_text(L, luam_call, luam_index, %s);", unit.pointer(type, name))
  end
end

---@param unit lc.Unit
---@param fn lc.Function one that keeps some of its parameters
---@return string
local function write_ctor(unit, fn)
  local class, lines, kept = assert(fn.class), text.new_lines(), kept_parameters(fn)
  local this, list = class.kind == "handle" and "luam_this" or "this", ""
  lines:add("luam_Call *luam_call = &luam_module(L)->outside;")
  for _, parameter in ipairs(fn.parameters) do
    list = list .. ", " .. parameter.name
    if parameter.keep and parameter.type.is_index then
      lines:add("%s = luam_absolute(L, %s);", parameter.name, parameter.name)
    end
  end
  lines:add(
    "const int luam_index = luam_push_this(L, luam_call, %s, %s);",
    this,
    objects.descriptor(class)
  )
  for _, parameter in ipairs(kept) do
    keep_by_address(unit, lines, parameter)
  end
  lines:add("lua_settop(L, luam_index - 1);")
  lines:add("%s(L, %s%s);", body_name(unit, fn), this, list)
  return head_of(unit, fn, class.name .. "_ctor")
    .. " {\n"
    .. lines:text():gsub("luam_index", "luam_self")
    .. "}\n"
end

---Pushes a new object, which is in use while its constructor runs.
---@param wrapper lc.Wrapper
local function make_object(wrapper)
  local class, lines = assert(wrapper.fn.class), wrapper.lines
  local descriptor = objects.descriptor(class)
  local is_shortened = wrapper.unit.file.features.calls and not (class.has_life or class.is_listed)
  local maker = is_shortened and "luam_new_struct" or "luam_new_object"
  lines:add("%s = %s(L, luam_call, %s);", this_parameter(class), maker, descriptor)
  lines:append(wrapper.fn.is_inert and "" or "  const int luam_top = lua_gettop(L);\n")
  if class.has_life then
    lines:add(
      "luam_use(L, luam_call, luam_life(%s, %s));",
      class.kind == "handle" and "luam_this" or "this",
      descriptor
    )
  end
end

---@param wrapper lc.Wrapper
---@param callee string
---@param ending string a format for what the function returns
local function construct(wrapper, callee, ending)
  local fn, lines, class = wrapper.fn, wrapper.lines, assert(wrapper.fn.class)
  local this = class.kind == "handle" and "luam_this" or "this"
  if fn.failure and not fn.failure.message then
    lines:add("errno = 0;")
  end
  lines:add("%s(L, %s%s);", callee, this, wrappers.argument_list(wrapper))
  lifetimes.end_call(wrapper)
  local first = #lines + 1
  local abandon = ("luam_abandon(luam_call, luam_life(%s, %s))"):format(
    this,
    objects.descriptor(class)
  )
  failures.report(wrapper, class.has_life and abandon or nil)
  lines:append(fn.is_inert and "" or "  lua_settop(L, luam_top);\n")
  if class.kind == "handle" then
    lines:add("luam_finish_handle(L, luam_call, (luam_Box *)(void *)luam_this);")
  end
  lines:add("return 1;")
  for position = first, #lines do
    lines[position] = lines[position]:gsub("return (.*);", ending)
  end
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function write_push_new(unit, fn)
  local wrapper, has_calls = wrappers.new(unit, fn), unit.file.features.calls
  wrapper.lines:add(
    "luam_Call *luam_call = %s;",
    has_calls and "luam_enter_from_c(L)" or "&luam_module(L)->outside"
  )
  make_object(wrapper)
  wrapper.fn = types.derive(fn, { callbacks = {} })
  construct(
    wrapper,
    fn.class.name .. "_ctor",
    has_calls and "return luam_leave(L, luam_call, (%1));" or "%0"
  )
  return push_new_head(unit, fn) .. " {\n" .. wrapper.lines:text():gsub("%(1%)%);", "1);") .. "}\n"
end

---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function write_wrapper(unit, fn)
  local wrapper = wrappers.new(unit, fn)
  arguments.read(wrapper)
  for _, parameter in ipairs(fn.parameters) do
    if
      parameter.index
      and (parameter.type.is_index or parameter.keep or parameter.type.kind == "file")
    then
      wrapper.lines:add("luam_pad_arguments(L, %d);", fn.argument_count)
      break
    end
  end
  make_object(wrapper)
  lifetimes.keep(wrapper, "luam_top")
  arguments.derive(wrapper)
  lifetimes.begin_call(wrapper)
  construct(wrapper, body_name(unit, fn), "%0")
  return wrappers.head_of(unit, fn) .. " {\n" .. wrapper.lines:text() .. "}\n"
end

---What follows the body.
---@param unit lc.Unit
---@param fn lc.Function
---@return string
local function write(unit, fn)
  if fn.takes_fields then
    local call = ("luam_construct_from_fields(L, luam_call, %s)"):format(
      objects.descriptor(fn.class)
    )
    return ("%s {\n  return %s;\n}\n"):format(wrappers.head_of(unit, fn), call)
  end
  local blocks = text.paragraphs({
    is_offered(fn) and kept_parameters(fn)[1] and write_ctor(unit, fn) or "",
    is_offered(fn) and write_push_new(unit, fn) or "",
    fn.is_public and write_wrapper(unit, fn) or "",
  })
  return blocks .. (fn.class.kind == "handle" and "#undef this\n" or "")
end

return { head = head, write = write }

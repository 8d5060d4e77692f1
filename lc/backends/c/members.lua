-- The getters and setters of fields, properties and handlers.

local arguments = require("lc.backends.c.arguments")
local fields = require("lc.backends.c.fields")
local lifetimes = require("lc.backends.c.lifetimes")
local objects = require("lc.backends.c.objects")
local promises = require("lc.backends.c.promises")
local relays = require("lc.backends.c.relays")
local sequences = require("lc.backends.c.sequences")
local templates = require("templates.lc.class")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")
local wrappers = require("lc.backends.c.wrappers")

-- Reading or writing a field of one of these kinds runs no Lua code.
local SIMPLE = { integer = true, number = true, boolean = true, enum = true }

---@param unit lc.Unit
---@param class lc.Class
---@param index string
---@return string statement that declares `this`
local function check_this(unit, class, index)
  local check = objects.check_class(unit, class, index, "NULL")
  return ("  LUAM_UNUSED %s = %s;\n"):format(types.declare(objects.this_type(class), "this"), check)
end

---@param member lc.Member
---@return boolean
local function is_simple(member)
  local type = member.type
  return member.kind == "field"
    and SIMPLE[type.kind == "typedef" and type.base.kind or type.kind] == true
end

---@param member lc.Member
---@return boolean
local function has_setter(member)
  local type = member.type
  if member.kind ~= "field" or type.kind ~= "buffer" or member.storage then
    return member.is_writable
  end
  local element = type.element
  local has_lives = element and element.kind == "struct" and element.class.has_life
  return member.is_writable and not (type.is_const or has_lives)
end

---@param unit lc.Unit
---@param member lc.Member a field that is not an array
---@param definitions string[] receives what the statements need
---@return string statements
local function get_field(unit, member, definitions)
  local class, type, lines = assert(member.class), member.type, text.new_lines()
  local value, token = "this->" .. member.c_name, class.target and member.token
  if member.sharing == "view" then
    local locate = sequences.locator(unit, member, definitions)
    lines:add(
      "luam_push_view(L, luam_call, 1, %s_view, %s, 0);",
      objects.descriptor(type.class),
      locate
    )
    return lines:text()
  elseif token and (type.borrows or type.kind == "record") then
    -- The compiler checks the form's type.
    lines:add("LUAM_STRICT")
    lines:add_at(token, "%s = %s;", unit:declare(type, "value"), value)
    lines:add("LUAM_END_STRICT")
    value, token = "value", nil
  end
  if type.kind == "handle" then
    lines:add("lua_pushvalue(L, 1);")
    lines:add("luam_push_borrowed(L, luam_call, %s, %s, 1);", value, objects.descriptor(type.class))
  elseif type.kind == "string" and class.has_life then
    lines:add("lua_pushstring(L, luam_copy_text_if_old(L, luam_call, %s));", value)
  else
    lines:add_at(
      token or type.macros and member.token,
      "%s;",
      fields.push(unit, type, value, class.target ~= nil)
    )
  end
  return lines:text()
end

---A struct that keeps values cannot be copied, but it can be given a table.
---@param unit lc.Unit
---@param member lc.Member
---@return string lines
local function set_nested_fields(unit, member)
  local lines, descriptor = text.new_lines(), objects.descriptor(member.type.class)
  local locate = sequences.locator_name(unit, member)
  lines:append(check_this(unit, assert(member.class), "luam_object"))
  lines:add("luam_check_unused(L, luam_call, luam_object);")
  lines:add("luam_push_view(L, luam_call, luam_object, %s_view, %s, 0);", descriptor, locate)
  lines:add("luam_assign_fields(L, luam_call, luam_value, luam_path, %s);", descriptor)
  return lines:text()
end

---The value is converted first, since that can run Lua code, which could move the object's struct.
---@param unit lc.Unit
---@param member lc.Member
---@return string statements
local function set_field(unit, member)
  local class, type, lines = assert(member.class), member.type, text.new_lines()
  local place = { target = "this->" .. member.c_name, token = member.token }
  place.is_foreign = class.target ~= nil or member.is_bit_field == true
  place.index, place.path = "luam_value", "luam_path"
  if type.kind == "struct" and type.class.has_life then
    return set_nested_fields(unit, member)
  elseif type.kind == "chars" then
    lines:append(check_this(unit, class, "luam_object"))
    return lines:text() .. fields.assign(unit, type, place, fields.check(unit, type, place))
  end
  local is_pointer = type.kind == "callback" or type.kind == "object" or type.kind == "handle"
  local given = is_pointer and types.derive(type, { is_optional = true }) or type
  local kept = "luam_value"
  if type.kind == "string" and not type.is_const then -- C may write to it, so it gets a copy
    local check = fields.check(unit, types.derive(given, { is_const = true }), place)
    lines:add("char *value = luam_push_lasting_text(L, %s);", check)
    kept = "-1"
  else
    lines:add("%s = %s;", unit:declare(type, "value"), fields.check(unit, given, place))
  end
  lines:append(check_this(unit, class, "luam_object"))
  if type.kind == "callback" then
    lines:add("luam_assign_callback(L, luam_call, luam_object, &%s, value);", place.target)
    return lines:text()
  elseif type.borrows and type.kind ~= "struct" then
    lines:append(class.target and "  luam_check_unused(L, luam_call, luam_object);\n" or "")
    lines:add("luam_keep(L, luam_call, luam_object, %s, LUAM_KEY_OF(%s));", kept, place.target)
  end
  return lines:text() .. fields.assign(unit, type, place, "value")
end

---@param unit lc.Unit
---@param member lc.Member
---@return string statements
local function set_property(unit, member)
  local fn = assert(member.setter)
  local wrapper = wrappers.new(unit, fn)
  arguments.read_argument(wrapper, fn.parameters[#fn.parameters], "luam_path")
  if member.class then
    wrapper.lines:append(check_this(unit, member.class, "luam_object"))
  end
  lifetimes.keep(wrapper, fn.this and 1)
  lifetimes.begin_call(wrapper)
  promises.begin_call(wrapper)
  wrappers.call(wrapper)
  promises.end_call(wrapper)
  lifetimes.end_call(wrapper)
  return wrapper.lines:text()
end

---@param unit lc.Unit
---@param member lc.Member
---@return string statements
local function set_handler(unit, member)
  local class, type, lines = assert(member.class), member.type, text.new_lines()
  local optional = types.derive(type, { is_optional = true })
  lines:add("luam_Callback *value = %s;", unit:check(optional, "luam_value", "luam_path"))
  lines:append(check_this(unit, class, "luam_object"))
  lines:add(
    "luam_Callback *context = luam_set_handler(L, luam_call, luam_object, value, %s);",
    relays.identity(type)
  )
  lines:append(lifetimes.set_context(unit, class, "this", "context"))
  lines:add(
    "luam_handler_body_%s(L, this, %s);",
    unit.names.stems[member],
    unit:pass(optional, "value")
  )
  return lines:text()
end

---@param unit lc.Unit
---@param member lc.Member
---@return string head of the block that gives C a handler's relay
local function handler_head(unit, member)
  unit:need(member.type.declaration)
  local this = types.declare(objects.this_type(assert(member.class)), "this")
  local format = "%sstatic void luam_handler_body_%s(lua_State *L, %s, luam_Relay_%s *%s) "
  return format:format(
    text.at(member.token),
    unit.names.stems[member],
    this,
    member.type.declaration.name,
    member.name
  )
end

---@param unit lc.Unit
---@param member lc.Member
---@return string definitions
local function write_accessors(unit, member)
  local stem, blocks = unit.names.stems[member], {}
  local get, set
  if member.kind == "property" then
    set = member.setter and set_property(unit, member)
  elseif member.kind == "handler" then
    get = ("  luam_push_handler(L, luam_call, 1, %s);\n"):format(relays.identity(member.type))
    set = set_handler(unit, member)
  elseif member.type.kind == "buffer" then
    get, set =
      sequences.accessors(unit, member, blocks, check_this(unit, member.class, "luam_object"))
  else
    get, set = get_field(unit, member, blocks), member.is_writable and set_field(unit, member)
  end
  if get then
    local statements = check_this(unit, member.class, "1") .. get
    blocks[#blocks + 1] =
      templates.getter({ name = "luam_getter_" .. stem, statements = statements })
  end
  if set and has_setter(member) then
    blocks[#blocks + 1] = templates.setter({ name = "luam_setter_" .. stem, statements = set })
  end
  blocks[#blocks + 1] = unit.luajit and unit.luajit:write_member(member)
  return text.under(unit.names.markers[member], text.paragraphs(blocks))
end

---@param unit lc.Unit
---@param member lc.Member
---@return string line
local function entry(unit, member)
  local stem, name = unit.names.stems[member], member.name
  local subject = ("value for field '%s' of %s"):format(name, member.scope.name)
  local setter = has_setter(member) and "luam_setter_" .. stem or "NULL"
  local is_field = member.kind == "field" and 1 or 0
  local format = '  {"%s", "%s", luam_getter_%s, %s, %d, %d},\n'
  local line = format:format(name, subject, stem, setter, is_field, is_simple(member) and 1 or 0)
  return text.under(unit.names.markers[member], line)
end

---@param unit lc.Unit
---@param scope lc.Scope
---@param all lc.Member[] with those that it inherits
---@return string definitions of its own members' accessors, and of the list of all
local function write(unit, scope, all)
  local blocks, entries = {}, {}
  for index, member in ipairs(scope.members) do
    blocks[index] = write_accessors(unit, member)
  end
  for index, member in ipairs(all) do
    entries[index] = entry(unit, member)
  end
  local list =
    { name = "luam_members_" .. unit.names.stems[scope], entries = table.concat(entries) }
  blocks[#blocks + 1] = templates.member_list(list)
  return text.paragraphs(blocks)
end

return { handler_head = handler_head, write = write }

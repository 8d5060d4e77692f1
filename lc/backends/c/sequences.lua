-- Fields that are arrays, or pointers with a length.
--
-- Bytes are a string in Lua, and other elements a view. A pointer that is marked `keep` or `out` is
-- one that Lua assigns: the object then keeps the data, and sets the length to match.

local buffers = require("lc.backends.c.buffers")
local classes = require("lc.model.classes")
local objects = require("lc.backends.c.objects")
local templates = require("templates.lc.class")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---@param member lc.Member
---@return string declaration
local function this_of(member)
  return types.declare(objects.this_type(assert(member.class)), "this")
end

---@param member lc.Member
---@param unit lc.Unit
---@return string name of the function that counts its elements
local function counter_name(unit, member)
  return "luam_count_" .. unit.names.stems[member]
end

---@param unit lc.Unit
---@param member lc.Member
---@return string
local function locator_name(unit, member)
  return "luam_locate_" .. unit.names.stems[member]
end

---A length that is out of range counts as none, and one beyond the array as the whole of it.
---@param member lc.Member
---@return string expression
local function count_of(member)
  local field, declared = "this->" .. member.c_name, assert(member.declared)
  local capacity = declared.size and ("sizeof %s / sizeof *%s"):format(field, field)
  if not member.length then
    return assert(capacity)
  end
  local length = buffers.compute(member.length)
  if member.offset then
    length = ("luam_rest(%s, %s)"):format(length, buffers.compute(member.offset))
  end
  local count = ("luam_clamp(%s, %s)"):format(length, capacity or "(size_t)-1")
  return declared.is_array and count or ("%s ? %s : 0"):format(field, count)
end

---Defines the function that finds a field, or one of its elements, in a struct.
---@param unit lc.Unit
---@param member lc.Member
---@param definitions string[]
---@return string name
local function locator(unit, member, definitions)
  local name, type, field = locator_name(unit, member), member.type, "this->" .. member.c_name
  local values = { name = name, this = this_of(member), at = text.at(member.token) }
  if type.kind ~= "buffer" then
    values.pointer, values.address, values.result =
      unit:declare(type, "*first"), "&" .. field, "first"
  else
    local is_void = type.spelling == "void"
    local offset = member.offset and ("(%s) + "):format(member.offset.text) or ""
    local element = ("%sfirst + %sposition"):format(is_void and "(const char *)" or "", offset)
    values.pointer = unit:declare(types.derive(type, { is_const = true }), "first")
    values.address = field
    values.result = ("position < %s(object) ? (void *)(size_t)(%s) : NULL"):format(
      counter_name(unit, member),
      element
    )
    local count = {
      name = counter_name(unit, member),
      this = values.this,
      at = values.at,
      count = count_of(member),
    }
    table.insert(definitions, templates.count(count))
  end
  table.insert(definitions, templates.locate(values))
  return name
end

---@param unit lc.Unit
---@param member lc.Member
---@param definitions string[]
---@return string name of its `luam_Elements`
local function define_elements(unit, member, definitions)
  local stem, element = unit.names.stems[member], assert(member.type.element)
  local locate, pointer = locator(unit, member, definitions), unit:declare(element, "*")
  local push = unit:push(element, ("(*(%s)%s(object, position))"):format(pointer, locate))
  if member.sharing == "view" then
    push = ("luam_push_view(L, luam_call, 1, %s_view, %s, position)"):format(
      objects.descriptor(element.class),
      locate
    )
    push = classes.can_move(member) and push .. "->can_move = 1" or push
  elseif element.kind == "struct" then
    -- Making the object may run a finalizer, which may move the array.
    push = ("%s = *(%s)%s(object, position);\n  %s"):format(
      unit:declare(element, "value"),
      pointer,
      locate,
      unit:push(element, "value")
    )
  end
  local get, set, read = "luam_element_getter_" .. stem, "NULL", "NULL"
  table.insert(definitions, templates.get_element({ name = get, push = push }))
  if
    member.is_writable
    and not member.type.is_const
    and not (element.class and element.class.has_life)
  then
    set, read = "luam_element_setter_" .. stem, "luam_element_reader_" .. stem
    local values =
      { name = set, value = unit:declare(element, "value"), pointer = pointer, locate = locate }
    values.check, values.count = unit:check(element, "index", "path"), counter_name(unit, member)
    values.read = read
    table.insert(definitions, templates.set_element(values))
  end
  local size = buffers.element_size(unit, member.type)
  local functions = table.concat({ counter_name(unit, member), get, set, read, locate }, ", ")
  local format = "static const luam_Elements luam_elements_%s = {\n  %s, %s\n};\n"
  table.insert(definitions, format:format(stem, functions, size))
  return "luam_elements_" .. stem
end

---Gives the length `count`, if it is a member that can hold that. Any other length must be it
---already.
---@param lines lc.Lines
---@param member lc.Member
---@return string? statement that sets it
local function check_length(lines, member)
  local length = assert(member.length)
  if not length.text:find("^this%->[%w_.]+$") then
    local format =
      "if (data) luam_check_count(L, luam_value, luam_path, count, luam_clamp(%s, (size_t)-1));"
    lines:add_at(length.token, format, buffers.compute(length))
    return nil
  end
  lines:add_at(
    length.token,
    "const unsigned long long before = (unsigned long long)%s;",
    length.text
  )
  lines:add("%s = count;", length.text)
  lines:add("const int fits = LUAM_SAME_INTEGER(%s, count);", length.text)
  lines:add("%s = before;", length.text)
  lines:add("if (!fits)")
  lines:add('  luam_refuse(L, luam_value, luam_path, "length out of range");')
  return length.text .. " = count;"
end

---@param unit lc.Unit
---@param member lc.Member
---@param check_this string
---@return string statements
local function set_pointer(unit, member, check_this)
  local type, lines, field = member.type, text.new_lines(), "this->" .. member.c_name
  local size, whole = buffers.element_size(unit, type), buffers.with_length(type)
  lines:add("const int is_nil = lua_isnil(L, luam_value);")
  if member.storage == "out" then
    lines:add(
      "const size_t count = is_nil ? 0 : %s;",
      "(size_t)luam_check_unsigned(L, luam_value, luam_path, PTRDIFF_MAX)"
    )
    lines:add("void *data = is_nil ? NULL : luam_push_lasting_copy(L, NULL, count, %s);", size)
  else
    local check = unit:check(types.derive(whole, { is_optional = true }), "luam_value", "luam_path")
    lines:add("const %s = %s;", unit:declare(whole, "given"), check)
    lines:add("const size_t count = given.len;")
    local copy = ("is_nil ? NULL : luam_push_lasting_copy(L, given.ptr, count, %s)"):format(size)
    lines:add(
      "void *data = %s;",
      type.is_const and not type.element and "(void *)(size_t)given.ptr" or copy
    )
  end
  local is_string = member.storage == "keep" and type.is_const and not type.element
  lines:add("const int kept = is_nil || %d ? luam_value : lua_gettop(L);", is_string and 1 or 0)
  lines:append(check_this)
  lines:add("luam_check_unused(L, luam_call, luam_object);")
  local set_length = check_length(lines, member)
  lines:add("luam_keep(L, luam_call, luam_object, kept, LUAM_KEY_OF(%s));", field)
  lines:add("%s = data;", field)
  lines:append(set_length and "  " .. set_length .. "\n" or "")
  if member.offset then
    lines:add_at(member.offset.token, "%s = 0;", member.offset.text)
  end
  return lines:text()
end

---@param unit lc.Unit
---@param member lc.Member
---@return string statements that push what C has written so far
local function get_written(unit, member)
  local lines, field, size =
    text.new_lines(), "this->" .. member.c_name, buffers.element_size(unit, member.type)
  local offset = member.offset and (" + (size_t)(%s) * %s"):format(member.offset.text, size) or ""
  lines:add("size_t count;")
  lines:add("luam_push_kept(L, luam_call, 1, &%s);", field)
  lines:add_at(
    member.token,
    "const void *data = luam_written(L, (const char *)%s%s, %s, &count);",
    field,
    offset,
    size
  )
  lines:add("%s;", buffers.push(unit, member.type, "data", "count"))
  return lines:text()
end

---@param unit lc.Unit
---@param member lc.Member
---@param definitions string[]
---@param check_this string
---@return string get
---@return string? set
local function byte_accessors(unit, member, definitions, check_this)
  local locate, count = locator(unit, member, definitions), counter_name(unit, member)
  local get, set = text.new_lines(), text.new_lines()
  get:add("const size_t count = %s(this);", count)
  get:add('const void *data = count > 0 ? %s(this, 0) : "";', locate)
  if member.class.has_life then
    get:add("data = luam_copy_if_old(L, luam_call, data, count, 1);")
  end
  local is_null = member.declared.is_array and ""
    or ("this->%s ? data : NULL"):format(member.c_name)
  get:add("%s;", buffers.push(unit, member.type, is_null ~= "" and is_null or "data", "count"))
  set:append(check_this)
  set:add("const size_t count = %s(this);", count)
  set:add(
    "luam_fill(%s(this, 0), count, luam_check_short_bytes(L, luam_value, luam_path, count));",
    locate
  )
  return get:text(), set:text()
end

---@param unit lc.Unit
---@param member lc.Member
---@param definitions string[] receives what the statements need
---@param check_this string the statement by which a setter declares `this`
---@return string get statements
---@return string? set
local function accessors(unit, member, definitions, check_this)
  local get, set
  if member.storage == "out" then
    get = get_written(unit, member)
  elseif member.type.element then
    local elements = define_elements(unit, member, definitions)
    get = ("  luam_push_array_view(L, luam_call, 1, &%s);\n"):format(elements)
    set = check_this
      .. ("  luam_assign_array(L, luam_call, luam_object, luam_value, luam_path, &%s);\n"):format(
        elements
      )
  else
    get, set = byte_accessors(unit, member, definitions, check_this)
  end
  if member.storage then
    set = set_pointer(unit, member, check_this)
  end
  return get, member.is_writable and set or nil
end

return { locator_name = locator_name, locator = locator, accessors = accessors }

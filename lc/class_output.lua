-- Writes what depends on the whole of a class and its relatives: its description and registration.

local code = require("lc.code")
local reader = require("lc.reader")
local registration = require("lc.registration")
local templates = require("templates.lc.class")

-- No function has so many upvalues, so the quick check of such a class falls back on the slow one.
local NO_UPVALUE = 255
local COMPARISONS = { "__eq", "__lt", "__le" }

---@param class? lc.Class
---@param test fun(class: lc.Class): any
---@return any found the first result that holds, from the class to its last base
local function inherited(class, test)
  while class and not test(class) do
    class = class.base
  end
  return class and test(class)
end

---@param class? lc.Class
---@param name string
---@return lc.Function[]? group
local function method(class, name)
  return inherited(class, function(ancestor)
    return ancestor.groups[name]
  end)
end

---@param class lc.Class
---@return boolean
local function has_destructor(class)
  return inherited(class, function(ancestor)
    return ancestor.destructors[1]
  end) ~= nil
end

---@param class lc.Class
local function check_names(class)
  local reserved = has_destructor(class) and { "close", "__close", "__gc" }
  for _, name in ipairs(reserved or class.has_life and { "__gc" } or {}) do
    local group = method(class, name)
    if group then
      local hint = "move this code into a destructor { ... }, or rename it"
      reader.fail(group[1].token, "lc provides '%s' for class %s; %s", name, class.name, hint)
    end
  end
  for _, member in ipairs(class.members) do
    local group = class.groups[member.name]
    if group then
      reader.fail(
        group[1].token,
        "class %s already has a '%s'; rename one",
        class.name,
        member.name
      )
    end
  end
end

---LuaMacro's sources cast `lua_touserdata`, so a classic struct moves only where it would crash.
---@param class lc.Class
---@return string
local function alignment(class)
  local is_modern = class.is_modern
  for _, group in ipairs(class.groups) do
    is_modern = is_modern or group[1].result
  end
  return is_modern and "LUAM_ALIGNMENT(" .. class.name .. ")" or templates.classic_alignment(class)
end

---@param class lc.Class
---@return string lines the optional fields of its description
local function optional_fields(class)
  local is_findable = inherited(class, function(ancestor)
    return ancestor.is_findable or ancestor.is_pushed and class.has_life
  end)
  local lines = (class.base and "  .base = &luam_class_" .. class.base.name .. ",\n" or "")
    .. (is_findable and "  .is_findable = 1,\n" or "")
    .. (class.has_life and "  .has_life = 1,\n" or "")
  for _, destructor in ipairs(class.destructors) do
    local condition = destructor.condition
    lines = lines .. code.under(condition, "  .destroy = luam_destroy_" .. class.name .. ",\n")
  end
  return lines
end

---@param class lc.Class
---@return string
local function description(class)
  return templates.describe({
    name = class.name,
    alignment = alignment(class),
    upvalue = class.upvalue or NO_UPVALUE,
    more = optional_fields(class),
  })
end

---@param class lc.Class
---@return string text of what C code may call
local function offered(class)
  local holds = class.can_be_closed
  return templates.argument({
    name = class.name,
    head = templates.argument_head(class),
    hold = code.flag(holds),
    no_hold = code.flag(not holds),
  }) .. (class.constructors[1] and "" or "\n" .. templates.no_constructor(class))
end

---Its base's members that it has no method in place of, then its own.
---@param class lc.Class
---@return lc.Member[]
local function all_members(class)
  local members = {}
  for _, member in ipairs(class.base and all_members(class.base) or {}) do
    members[#members + 1] = not class.groups[member.name] and member or nil
  end
  return table.move(class.members, 1, #class.members, #members + 1, members)
end

---@param class lc.Class
---@return string definition
---@return string statement
local function register_members(class)
  local entries = {}
  for index, member in ipairs(all_members(class)) do
    local getter, setter = member.getter, member.setter or "NULL"
    local line = '  {"%s", %s, %s, %d},\n'
    line = line:format(member.name, getter.c_name, setter, getter.guard and 1 or 0)
    entries[index] = code.under(member.condition, line)
  end
  if not (entries[1] or method(class, "__index")) then
    return "", ""
  end
  local list = { name = "luam_members_" .. class.name, entries = table.concat(entries) }
  return templates.member_list(list) .. "\n", "  lc_set_members(L, " .. list.name .. ");\n"
end

---@param class lc.Class
---@return string statements that set what is not among its own or its base's methods
local function special_methods(class)
  local lines, name = "", class.name
  local set = '  lc_set_class_function(L, "%s", %s, &luam_class_' .. name .. ");\n"
  for _, comparison in ipairs(COMPARISONS) do
    if not class.groups[comparison] and method(class.base, comparison) then
      lines = lines
        .. ('  lc_inherit(L, &luam_class_%s, "%s");\n'):format(class.base.name, comparison)
    end
  end
  if has_destructor(class) then
    lines = lines .. set:format("close", "lc_close") .. set:format("__close", "lc_close")
  end
  return class.has_life and lines .. set:format("__gc", "lc_finalize") or lines
end

---@param file lc.File
---@param class lc.Class whose bases are finished
local function finish(file, class)
  check_names(class)
  local definitions, statements =
    registration.register(file, class.groups, "luam_of_" .. class.name)
  class.statements = (class.base and class.base.statements or "") .. statements
  local member_list, set_members = register_members(class)
  class.home.texts[1] = code.need(file, templates.declare_description(class) .. offered(class))
  local text = templates.register({
    name = class.name,
    definitions = description(class) .. "\n" .. definitions .. member_list,
    statements = class.statements .. special_methods(class) .. set_members,
  })
  file.get:patch(class.closing, code.need(file, text))
end

return { finish = finish }

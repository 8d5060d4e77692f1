-- The end of a module: the lists of its functions, the registration of its classes, and its opener.

local classes = require("lc.model.classes")
local files = require("lc.model.file")
local members = require("lc.backends.c.members")
local objects = require("lc.backends.c.objects")
local offers = require("lc.backends.c.offers")
local overloads = require("lc.backends.c.overloads")
local promises = require("lc.backends.c.promises")
local sharing = require("lc.backends.c.sharing")
local templates = require("templates.lc.module")
local class_templates = require("templates.lc.class")
local text = require("lc.backends.c.text")

local COMPARISONS = { "__eq", "__lt", "__le" }

---The C function that Lua calls for one name.
---@class lc.Target
---@field group lc.Group
---@field c_name string
---@field uses_call boolean
---@field markers? string[] one of which must be defined; nil if it is always there

---@param target lc.Target
---@param lines string
---@return string lines compiled only if the target is
local function under_target(target, lines)
  local markers = target.markers
  if not markers or not markers[2] then
    return text.under(markers and markers[1], lines)
  end
  return "#if defined(" .. table.concat(markers, ") || defined(") .. ")\n" .. lines .. "#endif\n"
end

---@param unit lc.Unit
---@param scope lc.Scope
---@param group lc.Group
---@param blocks string[] receives its dispatcher, if it needs one
---@return lc.Target
local function target_of(unit, scope, group, blocks)
  local target =
    { group = group, c_name = unit.names:wrapper(group.functions[1]), uses_call = false }
  local markers, seen = {}, {}
  for _, fn in ipairs(group.functions) do
    local marker = unit.names.markers[fn]
    target.uses_call, seen[marker or "none"] =
      target.uses_call or fn.uses_call == true, seen[marker or "none"] or #markers + 1
    markers[seen[marker or "none"]] = marker or "none"
  end
  target.markers = not seen.none and markers or nil
  if overloads.needs_dispatcher(unit, group) then
    target.c_name = ("luam_choose_%s_%s"):format(unit.names.stems[scope], group.name)
    table.insert(
      blocks,
      under_target(target, overloads.write_dispatcher(unit, group, target.c_name, target.uses_call))
    )
  end
  return target
end

---@param unit lc.Unit
---@param targets lc.Target[]
---@param name string of the list
---@param blocks string[] receives it, or two if some of the functions need no call
---@return string statements that set the functions in the table on top
local function list_functions(unit, targets, name, blocks)
  local with_call, inert, plain, statements = {}, {}, {}, ""
  for _, target in ipairs(targets) do
    local line = ('  {"%s", %s},\n'):format(target.group.name, target.c_name)
    local functions = target.group.functions
    local is_inert = unit.file.features.calls and functions[1].is_inert and not functions[2]
    local list = not target.uses_call and plain or is_inert and inert or with_call
    table.insert(list, under_target(target, line))
  end
  if plain[1] then
    local list = { type = "luaL_Reg", name = "luam_plain_" .. name, entries = table.concat(plain) }
    table.insert(blocks, templates.function_list(list))
    statements = ("  luam_set_plain_functions(L, %s);\n"):format(list.name)
  end
  if inert[1] then
    local list =
      { type = "luam_Entry", name = "luam_inert_" .. name, entries = table.concat(inert) }
    table.insert(blocks, templates.function_list(list))
    statements = statements .. ("  luam_set_inert_functions(L, %s);\n"):format(list.name)
  end
  if with_call[1] then
    local list = { type = "luam_Entry", name = "luam_" .. name, entries = table.concat(with_call) }
    table.insert(blocks, templates.function_list(list))
    statements = statements .. ("  luam_set_functions(L, %s);\n"):format(list.name)
  end
  return statements .. (unit.luajit and unit.luajit:set_functions(targets, name, blocks) or "")
end

---@param lines lc.Lines receives the statements that give its metatable fields and properties
---@param class lc.Class
---@param is_view boolean
---@return boolean has_own_index whether they give it a new `__index` and `__newindex` in C
local function add_members(lines, class, is_view)
  local descriptor = objects.descriptor(class)
  local has_own = classes.all_members(class)[1] or classes.method(class, "__index")
  local has_foreign_base = classes.inherited(class, function(ancestor)
    return ancestor.origin
  end)
  if is_view and (class.is_open or has_foreign_base) then
    lines:add('luam_inherit(L, %s, "__index");', descriptor)
    lines:add('luam_inherit(L, %s, "__newindex");', descriptor)
    return false
  elseif class.is_open then
    lines:add("luam_make_extensible(L, %s);", descriptor)
  elseif has_foreign_base or has_own and class.export and not is_view then
    lines:add("luam_push_class_members(L, %s);", descriptor)
    lines:add("luam_use_members(L);")
  elseif has_own then
    lines:add("luam_set_members(L, (const luam_Member *)luam_class_%s.members);", class.name)
  else
    return false
  end
  return true
end

---@param unit lc.Unit
---@param class lc.Class
---@param is_view boolean
---@param blocks string[] receives what the statements need
---@return string statements that set what is not among its own or its base's methods
local function special_methods(unit, class, is_view, blocks)
  local lines, descriptor = text.new_lines(), objects.descriptor(class)
  local set, parent =
    'luam_set_class_function(L, "%s", %s, ' .. descriptor .. ");", is_view and class or class.base
  for _, comparison in ipairs(COMPARISONS) do
    if
      parent
      and classes.method(parent, comparison)
      and (is_view or not classes.own_group(class, comparison))
    then
      lines:add('luam_inherit(L, %s, "%s");', objects.descriptor(parent), comparison)
    end
  end
  local shown = classes.method(class, "__tostring")
  if not shown or class.has_life or shown.functions[1].condition then
    lines:add(set, "__tostring", "luam_show_object")
  end
  if classes.hooks_of(class, "destructor") then
    lines:append(
      classes.method(class, "close") and "" or "  " .. set:format("close", "luam_close") .. "\n"
    )
    lines:add(set, "__close", "luam_close")
  end
  if class.has_life and not is_view then
    lines:add(set, "__gc", "luam_finalize")
  end
  if add_members(lines, class, is_view) and unit.luajit then
    lines:append(unit.luajit:set_members(class, classes.all_members(class), blocks))
  end
  lines:append(class.has_life and not is_view and "  luam_hide_metatable(L);\n" or "")
  return lines:text()
end

---@param unit lc.Unit
---@param class lc.Class
---@return string statements
local function inherited_methods(unit, class)
  local statements = ""
  local parent = class.base
  -- Those of an open class must be the very same functions, and another module's have no name here.
  if parent and (parent.is_open or parent.origin) then
    local descriptor = objects.descriptor(parent)
    local shown = classes.method((parent.origin or parent) --[[@as lc.Class]], "__tostring")
    local inherit = ('  luam_inherit(L, %s, "__tostring");\n'):format(descriptor)
    return ("  luam_inherit_methods(L, %s);\n"):format(descriptor) .. (shown and inherit or "")
  end
  for _, base in ipairs(classes.bases_of(class)) do
    statements = statements .. text.under(unit.names.markers[base], unit.methods[base] or "")
  end
  return statements
end

---@param unit lc.Unit
---@param class lc.Class
---@return string definitions
---@return string statements that fill its table, which is on top
local function register_class(unit, class)
  local blocks, targets, static, stem = {}, {}, {}, unit.names.stems[class]
  for index, group in ipairs(class.groups) do
    targets[index] = target_of(unit, class, group, blocks)
    static[#static + 1] = class.has_table
        and not class.is_open
        and group.is_static
        and targets[index]
      or nil
  end
  local methods = inherited_methods(unit, class)
    .. list_functions(unit, targets, "methods_" .. stem, blocks)
  local functions = list_functions(unit, static, "functions_of_" .. stem, blocks)
  local values = { name = stem, descriptor = "luam_class_" .. class.name }
  values.statements, unit.methods[class] =
    methods .. special_methods(unit, class, false, blocks), methods
  blocks[#blocks + 1] = class_templates.register(values)
  if class.is_viewed then
    values.name, values.descriptor = stem .. "_view", values.descriptor .. "_view"
    values.statements = methods .. special_methods(unit, class, true, blocks)
    blocks[#blocks + 1] = class_templates.register(values)
  end
  return text.under(unit.names.markers[class], text.paragraphs(blocks)), functions
end

---@param class lc.Class
---@param functions string statements that fill its table
---@param constructor? lc.Target
---@return string statements
local function add_table(class, functions, constructor)
  local callable = ""
  if constructor then
    local call = ("  luam_make_callable(L, %s);\n"):format(constructor.c_name)
    callable = under_target(constructor, call)
  end
  local existing = ("luam_push_class_table(L, %s)"):format(objects.descriptor(class))
  return ('  %s;\n%s%s  lua_setfield(L, -2, "%s");\n'):format(
    class.is_open and existing or "lua_newtable(L)",
    functions,
    callable,
    class.name
  )
end

---@param unit lc.Unit
---@param step lc.Step
---@return string statement
local function run_step(unit, step)
  local stem = unit.names.stems[step]
  if step.kind == "constants" then
    return ("  luam_constants_%s(L);\n"):format(stem)
  elseif step.kind == "initial" then
    return ("  luam_run_initial(L, %s);\n"):format(step.name)
  end
  return ("  luam_run_lua(L, luam_lua_%s, %s, %d);\n"):format(
    stem,
    text.literal("@" .. step.source),
    step.line
  )
end

---Classes of earlier modules in the file count too: this module's functions can make them.
---@param unit lc.Unit
---@return string statements
local function register_all(unit)
  local lines = { unit.file.features.arrays and "  luam_define_array(L);\n" or "" }
  lines[2] = promises.open_module(unit.file)
  for _, class in ipairs(unit.file.classes) do
    if unit.methods[class] then
      local call = "  luam_register_" .. unit.names.stems[class]
      local calls = call .. "(L);\n" .. (class.is_viewed and call .. "_view(L);\n" or "")
      lines[#lines + 1] = text.under(unit.names.markers[class], calls)
    end
    if unit.luajit and (unit.methods[class] or class.origin) then
      lines[#lines + 1] =
        text.under(text.marker_of(class) or unit.names.markers[class], unit.luajit:add_class(class))
    end
  end
  return table.concat(lines)
end

---@param unit lc.Unit
---@param module lc.Module
---@param blocks string[] receives what the statements need
---@return string statements that make all the classes that the module needs
local function prepare(unit, module, blocks)
  local name, statements = offers.preparer(unit, module), register_all(unit)
  if not name then
    return statements
  elseif unit.file.features.sharing then
    statements = sharing.write_meeting(unit, module, statements, blocks)
  end
  blocks[#blocks + 1] = templates.preparer({ name = name, statements = statements })
  return ("  %s(L);\n"):format(name)
end

---@param unit lc.Unit
---@param module lc.Module
---@return string
local function write(unit, module)
  local blocks, targets, by_name, tables = {}, {}, {}, {}
  local stem, name = unit.names.stems[module], files.flat_name(module)
  for index, group in ipairs(module.groups) do
    targets[index] = target_of(unit, module, group, blocks)
    by_name[group.name] = targets[index]
  end
  for _, class in ipairs(module.classes) do
    local definitions, functions = register_class(unit, class)
    local statements = class.has_table and add_table(class, functions, by_name[class.name]) or ""
    blocks[#blocks + 1], tables[#tables + 1] =
      definitions, text.under(unit.names.markers[class], statements)
  end
  local lines = {
    prepare(unit, module, blocks),
    "  lua_newtable(L);\n",
    list_functions(unit, targets, "functions_" .. stem, blocks),
  }
  lines[#lines + 1] = table.concat(tables)
  if module.members[1] then
    blocks[#blocks + 1] = members.write(unit, module, module.members)
    lines[#lines + 1] = ("  luam_set_properties(L, luam_members_%s);\n"):format(stem)
    lines[#lines + 1] = unit.luajit and unit.luajit:set_properties(module, blocks)
  end
  if not module.is_local then
    lines[#lines + 1] = ('  lua_pushvalue(L, -1);\n  lua_setglobal(L, "%s");\n'):format(name)
  end
  for _, step in ipairs(module.steps) do
    lines[#lines + 1] = text.under(unit.names.markers[step], run_step(unit, step))
  end
  blocks[#blocks + 1] = templates.opener({ name = name, statements = table.concat(lines) })
  return text.paragraphs(blocks)
end

return { write = write }

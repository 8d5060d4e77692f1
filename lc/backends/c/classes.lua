-- The C of a class or a handle: its struct, its description, and what it offers to the user's C.

local classes = require("lc.model.classes")
local lifetimes = require("lc.backends.c.lifetimes")
local members = require("lc.backends.c.members")
local objects = require("lc.backends.c.objects")
local offers = require("lc.backends.c.offers")
local templates = require("templates.lc.class")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---Each name has a place among the module's kinds, which the branches of an `#if` share.
---@param file lc.File
---@return table<string, integer> indices by the name of a description
---@return integer count
local function number_kinds(file)
  local indices, count = {}, 0
  for _, class in ipairs(file.classes) do
    for _, name in ipairs({ class.name, class.is_viewed and class.name .. "_view" or nil }) do
      if not indices[name] then
        indices[name], count = count, count + 1
      end
    end
  end
  return indices, math.max(file.features.arrays and count + 1 or count, 1)
end

---@param class lc.Class
---@return boolean whether its name can be a typedef from the head on
local function is_declared_ahead(class)
  local outer = class.module.condition
  return classes.is_plain(class)
    and (not class.condition or outer ~= nil and outer.key == class.condition.key)
end

---@param class lc.Class
---@return string
local function typedef(class)
  return ("typedef struct luam_object_%s %s;\n"):format(class.name, class.name)
end

---Lets each class be used above its form.
---@param file lc.File
---@return string lines for the head
local function declare_all(file)
  local lines, seen = {}, {}
  for _, class in ipairs(file.classes) do
    local name = class.name
    if not seen[name] then
      seen[name] = true
      if not class.origin and (is_declared_ahead(class) or class.is_used_early) then
        local own = class.export and text.once("LUAM_HAS_" .. name, typedef(class))
          or typedef(class)
        lines[#lines + 1] = own .. text.linkage(class) .. offers.heads_of(class)[1] .. ";\n"
      end
      for _, head in ipairs(class.origin and {} or offers.heads_of(class)) do
        local is_mentioned = file.mentions[head:match("^void ([%w_]+)%(")]
        lines[#lines + 1] = is_mentioned and text.linkage(class) .. head .. ";\n" or nil
      end
      lines[#lines + 1] = ("LUAM_SUPPORT const luam_Class luam_class_%s%s;\n"):format(
        name,
        class.is_viewed and ", luam_class_" .. name .. "_view" or ""
      )
    end
  end
  return table.concat(lines)
end

---@param unit lc.Unit
---@param class lc.Class
---@return string
local function struct_head(unit, class)
  if class.export then
    return unit.names:define_marker(class)
  end
  local at = text.at(class.token)
  local is_early = is_declared_ahead(class.variants[1] --[[@as lc.Class]])
    or (class.variants[1] --[[@as lc.Class]]).is_used_early
  local base = class.base and " " .. class.base.name .. " base;" or ""
  return unit.names:define_marker(class)
    .. (is_early and "" or at .. typedef(class))
    .. ("%sstruct luam_object_%s {%s"):format(at, class.name, base)
end

---@param unit lc.Unit
---@param shown lc.Fields
---@return string declaration of some fields that Lua can see
local function declare_fields(unit, shown)
  local declaration, first = shown.text, shown.members[1]
  local element = first.type.element or first.type
  local base = first.declared.spelling.base
  unit:c_type(first.type)
  if first.declared.argument then
    declaration = declaration:gsub(base .. " ?%b()", unit:c_type(first.type), 1)
  elseif element.class and element.class.target and base == element.class.name then
    declaration =
      declaration:gsub("%f[%w_]" .. base .. "%f[^%w_]", objects.c_name(element.class), 1)
  end
  return declaration .. ";"
end

---@param unit lc.Unit
---@param shown lc.Fields
---@return string
local function write_fields(unit, shown)
  local markers, class = "", assert(shown.members[1].class)
  for _, member in ipairs(shown.members) do
    markers = markers .. unit.names:define_marker(member)
  end
  if class.export or not classes.is_plain(class) then
    return markers
  end
  return markers .. text.at(shown.token) .. "  " .. declare_fields(unit, shown)
end

---@param class lc.Class a plain one
---@return string lines that end its struct
local function struct_end(class)
  return ((class.has_fields or class.base) and "" or "  char luam_empty;\n") .. "};\n"
end

---@param unit lc.Unit
---@param class lc.Class a plain one that is exported
---@return string definition of its struct, for a header
local function whole_struct(unit, class)
  local texts, lines = { class.base and class.base.name .. " base;\n" or "" }, text.new_lines()
  for index, item in ipairs(assert(class.struct)) do
    texts[index + 1] = item.members and declare_fields(unit, item --[[@as lc.Fields]]) or item.text
  end
  for line in table.concat(texts):gmatch("%S[^\n]*") do
    lines:append((line:find("^#") and "" or "  ") .. line .. "\n")
  end
  return ("struct luam_object_%s {\n%s%s"):format(class.name, lines:text(), struct_end(class))
end

---What follows the struct of a plain class, or stands for the head of any other.
---@param unit lc.Unit
---@param class lc.Class
---@return string
local function define(unit, class)
  if class.target then
    return unit.names:define_marker(class) .. offers.write(unit, class)
  end
  return (class.export and "" or struct_end(class) .. "\n") .. offers.write(unit, class)
end

---@param unit lc.Unit
---@param hook lc.Hook
---@return string
local function hook_head(unit, hook)
  local this, stem = types.declare(objects.this_type(hook.class), "this"), unit.names.stems[hook]
  local parameters = hook.name == "retain" and this or "lua_State *L, " .. this
  if hook.parameter then
    parameters = parameters .. ", void *" .. hook.parameter
  end
  local head = ("%sLUAM_SUPPORT void luam_%s_%s(%s) "):format(
    text.at(hook.token),
    hook.name,
    stem,
    parameters
  )
  return unit.names:define_marker(hook) .. head
end

---A description has pointers to functions that take any object.
---@param unit lc.Unit
---@param class lc.Class
---@param blocks string[] receives those functions
---@return string fields
local function describe_hooks(unit, class, blocks)
  local lines, this = "", types.declare(objects.this_type(class), "this")
  for _, hook in ipairs(class.hooks.destructor) do
    local stem, marker = unit.names.stems[hook], unit.names.markers[hook]
    local before = lifetimes.before_code(unit, classes.hooks_of(class, "before") or {})
    local values = { stem = stem, this = this, before = before }
    blocks[#blocks + 1] = text.under(marker, templates.destroyer(values))
    lines = lines .. text.under(marker, ("  .destroy = luam_destroyer_%s,\n"):format(stem))
  end
  for _, hook in ipairs(class.hooks.retain) do
    local stem, marker = unit.names.stems[hook], unit.names.markers[hook]
    local format = "static void luam_retainer_%s(void *object) {\n  luam_retain_%s(object);\n}\n"
    blocks[#blocks + 1] = text.under(marker, format:format(stem, stem))
    lines = lines .. text.under(marker, ("  .retain = luam_retainer_%s,\n"):format(stem))
  end
  return lines
end

---@param unit lc.Unit
---@param class lc.Class
---@return string
local function write_end(unit, class)
  local blocks, lines, all = {}, text.new_lines(), classes.all_members(class)
  local name, indices = class.name, unit.kind_indices
  local struct = class.kind == "handle" and "luam_Box" or objects.c_name(class)
  lines:add(".size = sizeof(%s),", struct)
  lines:add(".alignment = LUAM_ALIGNMENT(%s),", struct)
  lines:add(".index = %d,", indices[name])
  if not class.origin and (all[1] or classes.method(class, "__index")) then
    blocks[1] = members.write(unit, class, all)
    lines:add(".members = luam_members_%s,", unit.names.stems[class])
  end
  lines:append(class.base and "  .base = " .. objects.descriptor(class.base) .. ",\n" or "")
  lines:append(class.is_listed and "  .is_listed = 1,\n" or "")
  lines:append(class.kind == "handle" and "  .is_handle = 1,\n" or "")
  lines:append(
    class.has_life and "  .has_life = 1,\n  .settle = luam_settle_life,\n  .end = luam_end_life,\n"
      or ""
  )
  lines:append(class.has_life and class.can_keep and "  .can_keep = 1,\n" or "")
  lines:append(class.origin and "" or describe_hooks(unit, class, blocks))
  local values = { descriptor = "luam_class_" .. name, name = name, fields = lines:text() }
  values.full_name = class.module.name .. "." .. name
  blocks[#blocks + 1] = templates.description(values)
  if class.is_viewed then
    values.descriptor = values.descriptor .. "_view"
    values.fields = ("  .index = %d,\n  .base = %s,\n  .is_view = 1,\n"):format(
      indices[name .. "_view"],
      objects.descriptor(class)
    )
    blocks[#blocks + 1] = templates.description(values)
  end
  return text.paragraphs(blocks)
end

return {
  number_kinds = number_kinds,
  declare_all = declare_all,
  typedef = typedef,
  whole_struct = whole_struct,
  struct_head = struct_head,
  write_fields = write_fields,
  define = define,
  hook_head = hook_head,
  write_end = write_end,
}

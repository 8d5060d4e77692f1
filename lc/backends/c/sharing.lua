-- The C by which a module meets others at run time: see templates/lc/support/sharing.tmpl.

local classes = require("lc.backends.c.classes")
local files = require("lc.model.file")
local objects = require("lc.backends.c.objects")
local offers = require("lc.backends.c.offers")
local templates = require("templates.lc.module")
local text = require("lc.backends.c.text")

-- A member of one of these kinds may be a bit-field, which has no offset.
local MAY_BE_BITS = {}
for kind in ("integer boolean enum option flags typedef macro"):gmatch("%S+") do
  MAY_BE_BITS[kind] = true
end

---@param declaration lc.Declaration
---@return string expression that changes, as a rule, if the C type does
local function layout_of(declaration)
  if declaration.kind == "record" or declaration.kind == "variant" then
    return ("sizeof(%s)"):format(declaration.name)
  elseif declaration.kind ~= "class" then
    return "0"
  end
  local class = (declaration.origin or declaration) --[[@as lc.Class]]
  local c_name = objects.c_name(class)
  local terms = { ("sizeof(%s) * 64 + LUAM_ALIGNMENT(%s)"):format(c_name, c_name) }
  for position, member in ipairs(class.target and class.members or {}) do
    local is_certain = (member.condition or {}).key == (class.condition or {}).key
    if member.kind == "field" and is_certain and not MAY_BE_BITS[member.type.kind] then
      terms[#terms + 1] = ("offsetof(%s, %s) * %d"):format(c_name, member.c_name, 4099 * position)
    end
  end
  return table.concat(terms, " + ")
end

---Lua itself has openers of these names.
local STANDARD_MODULES = {}
for name in
  ("base coroutine table io os string utf8 math debug package bit bit32 jit ffi"):gmatch("%S+")
do
  STANDARD_MODULES[name] = true
end

---@param declaration lc.Declaration
---@return string? name of the opener that may be in the same program
local function opener_of(declaration)
  local name = files.flat_name(declaration.module)
  return declaration.origin and not STANDARD_MODULES[name] and "luaopen_" .. name or nil
end

---@param declaration lc.Declaration
---@return string lines
local function entries_of(declaration)
  local class = declaration --[[@as lc.Class]]
  local module = declaration.module
  local opener = opener_of(declaration)
  local format = ('  {"%s", "%%s", "%s", %%s, %%s, %s},\n'):format(
    module.name,
    declaration.export.digest,
    opener and "LUAM_OPENER(" .. opener .. ")" or "NULL"
  )
  local descriptor = class.hooks and objects.descriptor(class) or "NULL"
  local view = class.is_viewed and format:format(class.name .. " view", "0", descriptor .. "_view")
  return format:format(declaration.name, layout_of(declaration), descriptor) .. (view or "")
end

---@param unit lc.Unit
---@param module lc.Module
---@param statements string that make its own classes
---@param blocks string[] receives the list of the types that it exports and uses
---@return string statement that does all of it
local function write_meeting(unit, module, statements, blocks)
  local openers, entries, seen = {}, {}, {}
  for _, declaration in ipairs(unit.file.declarations) do
    local owner = declaration.module
    if declaration.export and (declaration.origin or owner == module) then
      entries[#entries + 1] = text.under(text.marker_of(declaration), entries_of(declaration))
      if opener_of(declaration) and not seen[owner] then
        seen[owner] = true
        openers[#openers + 1] = ("LUAM_DECLARE_OPENER(%s)\n"):format(opener_of(declaration))
      end
    end
  end
  local stem = unit.names.stems[module]
  local values = { name = stem, openers = table.concat(openers), entries = table.concat(entries) }
  values.statements = statements
  blocks[#blocks + 1] = templates.sharing(values)
  return ('  luam_share(L, "%s", luam_types_of_%s, luam_define_%s);\n'):format(
    module.name,
    stem,
    stem
  )
end

---The header declares these functions for a program that has the other module in it. This file has
---its own, so that it need not be in one.
---@param copy lc.Declaration
---@return string lines
local function rename_offers(copy)
  local formats = copy.kind == "callback" and { "%s_call", "%s_drop", "%s_relay" } or {}
  if copy.kind == "class" or copy.kind == "handle" then
    formats = { "%s_arg", "lc_push_%s", "lc_close_%s" }
  end
  local lines = ""
  for _, format in ipairs(formats) do
    local name = format:format(copy.name)
    lines = lines .. ("#define %s luam_own_%s\n"):format(name, name)
  end
  return lines
end

---Writes the C of the types that come from other files. More may be added to it later.
---@param unit lc.Unit
---@return lc.Block[]
local function define_used(unit)
  local blocks = { "" } ---@type any[]
  for _, copy in ipairs(unit.file.declarations) do
    if copy.origin then
      local marker = text.marker_of(copy)
      local class = copy --[[@as lc.Class]]
      local block = class.hooks and { offers.write(unit, class), classes.write_end(unit, class) }
        or not unit.moved[copy] and unit:define(copy)
        or ""
      blocks[1] = blocks[1] .. rename_offers(copy)
      blocks[#blocks + 1] = marker and { "#ifdef " .. marker .. "\n", block, "#endif\n" } or block
    end
  end
  return { templates.begin_module({}):sub(2), blocks, "LUAM_PRAGMA(GCC diagnostic pop)\n" }
end

return { write_meeting = write_meeting, define_used = define_used }

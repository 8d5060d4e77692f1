-- What goes in each kind of place that lc/syntax leaves in the output.

local constants = require("lc.backends.c.constants")
local imports = require("lc.model.imports")
local offers = require("lc.backends.c.offers")
local registration = require("lc.backends.c.registration")
local text = require("lc.backends.c.text")
local wrappers = require("lc.backends.c.wrappers")
local classes = require("lc.backends.c.classes")
local constructors = require("lc.backends.c.constructors")
local members = require("lc.backends.c.members")

---@alias lc.PartWriter fun(unit: lc.Unit, subject: any): lc.Block

---@type table<string, lc.PartWriter>
local WRITERS = {
  classic_start = wrappers.classic_start,
  struct_head = classes.struct_head,
  fields = classes.write_fields,
  hook_head = classes.hook_head,
  class_end = classes.write_end,
  constants = constants.write,
  assign = constants.write_assign,
  module_end = registration.write,
}

---The forms of an import come at the end of its module, so `X_arg` is declared here.
---@type lc.PartWriter
function WRITERS.import(_, import)
  local lines = { imports.directive(import) .. "\n" }
  for _, class in ipairs(import.used_by_c) do
    lines[#lines + 1] = text.linkage(class) .. offers.heads_of(class)[1] .. ";\n"
  end
  return table.concat(lines)
end

---The head is written last, when all that it must provide is known.
---@type lc.PartWriter
function WRITERS.module_head(unit, module)
  unit.module = module
  if unit.file.uses[1] and not unit.used then
    unit.used = require("lc.backends.c.sharing").define_used(unit)
  end
  local includes = {}
  for _, import in ipairs(module.imports) do
    includes[#includes + 1] = import.is_hoisted and WRITERS.import(unit, import) or nil
  end
  return table.concat(includes)
end

---@type lc.PartWriter
function WRITERS.declaration(unit, declaration)
  if declaration.kind == "class" or declaration.kind == "handle" then
    return classes.define(unit, declaration)
  end
  return unit.moved[declaration] and "" or unit:define(declaration)
end

---@type lc.PartWriter
function WRITERS.script(unit, script)
  return require("lc.backends.c.scripts").write(unit, script)
end

---The headers of used files are put in their places last.
---@type lc.PartWriter
function WRITERS.use()
  return ""
end

---@type lc.PartWriter
function WRITERS.marker(unit, form)
  return unit.names:define_marker(form)
end

---@type lc.PartWriter
function WRITERS.body_head(unit, fn)
  return (fn.form == "setter" and "" or unit.names:define_marker(fn))
    .. wrappers.body_head(unit, fn)
end

---@type lc.PartWriter
function WRITERS.classic_head(unit, fn)
  return unit.names:define_marker(fn) .. wrappers.classic_head(unit, fn)
end

---@type lc.PartWriter
function WRITERS.constructor_head(unit, fn)
  return unit.names:define_marker(fn) .. constructors.head(unit, fn)
end

---@type lc.PartWriter
function WRITERS.handler_head(unit, member)
  return unit.names:define_marker(member) .. members.handler_head(unit, member)
end

---@type lc.PartWriter
function WRITERS.initial_head(unit, step)
  local head = ("%sint %s(lua_State *L)"):format(text.at(step.token), step.name)
  return unit.names:define_marker(step) .. head .. ";\n" .. head .. " "
end

---@type lc.PartWriter
function WRITERS.lua_block(unit, step)
  return constants.write_lua(unit, step, unit.module)
end

---@type lc.PartWriter
function WRITERS.wrapper(unit, fn)
  local code = fn.form == "constructor" and constructors.write(unit, fn) or wrappers.write(unit, fn)
  if fn.leaf then
    code = text.paragraphs({ code, unit.luajit:write_function(fn) })
  end
  if fn.form == "bind" or fn.takes_fields then
    return unit.names:define_marker(fn) .. code .. "\n"
  end
  return text.AFTER_BODY .. text.under(unit.names.branches[fn], code) .. "\n"
end

return WRITERS

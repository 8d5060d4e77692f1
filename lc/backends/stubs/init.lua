-- The back end for editors: the model as LuaCATS annotations, in a file that is valid Lua.

local classes = require("lc.model.classes")
local files = require("lc.model.file")
local lua_blocks = require("lc.backends.stubs.lua_blocks")
local signatures = require("lc.backends.stubs.signatures")
local type_names = require("lc.backends.stubs.type_names")

local variable = signatures.variable

local OPERATORS = "add sub mul div mod pow unm idiv band bor bxor shl shr bnot concat len"

-- The language server takes one of these for the visibility of a field, unless it is in brackets.
local VISIBILITIES = { private = true, protected = true, public = true, package = true }

---@class lc.Stubs
---@field lines string[]
local Stubs = { name_of = type_names.of, function_type = signatures.function_type }
Stubs.__index = Stubs

---Adds one line, whatever the values hold.
---@param format string
---@param ... any
function Stubs:add(format, ...)
  self.lines[#self.lines + 1] = format:format(...):gsub("%c", " ")
end

---Whatever the comment holds stays a comment, and is not taken for an annotation.
---@param doc? string
function Stubs:add_doc(doc)
  for line in (doc and doc .. "\n" or ""):gmatch("(.-)\n") do
    local text = line:gsub("%c", " "):gsub("^(%s*)([@|])", "%1\\%2")
    self:add("%s", (("--- " .. text):gsub(" +$", "")))
  end
end

---@param field { name: string, doc: string? }
---@param type string
---@param mark? string
function Stubs:add_field(field, type, mark)
  self:add_doc(field.doc)
  local is_plain = field.name:find("^[%a_][%w_]*$") and not VISIBILITIES[field.name]
  self:add(
    "---@field %s%s %s",
    is_plain and field.name or ("[%q]"):format(field.name),
    mark or "",
    type
  )
end

---@param owner string the local that stands for its table
---@param group lc.Group
---@param class? lc.Class whose objects it is a method of, if it takes one first
function Stubs:add_function(owner, group, class)
  local fn, names = group.functions[1], {}
  local is_method = class ~= nil and fn.this ~= nil and classes.is_a(class, fn.this.type.class)
  local is_named = signatures.is_lua_name(group.name)
  self:add("")
  for index, overload in ipairs(group.functions) do
    self:add_doc((index == 1 or overload.doc ~= fn.doc) and overload.doc or nil)
  end
  for index, parameter in ipairs(signatures.parameters_of(fn, is_method)) do
    if not (index == 1 and is_method and is_named) then
      self:add("---@param %s%s %s", parameter.name, parameter.mark, parameter.type)
      names[#names + 1] = parameter.name
    end
  end
  for _, result in ipairs(signatures.results_of(fn)) do
    self:add("---@return %s%s", result.type, result.name and " " .. result.name or "")
  end
  for index = 2, #group.functions do
    local overload = group.functions[index]
    self:add(
      "---@overload %s",
      signatures.function_type(overload, class ~= nil and overload.this ~= nil)
    )
  end
  local head = is_named and ("function %s%s%s"):format(owner, is_method and ":" or ".", group.name)
    or ("%s[%q] = function"):format(owner, group.name)
  self:add("%s(%s) end", head, table.concat(names, ", "))
end

---@param scope lc.Scope
function Stubs:add_members(scope)
  for _, member in ipairs(scope.members) do
    local name = signatures.member_type(member)
    self:add_field(member, member.is_writable and name or name .. " (read-only)")
  end
end

---@param class lc.Class
function Stubs:add_operators(class)
  for operator in OPERATORS:gmatch("%S+") do
    local group = classes.own_group(class, "__" .. operator)
    for _, fn in ipairs(group and group.functions or {}) do
      local operand, result = signatures.parameters_of(fn, true)[2], signatures.results_of(fn)[1]
      if fn.this then
        local operands = operand and "(" .. operand.type .. ")" or ""
        self:add("---@operator %s%s: %s", operator, operands, result and result.type or "nil")
      end
    end
  end
  -- Only an overload gives the parameters and all the results, also in a `for` loop.
  for _, fn in ipairs((classes.method(class, "__call") or {}).functions or {}) do
    self:add("---@overload %s", signatures.call_type(fn))
  end
end

---The table that can stand for an object.
---@param class lc.Class
function Stubs:add_field_table(class)
  self:add("")
  self:add("---@class %s.%s.fields", class.module.name, class.name)
  for _, member in ipairs(classes.all_members(class)) do
    if member.kind == "field" and member.is_writable then
      self:add_field(member, (signatures.member_type(member):gsub("%?$", "")), "?")
    end
  end
end

---@param owner string
---@param definition lc.LuaDefinition
function Stubs:add_lua_definition(owner, definition)
  self:add("")
  self:add_doc(definition.doc)
  for _, annotation in ipairs(definition.annotations) do
    self:add("---%s", annotation)
  end
  if definition.parameters then
    local name = owner .. definition.separator .. definition.name
    self:add("function %s(%s) end", name, definition.parameters)
    return
  elseif not definition.annotations[1] then
    self:add("---@type any")
  end
  self:add("%s.%s = nil", owner, definition.name)
end

---The table that a module has for a class's own functions.
---@param class lc.Class
function Stubs:add_class_table(class)
  local constructors = classes.own_group(class.module, class.name)
  self:add("")
  local name = class.module.name .. "." .. class.name
  -- A script's own methods are written in the table of an open class, which is then their `self`.
  self:add("---@class %s.functions%s", name, class.is_open and ": " .. name or "")
  if class.is_open then
    self:add("---@field [any] any")
  end
  for _, fn in ipairs(constructors and constructors.functions or {}) do
    self:add("---@overload %s", signatures.function_type(fn))
  end
  self:add("local functions = {}")
  for _, group in ipairs(class.groups) do
    if group.is_static then
      self:add_function("functions", group)
    end
  end
end

---@param class lc.Class
function Stubs:add_class(class)
  local name, base = variable(class.name), class.base
  self:add("")
  self:add("do") -- a file may have more classes than Lua allows locals
  self:add_doc(class.doc)
  self:add(
    "---@class %s.%s%s",
    class.module.name,
    class.name,
    base and ": " .. base.module.name .. "." .. base.name or ""
  )
  self:add_members(class)
  if class.is_open then
    self:add("---@field [any] any")
  end
  self:add_operators(class)
  self:add("local %s = {}", name)
  if class.hooks.destructor[1] and not classes.method(class, "close") then
    self:add("")
    self:add_doc("Runs the destructor. Any later use is an error.")
    self:add("function %s:close() end", name)
  end
  for _, group in ipairs(class.groups) do
    self:add_function(name, group, class)
  end
  for _, definition in ipairs(lua_blocks.members_of(class)) do
    self:add_lua_definition(name, definition)
  end
  if class.has_table then
    self:add_class_table(class)
  end
  if signatures.has_field_table(class) then
    self:add_field_table(class)
  end
  self:add("end")
end

---@param module lc.Module
function Stubs:add_module(module)
  local name, has_table = variable(files.flat_name(module)), {}
  self:add("")
  self:add_doc(module.doc)
  self:add("---@class %s", module.name)
  for _, class in ipairs(module.classes) do
    if class.has_table and not has_table[class.name] then
      has_table[class.name] = true
      self:add_field(class, ("%s.%s.functions"):format(module.name, class.name))
    end
  end
  self:add_members(module)
  for _, step in ipairs(module.steps) do
    for _, constant in ipairs(step.constants or {}) do
      if not constant.directive then
        self:add_field(constant, signatures.constant_type(constant))
      end
    end
  end
  self:add("%s%s = {}", module.is_local and "local " or "", name)
  for _, group in ipairs(module.groups) do
    if not has_table[group.name] then
      self:add_function(name, group)
    end
  end
  for _, definition in ipairs(lua_blocks.definitions_of(module)) do
    self:add_lua_definition(name, definition)
  end
end

---@param file lc.File
---@return string text
local function write(file)
  local stubs, first = setmetatable({ lines = {} }, Stubs), file.modules[1]
  stubs:add("---@meta %s", first.name)
  stubs:add("-- Generated by luam from %s.", file.name)
  for _, declaration in ipairs(file.declarations) do
    local type = declaration.type
    local kind = type and type.declaration == declaration and type_names.kind_of(type)
    if kind and kind.define and not declaration.origin then
      stubs:add("")
      stubs:add_doc(declaration.doc)
      kind.define(stubs, declaration)
    end
  end
  for _, class in ipairs(file.classes) do
    if not class.origin then -- the stubs of its own module have it
      stubs:add_class(class)
    end
  end
  for _, script in ipairs(file.scripts) do
    stubs:add("")
    stubs:add_doc(script.doc)
    stubs:add("---@alias %s.%s %s", script.module.name, script.name, stubs.function_type(script))
  end
  for _, module in ipairs(file.modules) do
    stubs:add_module(module)
  end
  return table.concat(stubs.lines, "\n")
    .. "\n\nreturn "
    .. variable(files.flat_name(first))
    .. "\n"
end

return { write = write }

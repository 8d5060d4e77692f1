-- The entries of the types that are no classes, and that a signature can name.

local functions = require("lc.backends.reference.functions")
local markdown = require("lc.backends.reference.markdown")
local type_names = require("lc.backends.stubs.type_names")

---@alias lc.TypeWriter fun(page: lc.Page, declaration: lc.Declaration)

---By the kind of the form. The other kinds go by the name of the Lua type that they travel as.
---@type table<string, lc.TypeWriter>
local WRITERS = {}

---@type lc.TypeWriter
local function add_choices(page, declaration)
  local rows = {}
  for _, choice in ipairs(declaration.choices) do
    rows[#rows + 1] = choice.literal and { codes = { choice.literal }, doc = choice.doc }
  end
  page:add_table({ "String" }, rows)
end

---@type lc.TypeWriter
function WRITERS.option(page, declaration)
  page:add("A value is one of these strings.")
  add_choices(page, declaration)
end

---@type lc.TypeWriter
function WRITERS.flags(page, declaration)
  page:add("An argument is one of these strings, a list of them or an integer. A result is a list.")
  add_choices(page, declaration)
end

---@type lc.TypeWriter
function WRITERS.record(page, declaration)
  local rows = {}
  for _, field in ipairs(declaration.fields) do
    if not field.directive then
      local type = functions.shortened(type_names.of(field.type), declaration.module)
      local default = field.default and markdown.code(field.default.text, true)
      local note = default and ("The default is %s."):format(default)
        or field.fixed and "Read-only."
      rows[#rows + 1] = { codes = { field.name, type }, doc = field.doc, note = note }
    end
  end
  if declaration.type.is_entry then
    page:add("Several of these are one table, from the first field of each to its second.")
  else
    page:add("A value is a table with these fields.")
  end
  page:add_table({ "Field", "Type" }, rows)
end

---@type lc.TypeWriter
function WRITERS.variant(page, declaration)
  local rows = {}
  for _, field in ipairs(declaration.fields) do
    local type = field.type and functions.shortened(type_names.of(field.type), declaration.module)
    rows[#rows + 1] = type and { codes = { type }, doc = field.doc }
  end
  page:add("A value has one of these types.")
  page:add_table({ "Type" }, rows)
end

---@type lc.TypeWriter
function WRITERS.callback(page, declaration)
  page:add_lua({ functions.signature_of(declaration.signature, "function") })
end

---@param page lc.Page
---@param module lc.Module
---@param declarations lc.Declaration[] those of the whole file
local function add(page, module, declarations)
  local is_first = true
  for _, declaration in ipairs(declarations) do
    local write = declaration.module == module and WRITERS[declaration.kind]
    if write then
      page:add(is_first and "## Types" or "")
      is_first = false
      page:add_heading(3, markdown.code(declaration.name))
      page:add_comment(declaration.doc)
      write(page, declaration)
    end
  end
end

return { add = add }

-- The back end for readers: the model and its comments as a reference page in Markdown.
-- Types are written as the stubs write them, so that the page and the editor say the same.

local classes = require("lc.model.classes")
local files = require("lc.model.file")
local functions = require("lc.backends.reference.functions")
local lua_blocks = require("lc.backends.stubs.lua_blocks")
local markdown = require("lc.backends.reference.markdown")
local pages = require("lc.backends.reference.page")
local signatures = require("lc.backends.stubs.signatures")
local types = require("lc.backends.reference.types")

local code = markdown.code

---@param class lc.Class
---@return string markdown that links to its section
local function link_to(class)
  if class.origin then
    return code(class.module.name .. "." .. class.name)
  end
  return ("[%s](#class-%s)"):format(code(class.name), class.name:lower())
end

---@param page lc.Page
---@param scope lc.Scope
---@param module lc.Module
local function add_members(page, scope, module)
  local rows = {}
  for index, member in ipairs(scope.members) do
    local note = not member.is_writable and "Read-only." or nil
    local type = functions.shortened(signatures.member_type(member), module)
    rows[index] = { codes = { member.name, type }, doc = member.doc, note = note }
  end
  page:add_table({ "Field", "Type" }, rows)
end

---@param page lc.Page
---@param module lc.Module
local function add_constants(page, module)
  local rows, seen = {}, {}
  for _, step in ipairs(module.steps) do
    for _, constant in ipairs(step.constants or {}) do
      if not (constant.directive or seen[constant.name]) then
        local type = functions.shortened(signatures.constant_type(constant), module)
        rows[#rows + 1] = { codes = { constant.name, type }, doc = constant.doc }
        seen[constant.name] = true
      end
    end
  end
  if rows[1] then
    page:add_heading(2, "Constants")
    page:add_table({ "Name", "Type" }, rows)
  end
end

---@param class lc.Class
---@param group lc.Group
---@return fun(fn: lc.Function): string name by which Lua calls one of the group
local function namer_for(class, group)
  return function(fn)
    if fn.this and classes.is_a(class, fn.this.type.class) then
      return class.name .. ":" .. group.name
    end
    local is_in_table = class.has_table and group.is_static
    local owner = is_in_table and signatures.variable(files.flat_name(class.module)) .. "." or ""
    return owner .. class.name .. "." .. group.name
  end
end

---@param page lc.Page
---@param owner string the name of its table
---@param definition lc.LuaDefinition of a function
local function add_lua_function(page, owner, definition)
  local name = owner .. definition.separator .. definition.name
  page:add_heading(3, code(name))
  page:add_lua({ ("%s(%s)"):format(name, definition.parameters) })
  page:add_comment(definition.doc)
end

---@param page lc.Page
---@param class lc.Class
---@param variable string that holds the module
local function add_class(page, class, variable)
  page:add_heading(2, "Class " .. code(class.name))
  page:add_comment(class.doc)
  if class.base then
    local note = "It has the fields and methods of %s, and is accepted wherever that is."
    page:add(note:format(link_to(class.base)))
  end
  if class.is_open then
    page:add("Scripts can add methods to the class's table, and fields to its objects.")
  end
  add_members(page, class, class.module)
  local constructors = classes.own_group(class.module, class.name)
  if constructors then
    functions.add(page, class, constructors.functions, function()
      return variable .. "." .. class.name
    end)
  end
  for _, group in ipairs(class.groups) do
    functions.add(page, class, group.functions, namer_for(class, group))
  end
  for _, definition in ipairs(lua_blocks.members_of(class)) do
    if definition.parameters then
      local prefix = definition.separator == "." and variable .. "." or ""
      add_lua_function(page, prefix .. class.name, definition)
    end
  end
  if class.hooks.destructor[1] and not classes.method(class, "close") then
    page:add_heading(3, code(class.name .. ":close"))
    page:add_lua({ class.name .. ":close()" })
    page:add("Frees the object now, without waiting for the collector. Any later use is an error.")
  end
end

---@param page lc.Page
---@param module lc.Module
---@param variable string that holds the module
local function add_functions(page, module, variable)
  local is_class, is_first = {}, true
  for _, class in ipairs(module.classes) do
    is_class[class.name] = true
  end
  for _, group in ipairs(module.groups) do
    if not is_class[group.name] then
      page:add(is_first and "## Functions" or "")
      is_first = false
      functions.add(page, module, group.functions, function()
        return variable .. "." .. group.name
      end)
    end
  end
  for _, definition in ipairs(lua_blocks.definitions_of(module)) do
    if definition.parameters then
      page:add(is_first and "## Functions" or "")
      is_first = false
      add_lua_function(page, variable, definition)
    end
  end
end

---@param page lc.Page
---@param module lc.Module
---@param scripts lc.Function[] those of the whole file
local function add_scripts(page, module, scripts)
  local is_first = true
  for _, script in ipairs(scripts) do
    local name = script.lua_name or script.name
    if script.module == module then
      page:add(is_first and "## Functions that a script defines" or "")
      is_first = false
      page:add_heading(3, code(name))
      page:add_lua({ functions.signature_of(script, "function " .. name) })
      page:add_comment(script.doc)
    end
  end
end

---@param page lc.Page
---@param module lc.Module
---@param file lc.File
local function add_module(page, module, file)
  local variable, links = signatures.variable(files.flat_name(module)), {}
  page:add_heading(1, code(module.name))
  page:add_comment(module.doc)
  page:add_lua({ ("local %s = require %q"):format(variable, module.name) })
  for index, class in ipairs(module.classes) do
    links[index] = link_to(class)
  end
  page:add(links[1] and "Classes: " .. table.concat(links, ", ") .. "." or "")
  add_members(page, module, module)
  add_functions(page, module, variable)
  for _, class in ipairs(module.classes) do
    add_class(page, class, variable)
  end
  add_scripts(page, module, file.scripts)
  types.add(page, module, file.declarations)
  add_constants(page, module)
end

---@param file lc.File
---@return string text
local function write(file)
  local page = pages.new()
  page:add(("<!-- Generated by luam from %s. -->"):format(file.name:gsub("[<>]", "?")))
  for _, module in ipairs(file.modules) do
    add_module(page, module, file)
  end
  return page:text()
end

return { write = write }

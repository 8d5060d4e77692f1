-- What a module's `lua` blocks add to it, as far as their text shows.

local files = require("lc.model.file")

---A line that starts with `function module.name(` or `module.name =`. In the table of a class, it
---is `function module.Class:name(`, or the same with a dot.
---@class lc.LuaDefinition
---@field name string
---@field parameters? string of a function
---@field separator string the dot or the colon before its name
---@field doc? string the comment above it
---@field annotations string[] the lines of that comment that are for the language server

local ANNOTATIONS = {}
for name in ("param return generic overload deprecated nodiscard type"):gmatch("%S+") do
  ANNOTATIONS[name] = true
end

---@param definition lc.LuaDefinition
---@param comment string[] its lines, without their dashes
local function add_comment(definition, comment)
  local doc = {}
  for _, line in ipairs(comment) do
    local is_annotation = ANNOTATIONS[line:match("^@(%l+)")]
    table.insert(is_annotation and definition.annotations or doc, line)
  end
  definition.doc = doc[1] and table.concat(doc, "\n")
end

---@param line string
---@param prefix string a pattern for the table's name
---@return lc.LuaDefinition?
local function definition_in(line, prefix)
  local separator, name, parameters =
    line:match("^%s*function%s+" .. prefix .. "([.:])([%w_]+)%s*%((.-)%)")
  if not (name and load("function f(" .. parameters .. ") end")) then
    name, parameters = line:match("^%s*" .. prefix .. "%.([%w_]+)%s*=[^=]"), nil
  end
  return name
    and { name = name, parameters = parameters, separator = separator or ".", annotations = {} }
end

---@param scope lc.Scope
---@return table<string, boolean> names that it has without them
local function names_in(scope)
  local names = {}
  for _, forms in ipairs({ scope.groups, scope.members }) do
    for _, form in ipairs(forms) do
      names[form.name] = true
    end
  end
  return names
end

---@param module lc.Module
---@param class? lc.Class an open one of its classes, to look for what they add to that
---@return lc.LuaDefinition[]
local function definitions_of(module, class)
  local found, taken, comment = {}, names_in(class or module), {}
  local prefix = (files.flat_name(module) .. (class and "." .. class.name or "")):gsub("%p", "%%%0")
  for _, step in ipairs(module.steps) do
    for line in (step.code or ""):gmatch("[^\n]*") do
      local definition, text = definition_in(line, prefix), line:match("^%s*%-%-%-%s?(.*)")
      if definition and not taken[definition.name] then
        add_comment(definition, comment)
        found[#found + 1], taken[definition.name] = definition, true
      end
      if text then
        table.insert(comment, text)
      else
        comment = {}
      end
    end
  end
  return found
end

---@param class lc.Class
---@return lc.LuaDefinition[] definitions which only an open class can have
local function members_of(class)
  return class.is_open and definitions_of(class.module, class) or {}
end

return { definitions_of = definitions_of, members_of = members_of }

-- What options and flags have in common: a table of names, and defaults that are one of them.

local macro = require("macro")
local diagnostics = require("lc.diagnostics")
local text = require("lc.backends.c.text")

---@param declaration lc.Declaration
---@return string
local function list_name(declaration)
  return "luam_" .. declaration.name .. "_choices"
end

---The choices on one line of the source stay on one, so that they need only one #line.
---@param declaration lc.Declaration
---@return lc.Choice[][] rows a directive has one to itself
local function rows_of(declaration)
  local rows, last_line = {}, nil
  for _, choice in ipairs(declaration.choices) do
    local line = choice.value
      and choice.value.token.at
      and select(2, macro.locate(choice.value.token))
    if not line or line ~= last_line then
      table.insert(rows, {})
    end
    table.insert(rows[#rows], choice)
    last_line = line
  end
  return rows
end

---@param declaration lc.Declaration
---@param c_type string
---@return string
local function define_type(declaration, c_type)
  if c_type == declaration.name then
    return ""
  end
  return ("%stypedef %s %s;\n"):format(text.at(declaration.token), c_type, declaration.name)
end

---@param declaration lc.Declaration
---@return string
local function define(_, declaration)
  local lines, name = text.new_lines(), declaration.name
  lines:append(("LUAM_SUPPORT const luam_Choice %s[] = {\n"):format(list_name(declaration)))
  for _, row in ipairs(rows_of(declaration)) do
    local entries = {}
    for index, choice in ipairs(row) do
      entries[index] = choice.literal
        and ("LUAM_CHOICE(%s, %s, %s),"):format(name, choice.literal, choice.value.text)
    end
    if row[1].directive then
      lines:append(text.directive(row[1].directive))
    else
      lines:add_at(row[1].value.token, "%s", table.concat(entries, " "))
    end
  end
  return lines:text() .. "  {NULL, 0, 0}\n};\n"
end

---@param type lc.Type
---@param value lc.Expression
---@return string
local function default(_, type, value)
  local declaration, found = assert(type.declaration), nil
  for _, choice in ipairs(declaration.choices) do
    found = choice.literal == value.text and choice.value or found
  end
  if value.text:find('^"') and not found then
    local message = "%s is not a choice of %s; write one of its strings"
    diagnostics.fail(value.token, message, value.text, declaration.name)
  end
  if found and declaration.variants[2] then -- each branch of an #if may have another value
    local format = "(%s)luam_choice_named(%s, %s)"
    return format:format(declaration.name, list_name(declaration), value.text)
  end
  value = found or value
  return value.text:find("^%d$") and value.text or ("(%s)(%s)"):format(declaration.name, value.text)
end

return { list_name = list_name, define_type = define_type, define = define, default = default }

-- What options and flags have in common: a table of names, and defaults that are one of them.

local diagnostics = require("lc.diagnostics")
local text = require("lc.backends.c.text")

---@param declaration lc.Declaration
---@return string
local function list_name(declaration)
  return "luam_" .. declaration.name .. "_choices"
end

---@param declaration lc.Declaration
---@param c_type string
---@return string
local function define(declaration, c_type)
  local lines, name = text.new_lines(), declaration.name
  if c_type ~= name then
    lines:append(("%stypedef %s %s;\n"):format(text.at(declaration.token), c_type, name))
  end
  lines:append(("LUAM_SUPPORT const luam_Choice %s[] = {\n"):format(list_name(declaration)))
  for _, choice in ipairs(declaration.choices) do
    if choice.directive then
      lines:append(text.directive(choice.directive))
    else
      local literal, value = choice.literal, choice.value
      lines:add_at(
        value.token,
        "{%s, sizeof %s - 1, (long long)(%s)(%s)},",
        literal,
        literal,
        name,
        value.text
      )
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
  return ("(%s)(%s)"):format(declaration.name, (found or value).text)
end

return { list_name = list_name, define = define, default = default }

-- Splits the declaration of some fields, `double x = 1, y`, into one for each.

local declared = require("lc.declared")
local reader = require("lc.reader")

---@param tokens lc.Token[] the first declarator, with its type
---@param name lc.Token
---@return lc.Token[] specifiers what the later declarators share with it
local function specifiers_of(tokens, name)
  local last = 1
  while tokens[last + 1] ~= name and tokens[last + 1][1] ~= "*" do
    last = last + 1
  end
  return reader.slice(tokens, 1, last)
end

---@param file lc.File
---@param tokens lc.Token[] one declarator, with its type
---@return lc.Declared found with its `default`, if it has one
local function parse(file, tokens)
  local declaration, default = reader.split_value(tokens)
  local colon = reader.find(declaration, ":")
  if colon then
    reader.fail(declaration[colon], "a bit-field cannot be shown to Lua; give it a whole type")
  end
  local found = declared.parse(file, declaration)
  if not found.name then
    reader.fail(tokens[1], "a field has a type and a name; write it as in 'double x;'")
  end
  found.default, found.parameter = default, found.name[2]
  return found
end

---@param file lc.File
---@param tokens lc.Token[] without the `;`
---@return lc.Declared[]
local function split(file, tokens)
  local list, specifiers, first = {}, {}, 1
  while first <= #tokens do
    local comma = reader.find(tokens, ",", first) or #tokens + 1
    if comma == first then
      reader.fail_expecting(tokens[comma], "the name of a field")
    end
    local item = table.move(tokens, first, comma - 1, #specifiers + 1, reader.slice(specifiers, 1))
    list[#list + 1] = parse(file, item)
    specifiers = specifiers[1] and specifiers or specifiers_of(item, list[1].name)
    first = comma + 1
  end
  return list
end

return { split = split }

-- The `constants` and `assign` forms: lists of `Type key = value` that set fields of a table.

local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")
local type_macros = require("lc.syntax.type_macros")
local user_macros = require("lc.syntax.user_macros")

---@param key lc.Token of an item that has no type
---@param value lc.Expression
local function suggest_type(key, value)
  local message = "without a type this is an Int; write %s %s = %s"
  if value.text:find('^".*"$') then
    diagnostics.fail(key, message, "Str", key.text, value.text)
  elseif value.text:find("^%-?%d*%.%d+$") then
    diagnostics.warn(key, message, "Number", key.text, value.text)
  end
end

---@param reader lc.Reader
---@param entry lc.Entry
---@return lc.Constant
local function read_constant(reader, entry)
  local list, value = tokens.split_value(entry.tokens)
  local key = table.remove(list)
  if key.kind ~= "iden" and not (key.kind == "keyword" and value) then
    diagnostics.fail_expecting(key, "a name, as in 'EOF', 'Str VERSION' or 'Int LIMIT = 10'")
  end
  local constant = { name = key.text, token = key, doc = entry.doc }
  constant.value = value or tokens.expression({ key })
  if tokens.text_at(list, 1) == "optional" and not user_macros.has("optional_set") then
    constant.is_optional = table.remove(list, 1) ~= nil
  end
  local type_name = not list[2] and (tokens.text_at(list, 1) or "Int")
  if type_name and user_macros.has(type_name .. "_set") then
    constant.setter = type_macros.call('%s_set("%s", %s)', type_name, key.text, constant.value.text)
  elseif list[1] then
    constant.declared = declared_types.read(reader, list)
    if constant.declared.name then
      diagnostics.fail(
        constant.declared.name,
        "expected ',' after this; items are separated by commas"
      )
    end
  elseif value then
    suggest_type(key, value)
  end
  return constant
end

---@param reader lc.Reader
---@param name string
---@return lc.Step
local function read_list(reader, name)
  local _, brace = tokens.block_head(reader.get, name .. " { ... }")
  local step = reading.new_form(reader, brace, { name = name, kind = "constants", constants = {} })
  for index, entry in ipairs(tokens.entries(reader.get, brace, ",")) do
    step.constants[index] = entry.directive and entry or read_constant(reader, entry)
  end
  return step
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  local step = read_list(reader, "constants")
  tokens.skip_semicolon(reader.get)
  table.insert(reader.module.steps, step)
  return reading.new_part(reader, "constants", step)
end

---@param reader lc.Reader
---@return table items
local function read_assign(reader)
  local step = read_list(reader, "assign")
  table.insert(reader.file.assignments, step)
  return reading.new_part(reader, "assign", step)
end

return { read = read, read_assign = read_assign }

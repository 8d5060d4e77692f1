-- The forms that declare a type with fields: `record` and `variant`.

local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")
local type_forms = require("lc.syntax.type_forms")

local fail = diagnostics.fail

local EXAMPLES = {
  record = "record Point { double x; double y = 0; }",
  variant = "variant Setting { double number; const char *text; }",
}

---@param item lc.Token[]
---@return lc.Token[]
local function field_head(item)
  local head = tokens.split_value((type_forms.take_alias(item)))
  return tokens.slice(head, 1, (tokens.find(head, ":", 2) or #head + 1) - 1)
end

---`key` is a name where no type and no name follow it.
---@param reader lc.Reader
---@param list lc.Token[]
---@return lc.Token[] rest
---@return lc.Token? mark
local function take_key(reader, list)
  if list[1].text ~= "key" or reader.type_names.key or not tokens.is_word(list[2]) then
    return list, nil
  end
  local third = field_head(tokens.split(list, 1, #list)[1])[3]
  if not third or third.kind == "[" then
    return list, nil
  end
  return tokens.slice(list, 2), list[1]
end

---@param reader lc.Reader
---@param declaration lc.Declaration
---@param item lc.Token[]
---@return lc.RecordField
local function read_field(reader, declaration, item)
  local rest, alias = type_forms.take_alias(item)
  local head, value, is_fixed = tokens.split_value(rest)
  if declaration.kind == "variant" and (value or alias or tokens.find(head, ":", 2)) then
    fail(head[1], "an alternative is just a type and a name; write %s", EXAMPLES.variant)
  elseif tokens.find(head, ":", 2) and not declaration.target then
    fail(head[1], "a record of lc's own has no bit-fields; give this one a whole type")
  end
  local declared = type_forms.read_field(reader, head)
  return {
    name = (alias or declared.name).text,
    declared = declared,
    default = not is_fixed and value or nil,
    fixed = is_fixed and value or nil,
  }
end

---@param reader lc.Reader
---@param declaration lc.Declaration
---@param entry lc.Entry
local function add_fields(reader, declaration, entry)
  local list, key = take_key(reader, assert(entry.tokens))
  for _, item in ipairs(declared_types.split_declarators(reader, list, field_head)) do
    local field = read_field(reader, declaration, item)
    field.doc, field.key = entry.doc, key
    table.insert(declaration.fields, field)
  end
end

---@param reader lc.Reader
---@param declaration lc.Declaration
---@param brace lc.Token
---@return table items
local function read_body(reader, declaration, brace)
  declaration.fields = {}
  for _, entry in ipairs(tokens.entries(reader.get, brace, ";")) do
    if entry.directive then
      table.insert(declaration.fields, entry)
    else
      add_fields(reader, declaration, entry)
    end
  end
  if not declaration.fields[1] then
    fail(brace, "a %s needs a field; write %s", declaration.kind, EXAMPLES[declaration.kind])
  end
  tokens.skip_semicolon(reader.get)
  return reading.new_part(reader, "declaration", declaration)
end

---@param reader lc.Reader
---@return table items
local function read_record(reader)
  local list, brace = tokens.block_head(reader.get, EXAMPLES.record)
  if not list[1] or list[2] and (list[2].kind ~= ":" or not list[3]) then
    fail(list[2] or brace, "write %s, or record Tm : struct tm { ... }", EXAMPLES.record)
  end
  local target = list[3]
    and declared_types.read_type(reader, tokens.slice(list, 3), EXAMPLES.record)
  local record = type_forms.declare(reader, "record", list[1])
  record.target = target
  return read_body(reader, record, brace)
end

---@param reader lc.Reader
---@return table items
local function read_variant(reader)
  local list, brace = tokens.block_head(reader.get, EXAMPLES.variant)
  return read_body(reader, type_forms.declare(reader, "variant", list[1]), brace)
end

return { read_record = read_record, read_variant = read_variant }

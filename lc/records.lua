-- The `record` form: a table in Lua that is a struct in C.

local macro = require("macro")
local code = require("lc.code")
local declarations = require("lc.declarations")
local declarators = require("lc.declarators")
local declared = require("lc.declared")
local model = require("lc.model")
local reader = require("lc.reader")
local templates = require("templates.lc.data")
local types = require("lc.types")

local EXAMPLE = "record Point { double x; double y = 0; }"

---@class lc.RecordField
---@field name string
---@field type lc.Type
---@field token lc.Token
---@field size? string of an array of characters
---@field default? lc.Expression
---@field default_name? string the C function that gives its default
---@field doc? string
---@field directive? lc.Token in place of all the above

---@param record lc.Type
---@param field lc.RecordField
---@return string statement that converts the value at `top`
local function assignment(record, field)
  local type, target = field.type, "record." .. field.name
  local check = types.at_index(type.check, "top", "&path"):gsub("%$size", "sizeof " .. target)
  if field.default then
    check = ("lua_isnil(L, top) ? %s() : %s"):format(field.default_name, check)
  end
  if type.is_chars then
    return ("strcpy((char *)%s, %s);"):format(target, check)
  elseif record.struct and type.is_integer and not type.is_bits then
    return templates.assign_foreign_integer({ c = type.c, field = field.name, check = check })
  end
  return ("%s = %s;"):format(target, check)
end

---@alias lc.FieldWriter fun(record: lc.Type, field: lc.RecordField): string

---@type lc.FieldWriter
local function get_field(record, field)
  local hold = code.flag(field.type.borrows)
  return templates.get_field({
    field = field.name,
    assignment = assignment(record, field),
    hold = hold,
  })
end

---A library's struct may have a wider member than the record says; no bit of it is lost.
---@type lc.FieldWriter
local function put_field(record, field)
  local type, value = field.type, "record." .. field.name
  local is_foreign = record.struct and type.is_integer and not type.is_bits
  local push = is_foreign and "lc_push_integer(L, " .. value .. ")" or types.push(type, value)
  return templates.put_field({ field = field.name, push = push })
end

---@type lc.FieldWriter
local function fits_field(_, field)
  return templates.fits_field({
    field = field.name,
    fits = types.fits(field.type, "top", field.default),
  })
end

---@param file lc.File
---@param record lc.Type
---@param kind "get"|"put"|"fits"
---@param write_field lc.FieldWriter
---@return string name of the C function
local function piece(file, record, kind, write_field)
  return declarations.piece(
    file,
    record.home,
    ("lc_%s_%s"):format(kind, record.name),
    function(name)
      local texts = {}
      for index, field in ipairs(record.fields) do
        texts[index] = field.directive and field.directive[2] .. "\n" or write_field(record, field)
      end
      local values = { name = name, c = record.c, count = #texts, fields = table.concat(texts) }
      return templates[kind .. "_record"](values)
    end
  )
end

---`const Point *`: a parameter's value is a temporary, and a NULL result is nil.
---@param record lc.Type
---@param spelling string
---@param is_const boolean
---@return lc.Type
local function pointer_to(record, spelling, is_const)
  local push = record.push and record.push:gsub("%$value", "*$value")
  return types.derive(record, {
    c = spelling,
    check = is_const and record.check and ("(%s[]){%s}"):format(record.c, record.check) or false,
    push = push and "($value ? " .. push .. " : lua_pushnil(L))",
    null = "NULL",
    pointer = "$value",
    default = false,
    pointer_type = false,
    record = record,
    has_pointers = true,
  })
end

---@param file lc.File
---@param record lc.Type whose fields and home are known
local function add_conversions(file, record)
  local can_check, can_push = true, true
  for _, field in ipairs(record.fields) do
    local type = field.type
    if type then
      can_check, can_push = can_check and type.check, can_push and (type.push or type.push_by_macro)
      record.needs_guard = record.needs_guard or type.borrows or type.needs_guard
      record.has_pointers = record.has_pointers or type.has_pointers and not type.is_chars
    end
  end
  record.check = can_check and piece(file, record, "get", get_field) .. "(L, $index, $path)"
  record.push = can_push and piece(file, record, "put", put_field) .. "(L, $value)"
  record.fits = piece(file, record, "fits", fits_field) .. "(L, $index)"
  ---@param text string
  ---@return string
  function record.default(text)
    return text:find("^{") and "(" .. record.c .. ")" .. text or "(" .. text .. ")"
  end
  ---@param spelling string
  ---@param is_const boolean
  ---@return lc.Type
  function record.pointer_type(spelling, is_const)
    return pointer_to(record, spelling, is_const)
  end
end

---@param file lc.File
---@param fields lc.RecordField[]
---@param entry lc.Entry
local function add_fields(file, fields, entry)
  for _, found in ipairs(declarators.split(file, entry.tokens)) do
    local name, type = found.name[2], declared.resolve(file, found, "field")
    if type.is_index or type.record then
      reader.fail(found.token, "a record holds values, and cannot hold a '%s'", found.spelling)
    elseif fields[name] and not fields.is_conditional then
      reader.fail(found.name, "there are two fields named '%s'; rename one", name)
    end
    local field =
      { name = name, type = type, token = found.name, size = found.size, doc = entry.doc }
    field.default = found.default
    field.default_name = found.default and model.fresh_name(file, "luam_default") .. "_" .. name
    fields[#fields + 1], fields[name] = field, field
  end
end

---@param file lc.File
---@param brace lc.Token
---@return lc.RecordField[]
local function read_fields(file, brace)
  local fields = {}
  for _, entry in ipairs(reader.entries(file, brace, ";")) do
    if entry.directive then
      fields[#fields + 1], fields.is_conditional = entry, true
    else
      add_fields(file, fields, entry)
    end
  end
  reader.skip_semicolon(file.get)
  return fields
end

---Writes a line for each field, amid the record's directives.
---@param record lc.Type
---@param write fun(field: lc.RecordField): string?
---@return string lines
local function for_each_field(record, write)
  local lines = {}
  for index, field in ipairs(record.fields) do
    local line = field.directive and field.directive[2] or write(field)
    local token = field.directive or field.default and field.default.token or field.token
    lines[index] = line and code.at(token) .. line .. "\n" or ""
  end
  return table.concat(lines)
end

---@param record lc.Type
---@param at string
---@return string text
local function write_struct(record, at)
  if record.struct then -- a member that the struct lacks is then an error at its own line
    local checks = for_each_field(record, function(field)
      return ("  (void)sizeof ((%s *)0)->%s;"):format(record.c, field.name)
    end)
    local format = "%stypedef %s %s;\nLUAM_SUPPORT void luam_fields_of_%s(void) {\n%s}\n"
    return format:format(at, record.struct, record.c, record.c, checks)
  end
  local members = for_each_field(record, function(field)
    local declaration = field.size and ("char %s[%s]"):format(field.name, field.size)
    return "  " .. (declaration or code.declare(field.type.c, field.name)) .. ";"
  end)
  return at .. "typedef struct {\n" .. members .. at .. "} " .. record.c .. ";\n"
end

---@param field lc.RecordField
---@return string? line
local function write_default(field)
  if field.default then
    local head = code.declare(field.type.c, field.default_name)
    return ("LUAM_SUPPORT %s(void) { return %s; }"):format(
      head,
      types.convert(field.type, field.default.text)
    )
  end
end

---@param file lc.File
---@return table items
local function read(file)
  local doc = model.current_doc()
  local tokens, brace = reader.block_head(file, EXAMPLE)
  if not tokens[1] or tokens[2] and (tokens[2][1] ~= ":" or not tokens[3]) then
    reader.fail(tokens[2] or brace, "write %s, or record Tm : struct tm { ... }", EXAMPLE)
  end
  local name = tokens[1][2]
  local record = { name = name, c = name, stub = file.module.name .. "." .. name }
  record.struct = tokens[3] and declared.spell_plainly(reader.slice(tokens, 3), #tokens - 2)
  record.fields = read_fields(file, brace)
  if not record.fields[1] then
    macro.fail(brace, "a record needs a field; write " .. EXAMPLE)
  end
  local home = declarations.add_with_home(file, record, tokens[1], doc)
  add_conversions(file, record)
  file.types[record.struct or name], file.features.paths = record, true
  local text = write_struct(record, code.at(tokens[1])) .. for_each_field(record, write_default)
  return { code.items(file, text), home }
end

return { read = read }

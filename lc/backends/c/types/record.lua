-- A `record`: a table in Lua that is a struct in C, copied both ways.

local fields = require("lc.backends.c.fields")
local templates = require("templates.lc.data")
local text = require("lc.backends.c.text")

---Writes some lines for each field, amid the record's directives.
---@param declaration lc.Declaration
---@param write fun(field: lc.RecordField): string
---@return string lines
local function for_each_field(declaration, write)
  local lines = {}
  for index, field in ipairs(declaration.fields) do
    lines[index] = field.directive and text.directive(field.directive) or write(field)
  end
  return table.concat(lines)
end

---@param declaration lc.Declaration
---@param field lc.RecordField
---@return string
local function default_name(declaration, field)
  return ("luam_%s_default_%s"):format(declaration.name, field.name)
end

---@param declaration lc.Declaration
---@param field lc.RecordField one that has `:=`
---@return string
local function getter_name(declaration, field)
  return ("luam_%s_compute_%s"):format(declaration.name, field.name)
end

---A default is evaluated where the record is written, and cannot see the names of generated code.
---So is a field that is computed.
---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
local function write_defaults(unit, declaration)
  local has_any = false
  local lines = for_each_field(declaration, function(field)
    has_any = has_any or field.default ~= nil or field.fixed ~= nil
    if field.fixed then
      local head = unit:declare(field.type, getter_name(declaration, field))
      local format = "%sLUAM_SUPPORT %s(const %s *this) { return %s; }\n"
      return format:format(text.at(field.fixed.token), head, declaration.name, field.fixed.text)
    elseif not field.default then
      return ""
    end
    local type = fields.value_type(field.type)
    local head = unit:declare(type, default_name(declaration, field))
    local value = unit:default(type, field.default)
    return ("%sLUAM_SUPPORT %s(void) { return %s; }\n"):format(
      text.at(field.default.token),
      head,
      value
    )
  end)
  return has_any and lines or ""
end

---@param unit lc.Unit
---@param type lc.Type
---@param purpose string
---@param template function
---@param write_field fun(declaration: lc.Declaration, field: lc.RecordField): string
---@return string call of the function, up to its own arguments
local function piece(unit, type, purpose, template, write_field)
  local name = ("luam_%s_%s"):format(type.declaration.name, purpose)
  local arguments, parameters = unit.state(type)
  unit:piece(type, name, function(declaration)
    ---@cast declaration lc.Declaration
    local lines = for_each_field(declaration, function(field)
      return write_field(declaration, field)
    end)
    local values = { name = name, c = declaration.name, state = parameters, fields = lines }
    values.count = #declaration.fields
    return template(values)
  end)
  return name .. "(" .. arguments
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@param field lc.RecordField
---@param index string
---@return string lines that read it into `record`
local function read_field(unit, declaration, field, index)
  local place = { target = "record." .. field.declared.name.text, token = field.declared.name }
  place.index, place.path, place.is_foreign = index, "&path", declaration.target ~= nil
  local value = fields.check(unit, field.type, place)
  if field.default then
    value = ("lua_isnil(L, %s) ? %s() : %s"):format(index, default_name(declaration, field), value)
  end
  local hold = field.type.borrows and ("  luam_hold(L, luam_call, %s);\n"):format(index) or ""
  return fields.assign(unit, field.type, place, value) .. hold
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@param field lc.RecordField
---@return string lines that push it from `record`
local function push_field(unit, declaration, field)
  local member, is_foreign = assert(field.declared.name), declaration.target ~= nil
  if field.fixed then
    local value = ("%s = %s(&record)"):format(
      unit:declare(field.type, "value"),
      getter_name(declaration, field)
    )
    return ("  {\n    %s;\n    %s;\n  }\n"):format(value, unit:push(field.type, "value"))
  end
  local push = fields.push(unit, field.type, "record." .. member.text, is_foreign)
  return ("%s  %s;\n"):format(is_foreign and text.at(member) or "", push)
end

---@class lc.RecordKind: lc.CKind
local record = {}

---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
function record.define_type(unit, declaration)
  local at, name, target = text.at(declaration.token), declaration.name, declaration.target
  if target then
    local typedef = ("%stypedef %s %s;\n"):format(at, target.spelling.text, name)
    return (target.spelling.text ~= name and typedef or "")
  end
  local members = for_each_field(declaration, function(field)
    local declared = field.declared
    local line = field.type.kind == "chars"
        and ("%s %s[%s]"):format(field.type.spelling, declared.name.text, declared.size.text)
      or unit:declare(field.type, declared.name.text)
    return text.at(declared.name) .. "  " .. line .. ";\n"
  end)
  return ("%stypedef struct {\n%s} %s;\n"):format(at, members, name)
end

record.define = write_defaults

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function record.check(unit, type, index, path)
  local call = piece(unit, type, "from_lua", templates.check_record, function(declaration, field)
    if field.fixed then
      return ""
    end
    local assignment = read_field(unit, declaration, field, "top")
    return templates.check_field({ field = field.name, assignment = assignment })
  end)
  return ("%s, %s, %s)"):format(call, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function record.push(unit, type, value)
  local call = piece(unit, type, "to_lua", templates.push_record, function(declaration, field)
    return templates.push_field({ field = field.name, push = push_field(unit, declaration, field) })
  end)
  return ("%s, %s)"):format(call, value)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string
function record.fits(unit, type, index)
  local call = piece(unit, type, "fits", templates.fits_record, function(_, field)
    local fits = not field.fixed and unit:fits(field.type, "top", field.default)
    return fits and templates.fits_field({ field = field.name, fits = fits }) or ""
  end)
  return ("%s, %s)"):format(call, index)
end

---@param unit lc.Unit
---@param type lc.Type a record with a key
---@param index string of the value, which has the key just above it
---@param path string the table's, by value
---@return string
function record.check_entry(unit, type, index, path)
  local call = piece(unit, type, "from_entry", templates.check_entry, function(declaration, field)
    if field.fixed then
      return ""
    elseif field.key then
      return '  path.field = "<key>";\n' .. read_field(unit, declaration, field, "index + 1")
    end
    return '  path.field = lua_isstring(L, index + 1) ? lua_tostring(L, index + 1) : "<value>";\n'
      .. read_field(unit, declaration, field, "index")
  end)
  return ("%s, %s, %s)"):format(call, index, path)
end

---@param unit lc.Unit
---@param type lc.Type a record with a key
---@param value string
---@return string expression that pushes the key, and then the value
function record.push_entry(unit, type, value)
  local call = piece(unit, type, "to_entry", templates.push_entry, function(declaration, field)
    return push_field(unit, declaration, field)
  end)
  return ("%s, %s)"):format(call, value)
end

---Nil stands for a record in which each field has its default.
---@param unit lc.Unit
---@param type lc.Type
---@return string
function record.null(unit, type)
  local call = piece(unit, type, "defaults", templates.default_record, function(declaration, field)
    local place = { target = "record." .. field.declared.name.text, token = field.declared.name }
    place.index, place.path, place.is_foreign = "0", "NULL", declaration.target ~= nil
    local value = default_name(declaration, field) .. "()"
    return field.default and fields.assign(unit, field.type, place, value) or ""
  end)
  return call .. ")"
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function record.default(_, type, value)
  return value.text:find("^{") and ("(%s)%s"):format(type.spelling, value.text)
    or "(" .. value.text .. ")"
end

return record

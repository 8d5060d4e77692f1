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

---A default is evaluated where the record is written, and cannot see the names of generated code.
---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
local function write_defaults(unit, declaration)
  local has_any = false
  local lines = for_each_field(declaration, function(field)
    if not field.default then
      return ""
    end
    has_any = true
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
---@param purpose "from_lua"|"to_lua"|"fits"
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

---@type lc.CKind
local record = {}

---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
function record.define(unit, declaration)
  local at, name, target = text.at(declaration.token), declaration.name, declaration.target
  if target then
    local typedef = ("%stypedef %s %s;\n"):format(at, target.spelling.text, name)
    return (target.spelling.text ~= name and typedef or "") .. write_defaults(unit, declaration)
  end
  local members = for_each_field(declaration, function(field)
    local declared = field.declared
    local line = field.type.kind == "chars"
        and ("%s %s[%s]"):format(field.type.spelling, declared.name.text, declared.size.text)
      or unit:declare(field.type, declared.name.text)
    return text.at(declared.name) .. "  " .. line .. ";\n"
  end)
  return ("%stypedef struct {\n%s} %s;\n"):format(at, members, name)
    .. write_defaults(unit, declaration)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function record.check(unit, type, index, path)
  local call = piece(unit, type, "from_lua", templates.check_record, function(declaration, field)
    local place = { target = "record." .. field.declared.name.text, token = field.declared.name }
    place.index, place.path, place.is_foreign = "top", "&path", declaration.target ~= nil
    local value = fields.check(unit, field.type, place)
    if field.default then
      value = ("lua_isnil(L, top) ? %s() : %s"):format(default_name(declaration, field), value)
    end
    local assignment = fields.assign(unit, field.type, place, value)
    local hold = text.flag(field.type.borrows)
    return templates.check_field({ field = field.name, assignment = assignment, hold = hold })
  end)
  return ("%s, %s, %s)"):format(call, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function record.push(unit, type, value)
  local call = piece(unit, type, "to_lua", templates.push_record, function(declaration, field)
    local member, is_foreign = assert(field.declared.name), declaration.target ~= nil
    local push = fields.push(unit, field.type, "record." .. member.text, is_foreign)
    return templates.push_field({
      at = is_foreign and text.at(member),
      field = field.name,
      push = push,
    })
  end)
  return ("%s, %s)"):format(call, value)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string
function record.fits(unit, type, index)
  local call = piece(unit, type, "fits", templates.fits_record, function(_, field)
    local fits = unit:fits(field.type, "top", field.default)
    return fits and templates.fits_field({ field = field.name, fits = fits }) or ""
  end)
  return ("%s, %s)"):format(call, index)
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function record.default(_, type, value)
  return value.text:find("^{") and ("(%s)%s"):format(type.spelling, value.text)
    or "(" .. value.text .. ")"
end

return record

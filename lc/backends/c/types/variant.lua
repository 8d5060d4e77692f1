-- A `variant`: a value of one of several types in Lua, and in C a struct that says which.

local templates = require("templates.lc.variant")
local text = require("lc.backends.c.text")
local type_names = require("lc.backends.stubs.type_names")

---@alias lc.AlternativeWriter fun(declaration: lc.Declaration, field: lc.RecordField): string

---@param declaration lc.Declaration
---@param write lc.AlternativeWriter
---@return string lines for each alternative, amid the directives
local function for_each(declaration, write)
  local lines = {}
  for index, field in ipairs(declaration.fields) do
    lines[index] = field.directive and text.directive(field.directive) or write(declaration, field)
  end
  return table.concat(lines)
end

---@type lc.AlternativeWriter
local function kind_of(declaration, field)
  return declaration.name .. "_" .. field.name
end

---@param field lc.RecordField
---@param kind string
---@return boolean
local function has_kind(field, kind)
  local type = field.type
  while type and type.kind == "typedef" do
    type = type.base
  end
  return type ~= nil and type.kind == kind
end

---2.0 fits an integer, but stays a float where the variant can hold one.
---@param unit lc.Unit
---@param declaration lc.Declaration
---@param field lc.RecordField
---@return string test
local function fits(unit, declaration, field)
  local test = unit:fits(field.type, "index") or "!lua_isnoneornil(L, index)"
  for _, other in ipairs(declaration.fields) do
    if has_kind(field, "integer") and has_kind(other, "number") then
      return test .. " && !luam_is_float(L, index)"
    end
  end
  return test
end

---@param declaration lc.Declaration
---@return string literal that lists the alternatives
local function describe(declaration)
  local names = {}
  for _, field in ipairs(declaration.fields) do
    names[#names + 1] = field.type and type_names.of(field.type)
  end
  return text.literal((table.concat(names, ", "):gsub(", ([^,]*)$", " or %1")))
end

---@param unit lc.Unit
---@param type lc.Type
---@param purpose "from_lua"|"to_lua"|"fits"
---@param template function
---@param write lc.AlternativeWriter
---@return string call of the function, up to its own arguments
local function piece(unit, type, purpose, template, write)
  local name = ("luam_%s_%s"):format(type.declaration.name, purpose)
  local arguments, parameters = unit.state(type)
  unit:piece(type, name, function(declaration)
    ---@cast declaration lc.Declaration
    return template({
      name = name,
      c = declaration.name,
      state = parameters,
      alternatives = for_each(declaration, write),
      expected = describe(declaration),
    })
  end)
  return name .. "(" .. arguments
end

---@type lc.CKind
local variant = {}

---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
function variant.define_type(unit, declaration)
  return templates.type({
    at = text.at(declaration.token),
    c = declaration.name,
    kinds = for_each(declaration, function(_, field)
      return "    " .. kind_of(declaration, field) .. ",\n"
    end),
    members = for_each(declaration, function(_, field)
      return ("%s  %s;\n"):format(
        text.at(field.declared.name),
        unit:declare(field.type, field.name)
      )
    end),
  })
end

---@param unit lc.Unit
---@param declaration lc.Declaration
---@return string
function variant.offer(unit, declaration)
  if not unit.file.mentions["lc_check_" .. declaration.name] then
    return ""
  end
  local type = assert(declaration.type)
  local check = unit:check(type, "index", "&path")
  check = ("lua_isnoneornil(L, index) ? %s : %s"):format(unit:null(type), check)
  return templates.offer({ c = declaration.name, check = check })
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function variant.check(unit, type, index, path)
  local call = piece(unit, type, "from_lua", templates.check, function(declaration, field)
    return templates.check_alternative({
      fits = fits(unit, declaration, field),
      kind = kind_of(declaration, field),
      member = field.name,
      check = unit:check(field.type, "index", "path"),
    })
  end)
  return ("%s, %s, %s)"):format(call, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function variant.push(unit, type, value)
  local call = piece(unit, type, "to_lua", templates.push, function(declaration, field)
    local push = unit:push(field.type, "variant." .. field.name)
    return templates.push_alternative({ kind = kind_of(declaration, field), push = push })
  end)
  return ("%s, %s)"):format(call, value)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string
function variant.fits(unit, type, index)
  local call = piece(unit, type, "fits", templates.fits, function(declaration, field)
    return templates.fits_alternative({ fits = fits(unit, declaration, field) })
  end)
  return ("%s, %s)"):format(call, index)
end

---@param type lc.Type
---@return string
function variant.null(_, type)
  return ("(%s){.kind = %s_nil}"):format(type.spelling, type.spelling)
end

---@param type lc.Type
---@param value lc.Expression
---@return string
function variant.default(_, type, value)
  return value.text:find("^{") and ("(%s)%s"):format(type.spelling, value.text)
    or "(" .. value.text .. ")"
end

return variant

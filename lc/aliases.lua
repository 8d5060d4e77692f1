-- The `type` form: a typedef that C already has, and the type to convert it as.

local code = require("lc.code")
local declarations = require("lc.declarations")
local declared = require("lc.declared")
local reader = require("lc.reader")
local templates = require("templates.lc.data")
local types = require("lc.types")

local EXAMPLE = "type off_t = long;"

---The typedef may be narrower or wider than the user says, on this system or the next. A value
---that it cannot hold is out of range, and all of its bits are pushed.
---@param file lc.File
---@param type lc.Type
---@param base lc.Type
local function convert_as_integer(file, type, base)
  local stem = "lc_get_" .. type.name:gsub(" ", "_")
  local getter = declarations.piece(file, type.home, stem, function(name)
    local check = types.at_index(base.check, "index", "path")
    return templates.get_integer({ name = name, c = type.c, base = base.c, check = check })
  end)
  type.check, type.argument = getter .. "(L, $index, $path)", false
  type.push = base.is_bits and base.push or "lc_push_integer(L, $value)"
end

---@param name string
---@param base lc.Type
---@return lc.Type
local function rename(name, base)
  local cast = "(" .. name .. ")"
  local is_scalar = base.is_number or base.choices or base.stub == "boolean"
  local type = types.derive(base, { name = name, c = name, is_classic = false, is_alias = true })
  if is_scalar then
    type.check, type.argument = cast .. base.check, false
    type.push = base.push:gsub("%$value", "(" .. base.c .. ")$value")
  end
  return type
end

---`type x = y;` is plain C where the source has a typedef of that name.
---@param file lc.File
---@return boolean
local function is_form(file)
  local kind, text = file.get:peek(3)
  return kind == "keyword"
    or kind == "iden"
      and (types.find(file, text) ~= nil or not require("lc.mistakes").is_typedef(file, "type"))
end

---@param file lc.File
---@return table items
local function read(file)
  local tokens, stop = reader.head(file)
  if not stop or stop[1] ~= ";" or not tokens[3] or tokens[2][1] ~= "=" then
    reader.fail(tokens[#tokens], "expected ';' after a type; write %s", EXAMPLE)
  end
  local found = declared.parse(file, reader.slice(tokens, 3))
  if found.name then
    reader.fail(found.name, "expected ';' before this; write %s", EXAMPLE)
  end
  local base = declared.resolve(file, found, "element")
  local type = rename(tokens[1][2], base)
  local home = declarations.add_with_home(file, type, tokens[1])
  if base.is_integer then
    convert_as_integer(file, type, base)
  end
  local check = "%sLUAM_SUPPORT const size_t luam_size_of_%s = sizeof(%s);\n"
  return { code.items(file, check:format(code.at(tokens[1]), type.name, type.name)), home }
end

return { read = read, is_form = is_form, rename = rename }

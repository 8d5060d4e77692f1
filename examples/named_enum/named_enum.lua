-- `named_enum color { RED, GREEN = 5 };` declares `enum color`, and `color_names`: a table of its
-- values and their names, ended by a null name. At file scope it also defines `color_name(value)`.

local blocks = require("macro.c.blocks")
local declarations = require("macro.c.declarations")
local directives = require("macro.c.directives")
local macro = require("macro")

local TABLE = [[static const struct { enum NAME value; const char *name; } NAME_names[] = {]]
local LOOKUP = [[
static inline const char *NAME_name(enum NAME value) {
  int i = 0;
  while (NAME_names[i].name && NAME_names[i].value != value)
    i++;
  return NAME_names[i].name;
}]]

---One row for each enumerator, among the same `#if` lines as it.
---@param tokens table[] the whole enum
---@return table
local function rows(tokens)
  local declaration, message, token = declarations.parse(tokens)
  if not declaration then
    macro.fail(token, message)
  end
  local is_enumerator, put = {}, macro.Putter()
  for _, enumerator in ipairs(declaration.tag.enumerators) do
    is_enumerator[enumerator.name_index] = true
  end
  for index, each in ipairs(tokens) do
    if is_enumerator[index] then
      put[#put + 1] = macro.text((' { %s, "%s" },'):format(each[2], each[2]), each)
    elseif each[1] == "prepro" and directives.role(each[2]) then
      put[#put + 1] = each
    end
  end
  return put
end

macro.define("named_enum", function(get)
  local name = get:iden()
  local contents, opener, closer = blocks.read(get)
  get:expecting(";")
  -- Expanded first, so that a macro may supply the names.
  local enum = macro.expand({ "enum " .. name .. " ", opener, contents, closer, ";" })
  return {
    enum,
    " " .. TABLE:gsub("NAME", name),
    rows(enum),
    " { 0, 0 } };",
    blocks.at_file_scope() and "\n" .. LOOKUP:gsub("NAME", name) or nil,
  }
end)

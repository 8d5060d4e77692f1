-- Reads a type with perhaps a name: `int n`, `const char *? text`, `Array(Point) corners`.
--
-- lc's own marks are taken out, and the rest goes to the C declaration parser.

local builtin = require("lc.model.builtin")
local declarations = require("macro.c.declarations")
local diagnostics = require("lc.diagnostics")
local sizes = require("lc.syntax.sizes")
local tokens = require("lc.syntax.tokens")
local type_macros = require("lc.syntax.type_macros")
local types = require("lc.model.types")

local APPLIED = { Array = true, Bytes = true }
local IN_BRACKETS = { static = true, const = true, restrict = true, __restrict = true }

local read

---@param reader lc.Reader
---@return CParseOptions
local function options_for(reader)
  return {
    is_type = function(name)
      return (APPLIED[name] or builtin.types[name] or reader.type_names[name]) and true or nil
    end,
  }
end

---Of C's qualifiers, only `const` matters to a conversion.
---@param declaration CDeclaration
---@param skip integer how many derivations to leave out
---@return lc.Spelling
local function spelling_of(declaration, skip)
  local declarator = declaration.declarators[1]
  local derivation, base = declarator.derivations[skip + 1], declaration.base or "int"
  if not derivation then
    return { text = base, base = base, is_const = declaration.qualifiers.const ~= nil }
  end
  local inner = spelling_of(declaration, skip + 1)
  if derivation.kind ~= "pointer" or inner.is_odd then
    local text = declarations.spell(declaration, declarator, nil, skip)
    return { text = text, base = base, is_const = false, is_odd = true }
  end
  return types.pointer_to(inner, derivation.qualifiers.const ~= nil)
end

---What the parser says of some tokens. A file has the same few types again and again.
---@class lc.Parsed
---@field spelling lc.Spelling
---@field name_index? integer
---@field brackets? CDerivation

---@param reader lc.Reader
---@param list lc.Token[]
---@return lc.Parsed
local function parse(reader, list)
  local key = tokens.key(list)
  if not reader.spellings[key] then
    local declaration, message, token = declarations.parse_parameter(list, options_for(reader))
    if not declaration then
      local cause = assert(message):gsub(";.*%?$", "")
      diagnostics.fail(
        token or list[#list],
        "%s; write a type and then a name, as in 'int n'",
        cause
      )
    end
    ---@cast declaration CDeclaration
    local declarator = declaration.declarators[1]
    local outermost = declarator.derivations[1]
    local brackets = outermost and outermost.kind == "array" and outermost or nil
    reader.spellings[key] = {
      spelling = spelling_of(declaration, brackets and 1 or 0),
      name_index = declarator.name_index,
      brackets = brackets,
    }
  end
  return reader.spellings[key]
end

---Takes the `?` and the `(T)` of `Array(T)` out of a declaration.
---@param reader lc.Reader
---@param list lc.Token[]
---@param declared table receives them
---@return lc.Token[] rest
local function take_marks(reader, list, declared)
  local rest, index = {}, 1
  while list[index] do
    local token = list[index]
    if token.kind == "?" and #list > 1 and not declared.optional then
      declared.optional = token
    elseif token.kind == "(" and rest[#rest] and APPLIED[rest[#rest].text] and #rest <= 2 then
      local items, word = tokens.arguments(list, index), rest[#rest]
      if #items ~= 1 then
        diagnostics.fail(word, "'%s' takes one type; write %s(int)", word.text, word.text)
      end
      declared.argument = read(reader, items[1])
    else
      table.move(list, index, tokens.after(list, index) - 1, #rest + 1, rest)
    end
    index = tokens.after(list, index)
  end
  return rest
end

---@param reader lc.Reader
---@param declared lc.Declared
local function find_macros(reader, declared)
  local base = declared.spelling.base
  if not reader.type_names[base] then
    declared.macros = type_macros.find(base)
  end
end

---@param reader lc.Reader
---@param list lc.Token[] at least one
---@return lc.Declared
function read(reader, list)
  local declared = { token = list[1], spelling = nil, name = nil }
  list = list[2] and take_marks(reader, list, declared) or list
  local parsed = parse(reader, list)
  declared.spelling, declared.name = parsed.spelling, list[parsed.name_index]
  if parsed.brackets then
    local first, last = parsed.brackets.first + 1, parsed.brackets.last - 1
    while first <= last and IN_BRACKETS[list[first].text] do
      first = first + 1
    end
    declared.is_array = true
    declared.size = first <= last and sizes.read(tokens.slice(list, first, last)) or nil
  end
  find_macros(reader, declared)
  return declared
end

---Reads a type that must have no name after it.
---@param reader lc.Reader
---@param list lc.Token[] at least one
---@param example string
---@return lc.Declared
local function read_type(reader, list, example)
  local declared = read(reader, list)
  if declared.name then
    diagnostics.fail(declared.name, "expected just a type here; write %s", example)
  end
  return declared
end

---Reads a prototype, without its `;`.
---@param reader lc.Reader
---@param list lc.Token[]
---@return lc.Declared? result with the function's name
---@return integer|string opener_or_message the index of the `(` of its parameters
---@return lc.Token? blamed
local function read_prototype(reader, list)
  local declared = { token = list[1] }
  local rest = take_marks(reader, list, declared)
  local options = options_for(reader)
  options.skip_parameters = true
  local declaration, message, token = declarations.parse(rest, options)
  local declarator = declaration and declaration.declarators[1]
  if not (declaration and declarator) then
    return nil, message or "this is not one function", token
  elseif not declarations.is_function(declarator) or declaration.declarators[2] then
    return nil, "this is not one function", nil
  elseif not declaration.base then
    return nil, "the result type is missing", nil
  end
  declared.spelling, declared.name = spelling_of(declaration, 1), rest[declarator.name_index]
  find_macros(reader, declared)
  local opener = 1
  while list[opener] ~= rest[declarator.derivations[1].first] do
    opener = opener + 1
  end
  return declared, opener, nil
end

---Splits `double x = 1, *y` into one whole declaration for each name.
---@param reader lc.Reader
---@param list lc.Token[] without the `;`
---@param head_of fun(item: lc.Token[]): lc.Token[] gives the part of an item that is C
---@return lc.Token[][]
local function split_declarators(reader, list, head_of)
  local items = tokens.split(list, 1, #list)
  local first = items[2] and head_of(items[1])
  local name = first and read(reader, first).name
  if not name then
    return items
  end
  local count = 1
  while first[count + 1] ~= name and first[count + 1].kind ~= "*" do
    count = count + 1
  end
  for index = 2, #items do
    local item = items[index]
    items[index] = table.move(item, 1, #item, count + 1, tokens.slice(first, 1, count))
  end
  return items
end

return {
  find_macros = find_macros,
  read = read,
  read_type = read_type,
  read_prototype = read_prototype,
  split_declarators = split_declarators,
}

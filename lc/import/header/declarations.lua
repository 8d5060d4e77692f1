-- Adds one declaration to a header: its typedefs, structs, enumerators and functions.

local c_words = require("macro.c.words")
local clexer = require("macro.clexer")
local ctypes = require("lc.import.header.ctypes")
local parser = require("macro.c.declarations")

---@class CFunction: CPlace
---@field name string
---@field type? CType nil if the declaration could not be read
---@field problem? string why not
---@field attributes string the text of all that its declarations have
---@field lacking? "compiler"|"linker" which of them refused it in the probe
---@field is_defined? boolean the header has its body
---@field is_left_out? boolean by the rules
---@field symbol string what the linker calls it

---@class CEnumerator: CPlace
---@field name string
---@field is_small boolean its enum has nothing that could make a value wider than 32 bits

---@class ImportReading one declaration, while it is read
---@field header CHeader
---@field tokens table[] each with its line
---@field file string
---@field options CParseOptions
---@field is_in_parameters? boolean

local BASE_KINDS = { void = "void", bool = "bool", float = "float", double = "float" }
BASE_KINDS["long double"] = "float"
for _, name in ipairs({ "char", "short", "int", "long", "long long" }) do
  BASE_KINDS[name], BASE_KINDS["unsigned " .. name] = "integer", "integer"
end
BASE_KINDS["signed char"] = "integer"

local MAX_SMALL_LITERAL = #"0x12345678u"

---@param chunk ImportChunk
---@return table[] tokens
local function tokens_of(chunk)
  local tokens, count = {}, 0
  for index, piece in ipairs(chunk.pieces) do
    local line = chunk.lines[index]
    for type, text in clexer.scan_c(piece .. " ") do
      count = count + 1
      tokens[count] = { type, text, line }
    end
  end
  return tokens
end

---@param reading ImportReading
---@param item table
---@param first integer
---@param last integer
---@return any item which is now a CPlace
local function placed(reading, item, first, last)
  local header = reading.header
  header.count = header.count + 1
  item.file, item.order = reading.file, header.count
  item.line, item.last_line = reading.tokens[first][3], reading.tokens[last][3]
  return item
end

---@param reading ImportReading
---@param declaration CDeclaration
---@param declarator CDeclarator
---@return string
local function attributes_of(reading, declaration, declarator)
  local texts = {}
  for _, specifier in ipairs(declaration.specifiers) do
    if specifier.kind == "attribute" or specifier.text == "noreturn" then
      texts[#texts + 1] = parser.text(reading.tokens, specifier)
    end
  end
  for _, attribute in ipairs(declarator.attributes) do
    texts[#texts + 1] = parser.text(reading.tokens, attribute)
  end
  return table.concat(texts, " ")
end

local base_type, declared_type

---@param reading ImportReading
---@param body CRange
---@return CField[]
local function read_fields(reading, body)
  local options = { first = body.first, last = body.last, is_type = reading.options.is_type }
  local members = parser.parse_all(reading.tokens, options)
  if not members then
    return { placed(reading, { type = { kind = "other" } }, body.first, body.last) }
  end
  local fields = {}
  for _, member in ipairs(members) do
    local base = base_type(reading, member)
    if #member.declarators == 0 and base.record and not base.record.tag then
      fields[#fields + 1] = placed(reading, { type = base }, member.first, member.last)
    end
    for _, declarator in ipairs(member.declarators) do
      local field = {
        name = declarator.name,
        type = declared_type(reading, member, declarator, base),
        is_bit_field = declarator.width ~= nil,
      }
      fields[#fields + 1] = placed(reading, field, member.first, member.last)
    end
  end
  return fields
end

---@param reading ImportReading
---@param declaration CDeclaration
---@return CRecord
local function read_record(reading, declaration)
  local header, tag = reading.header, declaration.tag --[[@as CTag]]
  local record = tag.name and header.tags[tag.name]
  if not record then
    record = { keyword = tag.text, tag = tag.name, names = {}, pointer_names = {} }
    header.records[#header.records + 1] = placed(reading, record, declaration.first, tag.last)
    header.tags[tag.name or record] = record
  end
  if tag.body then
    placed(reading, record, declaration.first, tag.last)
    record.fields = read_fields(reading, tag.body)
  end
  return record
end

---@param reading ImportReading
---@param body CRange
---@return boolean
local function has_small_values(reading, body)
  for index = body.first, body.last do
    local type, text = table.unpack(reading.tokens[index])
    local is_long = type == "number" and (#text > MAX_SMALL_LITERAL or text:find("[lL]"))
    if is_long or type == "keyword" or reading.header.typedefs[text] or text:find("^__") then
      return false
    end
  end
  return true
end

---@param reading ImportReading
---@param tag CTag
local function read_enumerators(reading, tag)
  local is_small = has_small_values(reading, tag.body)
  for _, name in ipairs(tag.enumerators) do
    local enumerator = { name = name.name, is_small = is_small }
    reading.header.enumerators[name.name] =
      placed(reading, enumerator, name.name_index, name.name_index)
  end
end

---@param reading ImportReading
---@param declaration CDeclaration
---@return CType
function base_type(reading, declaration)
  local name, tag = declaration.base or "int", declaration.tag
  local type = { kind = BASE_KINDS[name] or "other", name = name }
  type.const = declaration.qualifiers.const ~= nil
  type.volatile = declaration.qualifiers.volatile and true
  type.nullable = declaration.qualifiers._Nullable ~= nil
  if tag and tag.text == "enum" then
    type.kind, type.name = "enum", tag.name and name
    if tag.body then
      read_enumerators(reading, tag)
    end
  elseif tag and reading.is_in_parameters and not reading.header.tags[tag.name] then
    type.kind = "other" -- C makes this struct one that no caller can name
  elseif tag then
    type.kind, type.record = "record", read_record(reading, declaration)
  elseif reading.header.typedefs[name] then
    type.kind, type.definition = "typedef", reading.header.typedefs[name]
  end
  if declaration.qualifiers._Atomic then
    return { kind = "other", name = "_Atomic " .. name }
  end
  return type
end

---@param reading ImportReading
---@param derivation CDerivation
---@return CParameter[]? parameters nil for `()`
local function read_parameters(reading, derivation)
  local parameters, was_in_parameters = {}, reading.is_in_parameters
  reading.is_in_parameters = true
  for index, parameter in ipairs(derivation.parameters) do
    local declarator = parameter.declarators[1]
    local type = declared_type(reading, parameter, declarator, base_type(reading, parameter))
    parameters[index] = { name = declarator.name, type = type }
  end
  reading.is_in_parameters = was_in_parameters
  if #parameters == 0 and not parser.text(reading.tokens, derivation):find("void") then
    return nil
  end
  return parameters
end

---@param reading ImportReading
---@param declaration CDeclaration
---@param declarator CDeclarator
---@param base CType
---@return CType
function declared_type(reading, declaration, declarator, base)
  local type = base
  local attributes = attributes_of(reading, declaration, declarator)
  if attributes:find("vector_[st]") or attributes:find("%f[%w]mode_*%s*%(") then
    type = { kind = "other", name = base.name and base.name .. " " .. attributes }
  end
  for index = #declarator.derivations, 1, -1 do
    local derivation = declarator.derivations[index]
    type = { kind = derivation.kind, target = type, size = derivation.size }
    if derivation.kind == "pointer" then
      type.const = derivation.qualifiers.const ~= nil
      type.nullable = derivation.qualifiers._Nullable ~= nil
    elseif derivation.kind == "function" then
      type.parameters, type.variadic = read_parameters(reading, derivation), derivation.variadic
    end
  end
  return type
end

---@param header CHeader
---@param typedef CTypedef
local function add_typedef(header, typedef)
  if header.typedefs[typedef.name] then
    return
  end
  header.typedefs[typedef.name] = typedef
  local resolved, const = ctypes.resolve(typedef.type)
  local pointed, points_at_const = ctypes.pointed_record(typedef.type)
  if resolved.record and not const then
    table.insert(resolved.record.names, typedef.name)
  elseif pointed and resolved.kind == "pointer" and not points_at_const then
    table.insert(pointed.pointer_names, typedef.name)
  end
end

---@param type CType?
---@return integer rank higher for a declaration that tells more
local function detail(type)
  if not (type and type.parameters) then
    return 0
  end
  local last = type.parameters[#type.parameters]
  return last and last.name and 2 or 1
end

---A function may be declared many times. It keeps its first place, and the most telling type.
---@param header CHeader
---@param declared CFunction
local function add_function(header, declared)
  local known = header.function_named[declared.name]
  if not known then
    header.functions[#header.functions + 1] = declared
    header.function_named[declared.name] = declared
    return
  end
  known.is_defined = known.is_defined or declared.is_defined
  known.attributes = known.attributes .. " " .. declared.attributes
  known.symbol = declared.symbol ~= declared.name and declared.symbol or known.symbol
  if detail(declared.type) > detail(known.type) then
    known.type = declared.type
  end
end

---@param reading ImportReading
---@param declaration CDeclaration
---@param declarator CDeclarator
---@param type CType
local function read_function(reading, declaration, declarator, type)
  if declaration.body and not declaration.old_style then
    type.parameters = type.parameters or {}
  elseif declaration.old_style then
    type.parameters = nil
  end
  local attributes = attributes_of(reading, declaration, declarator)
  local label = attributes:match('asm_*%s*%([%s"]*([%w_]+)"')
  local declared = {
    name = declarator.name,
    type = type,
    attributes = attributes,
    symbol = label or declarator.name,
    is_defined = declaration.body ~= nil,
  }
  add_function(reading.header, placed(reading, declared, declaration.first, declaration.last))
end

---Keeps the name of a function that cannot be read, so that the draft can say so.
---@param reading ImportReading
---@param problem string
local function read_unreadable(reading, problem)
  local tokens = reading.tokens
  local text = parser.text(tokens, { first = 1, last = #tokens })
  local name = text:gsub("__attribute__%s*%b()", ""):match("([%a_][%w_]*)%s*%(")
  if name and not text:find("%f[%w_]typedef%f[^%w_]") then
    local declared = { name = name, problem = problem, attributes = "", symbol = name }
    add_function(reading.header, placed(reading, declared, 1, #tokens))
  end
end

---@param header CHeader
---@param chunk ImportChunk
---@param options CParseOptions
---@param text string a result type with some name, or a parameter
---@param is_parameter boolean
---@return CParameter? part nil unless it is a plain one
local function read_part(header, chunk, options, text, is_parameter)
  local key = is_parameter and text or text .. "()"
  if not header.known_parts[key] then
    local tokens = tokens_of({ pieces = { text }, lines = chunk.lines, file = chunk.file })
    local reading = { header = header, tokens = tokens, file = chunk.file, options = options }
    reading.is_in_parameters = is_parameter
    local parsed = parser.parse_parameter(tokens, options)
    local declarator = parsed and parsed.declarators[1]
    local base = parsed and parsed.base and base_type(reading, parsed)
    if not (parsed and declarator and base) or base.kind == "other" or text:find("[nN]oreturn") then
      return nil
    end
    header.known_parts[key] =
      { name = declarator.name, type = declared_type(reading, parsed, declarator, base) }
  end
  return header.known_parts[key]
end

---Most prototypes have no brackets but one pair, and are made of the same few parts. Each of those
---is parsed once.
---@param header CHeader
---@param chunk ImportChunk
---@param options CParseOptions
---@return boolean has_read
local function read_plain_prototype(header, chunk, options)
  local text = table.concat(chunk.pieces, " "):gsub("^%s*extern%s", "")
  local head, name, list = text:match("^([%w_%s*]-[%s*])([%a_][%w_]*)%s*%(([%w_%s*,]*)%)%s*;$")
  local is_plain = head and not head:find("typedef") and not header.typedefs[name]
  local result = is_plain and read_part(header, chunk, options, head .. " f", false)
  if not result or result.name ~= "f" or c_words.kinds[name] then
    return false
  end
  local parameters = {}
  for part in (list:find("^%s*void%s*$") and "" or list .. ","):gmatch("%s*([^,]*),") do
    local parameter = part ~= "" and read_part(header, chunk, options, part, true)
    if not parameter then
      return false
    end
    parameters[#parameters + 1] = parameter
  end
  header.count = header.count + 1
  add_function(header, {
    name = name,
    symbol = name,
    attributes = "",
    type = { kind = "function", target = result.type, parameters = parameters },
    file = chunk.file,
    line = chunk.lines[1],
    last_line = chunk.lines[#chunk.lines],
    order = header.count,
  })
  return true
end

---@param header CHeader
---@param chunk ImportChunk
---@param options CParseOptions
local function read(header, chunk, options)
  if read_plain_prototype(header, chunk, options) then
    return
  end
  local reading =
    { header = header, tokens = tokens_of(chunk), file = chunk.file, options = options }
  local declaration, problem = parser.parse(reading.tokens, options)
  if not declaration then
    return read_unreadable(reading, problem --[[@as string]])
  end
  local base = base_type(reading, declaration)
  if declaration.storage.typedef or (declaration.tag and declaration.tag.body) then
    local is_deprecated = table.concat(chunk.pieces):find("deprecated", 1, true) ~= nil
    header.has_deprecated_types = header.has_deprecated_types or is_deprecated
  end
  for _, declarator in ipairs(declaration.declarators) do
    local type = declared_type(reading, declaration, declarator, base)
    if declaration.storage.typedef then
      local typedef = { name = declarator.name, type = type }
      add_typedef(header, placed(reading, typedef, declaration.first, declaration.last))
    elseif ctypes.kind(type) == "function" then
      read_function(reading, declaration, declarator, (ctypes.resolve(type)))
    end
  end
end

return { read = read }

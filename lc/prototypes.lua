-- lc's use of the C declaration parser, for what is pasted from real headers.

local declarations = require("macro.c.declarations")
local reader = require("lc.reader")
local types = require("lc.types")

---@param file lc.File
---@return CParseOptions
local function options_for(file)
  return {
    is_type = function(name)
      return (name == "Array" or types.find(file, name)) and true or nil
    end,
  }
end

---@param file lc.File
---@param tokens lc.Token[]
---@return CDeclaration
local function parse_parameter(file, tokens)
  local declaration, message, token = declarations.parse_parameter(tokens, options_for(file))
  if not declaration then
    reader.fail(
      token or tokens[#tokens],
      "%s; write a type and then a name, as in 'int n'",
      (message:gsub(";.*%?$", ""))
    )
  end
  return declaration
end

---Only the constness of what is pointed at matters to a conversion.
---@param declaration CDeclaration
---@param skip integer
---@return string
local function spell(declaration, skip)
  local text = declarations.spell(declaration, declaration.declarators[1], nil, skip)
  text = text:gsub("%f[%w]volatile%f[^%w_] ?", ""):gsub("%f[%w]restrict%f[^%w_] ?", "")
  return (text:gsub(" $", ""):gsub("%*const$", "*"))
end

---@param file lc.File
---@param tokens lc.Token[]
---@return lc.Declared
local function parse_declared(file, tokens)
  local declaration = parse_parameter(file, tokens)
  local declarator = declaration.declarators[1]
  local outermost = declarator.derivations[1]
  local size = outermost and outermost.kind == "array" and outermost.size or nil
  return {
    spelling = declaration.base and spell(declaration, size and 1 or 0) or reader.text(tokens),
    token = tokens[1],
    name = declaration.base and tokens[declarator.name_index] or nil,
    size = size,
  }
end

---The name of a parameter in plain C.
---@param file lc.File
---@param tokens lc.Token[]
---@return lc.Token?
local function parameter_name(file, tokens)
  return tokens[parse_parameter(file, tokens).declarators[1].name_index]
end

---@param file lc.File
---@param tokens lc.Token[] a prototype, without its `;`
---@return lc.Declared result with the function's name
---@return integer opener the index of the `(` of its parameters
local function parse_function(file, tokens)
  local options = options_for(file)
  options.skip_parameters = true
  local declaration, message, token = declarations.parse(tokens, options)
  local declarator = declaration and declaration.declarators[1]
  local example = "write a C prototype, as in bind double hypot(double x, double y);"
  if not declarator or not declarations.is_function(declarator) or declaration.declarators[2] then
    reader.fail(token or tokens[1], "%s; %s", message or "this is not one function", example)
  elseif not declaration.base then
    reader.fail(tokens[1], "the result type is missing; %s", example)
  end
  local result = { spelling = spell(declaration, 1), token = tokens[1] }
  result.name = tokens[declarator.name_index]
  return result, declarator.derivations[1].first
end

return {
  parse_declared = parse_declared,
  parameter_name = parameter_name,
  parse_function = parse_function,
}

-- Ways to write the type that a function returns.
--
-- In `REAL LIB_HIDDEN half(REAL x)` or `double complex f(void)`, only the C preprocessor knows
-- which words belong to the type. So the type is spelled out only if the head leaves no choice.
-- Otherwise the compiler is asked for it, as the type of a call: `__typeof__(half(x))`.

local blocks = require("macro.c.blocks")
local declarations = require("macro.c.declarations")
local directives = require("macro.c.directives")
local guess = require("macro.c.guess")
local literals = require("macro.literals")
local macro = require("macro")
local output = require("macro.c.output")

local BLANKS = { space = true, comment = true }
local TYPE_ATTRIBUTES = { "vector_size", "vector_type", "mode" }

---@class CResultType
---@field declare fun(name: string): string the text that declares a variable of the type
---@field names table<string, boolean> which must mean there what they mean in the head
---@field is_call? boolean whether it is written as the type of a call

---@class CResult
---@field types CResultType[] the most portable first; none if the head cannot be read
---@field parameters table<string, boolean> their names and, if those cannot be read, some more
---@field is_void boolean
---@field is_assignable boolean true if it is surely no struct, which may have const members

---@type CResult
local UNKNOWN = { types = {}, parameters = {}, is_void = false, is_assignable = false }

---@param first? integer nil in a head that is not in the output
---@param last? integer
---@return boolean
local function has_condition(first, last)
  if not first or not last then
    return false
  end
  for index = first, last do
    local kind, text = macro.output_token(index)
    if kind == "prepro" and directives.role(text) then
      return true
    end
  end
  return false
end

---@param declaration CDeclaration
---@return CSpecifier
local function first_type(declaration)
  for _, specifier in ipairs(declaration.specifiers) do
    if specifier.kind == "type" or specifier.kind == "typedef" or specifier.kind == "tag" then
      return specifier
    end
  end
  error("a declaration with a base has a type specifier")
end

---Whether the head has words in an earlier branch of an `#if`, which `tokens` leaves out.
---@param declaration CDeclaration
---@param tokens table[]
---@return boolean
local function has_other_branch(declaration, tokens)
  if not tokens[1].index then
    return false
  end
  local ends_branch = false
  local before_head = select(3, output.before(tokens[1].index)) or 1
  for index = tokens[first_type(declaration).first].index, before_head, -1 do
    local kind, text = macro.output_token(index)
    if kind == "prepro" then
      ends_branch = ends_branch or directives.role(text) == "branch"
    elseif ends_branch and not BLANKS[kind] then
      if not output.STATEMENT_ENDS[kind] then
        return true
      end
      ends_branch = false
    end
  end
  return false
end

---@param tokens table[]
---@param first integer
---@param last integer
---@return table<string, boolean>
local function names_in(tokens, first, last)
  local names = {}
  for index = first, last do
    if tokens[index][1] == "iden" then
      names[tokens[index][2]] = true
    end
  end
  return names
end

---Whether a specifier or an attribute may add to the type in a way that its spelling does not show.
---@param tokens table[]
---@param part CSpecifier
---@return boolean
local function is_opaque(tokens, part)
  if part.kind == "attribute" then
    local text = declarations.text(tokens, part)
    for _, word in ipairs(TYPE_ATTRIBUTES) do
      if text:find(word, 1, true) then
        return true
      end
    end
  elseif part.kind == "typedef" then
    return part.arguments ~= nil or guess.looks_like_decoration(part.text)
  end
  return part.kind == "macro"
end

---@param declaration CDeclaration
---@param tokens table[]
---@param last integer macros after this index cannot be part of the type
---@return boolean
local function has_opaque_part(declaration, tokens, last)
  for _, parts in ipairs({ declaration.specifiers, declaration.declarators[1].attributes }) do
    for _, part in ipairs(parts) do
      if part.first <= last and is_opaque(tokens, part) then
        return true
      end
    end
  end
  return false
end

---@param declaration CDeclaration
---@param tokens table[]
---@return CResultType?
local function spelled_type(declaration, tokens)
  local declarator = declaration.declarators[1]
  local parameters = declarator.derivations[1]
  if
    has_opaque_part(declaration, tokens, declarator.name_index)
    or (declaration.tag and not declaration.tag.name)
    or has_other_branch(declaration, tokens)
  then
    return nil
  end
  local names = names_in(tokens, 1, declarator.name_index - 1)
  for name in pairs(names_in(tokens, parameters.last, declarator.last)) do
    names[name] = true
  end
  local outermost = declarator.derivations[2] or declaration
  outermost.qualifiers = {}
  return {
    names = names,
    declare = function(name)
      return declarations.spell(declaration, declarator, name, 1)
    end,
  }
end

---The names of a function's parameters, in order.
---@param tokens table[] its head
---@return string[]? names nil if a macro may stand for one
local function parameter_names(tokens)
  local declaration = declarations.parse(tokens)
  local list = declaration and declaration.declarators[1].derivations[1]
  if not list or not list.parameters then
    return nil
  end
  local names = {}
  for rank, parameter in ipairs(list.parameters) do
    local declarator = parameter.declarators[1]
    if
      not declarator.name
      or declarations.is_function(declarator)
      or has_opaque_part(parameter, tokens, parameter.last)
    then
      return nil
    end
    names[rank] = declarator.name
  end
  return names
end

---@param callee string
---@param arguments string[]
---@return CResultType
local function type_of_call(callee, arguments)
  local names = literals.set_of(callee .. " " .. table.concat(arguments, " "))
  -- The conditional drops the function's attributes, which could make the compiler warn.
  local call = ("(1 ? %s : 0)(%s)"):format(callee, table.concat(arguments, ", "))
  return {
    names = names,
    is_call = true,
    declare = function(name)
      return ("__typeof__(%s) %s"):format(call, name)
    end,
  }
end

---@param names table<string, boolean>
---@param others table<string, boolean>
---@return boolean
local function overlap(names, others)
  for name in pairs(names) do
    if others[name] then
      return true
    end
  end
  return false
end

---@param declaration CDeclaration
---@return boolean
local function is_assignable(declaration)
  local base = first_type(declaration)
  local is_arithmetic = base.kind == "type" and not base.arguments
  return declaration.declarators[1].derivations[2] ~= nil or is_arithmetic or base.text == "enum"
end

---gcc warns of any mention of such a function, even in its own body.
---@param tokens table[] its head
---@return boolean
local function looks_deprecated(tokens)
  local text = declarations.text(tokens, { first = 1, last = #tokens })
  return text:lower():find("deprecat", 1, true) ~= nil
end

---@param block table a function's body
---@return CResult
local function describe(block)
  local declaration, tokens = blocks.function_head(block)
  if not declaration then
    return UNKNOWN
  end
  local declarator = declaration.declarators[1]
  local list = declarator.derivations[1]
  local list_first, list_last = tokens[list.first].index, tokens[list.last].index
  local arguments = parameter_names(tokens)
  local parameters = arguments and literals.set_of(table.concat(arguments, " "))
    or names_in(tokens, list.first, list.last)
  local result = { types = {}, parameters = parameters, is_void = false, is_assignable = false }
  if
    has_condition(tokens[first_type(declaration).first].index, list_first)
    or has_condition(list_last, block.opener)
  then
    return result
  end
  result.is_void = declaration.base == "void" and not declarator.derivations[2]
  result.is_assignable = is_assignable(declaration)
  local spelled = spelled_type(declaration, tokens)
  if spelled and not overlap(spelled.names, parameters) then
    table.insert(result.types, spelled)
  end
  local can_call = not parameters[declarator.name]
    and not has_condition(list_first, list_last)
    and not looks_deprecated(tokens)
  if arguments and can_call then
    table.insert(result.types, type_of_call(declarator.name, arguments))
  end
  return result
end

return { describe = describe, UNKNOWN = UNKNOWN }

-- The second half of a C declaration: pointers, a name, array and function suffixes, and what
-- trails them. A declarator reads from the name outwards, suffixes before pointers, and that is the
-- order in which its derivations are listed.

local guess = require("macro.c.guess")
local specifiers = require("macro.c.specifiers")

-- C promises 63 levels. The limit keeps nonsense from overflowing the stack.
local DEEPEST = 200

local VALUE_ENDS = { [","] = true, [";"] = true }
local WIDTH_ENDS = { [","] = true, [";"] = true, ["="] = true }

local read_declarator

---Consumes one parameter, or a type name.
---@param cursor CCursor
---@return CDeclaration
local function read_parameter(cursor)
  local parameter = specifiers.read(cursor)
  if not parameter.base then
    cursor:fail_expecting("a parameter's type")
  end
  parameter.declarators[1] = read_declarator(cursor, true)
  parameter.last = cursor.previous
  return parameter
end

---@param parameters CDeclaration[]
---@return boolean
local function is_only_void(parameters)
  local only = #parameters == 1 and parameters[1]
  return only and only.base == "void" and only.declarators[1].last < only.declarators[1].first
end

---Consumes a parameter list with its parentheses.
---@param cursor CCursor
---@return CDerivation
local function read_function(cursor)
  local opener = cursor.index
  local derivation = { kind = "function", first = opener, last = cursor:closer(opener) }
  if cursor.options.skip_parameters then
    cursor:group()
    return derivation
  end
  cursor:advance()
  local parameters = {}
  if cursor:type() ~= ")" then
    repeat
      derivation.variadic = cursor:accept("...")
      parameters[#parameters + 1] = not derivation.variadic and read_parameter(cursor) or nil
    until derivation.variadic or not cursor:accept(",")
  end
  cursor:expect(")")
  derivation.parameters = is_only_void(parameters) and {} or parameters
  return derivation
end

---Whether the cursor is on a macro that wraps a parameter list, as in zlib's `f OF((int a))`.
---@param cursor CCursor
---@return boolean
local function at_wrapped_parameters(cursor)
  local outer = cursor:after(cursor.index)
  local inner = cursor:after(outer)
  return cursor:kind() == "name"
    and cursor:type(outer) == "("
    and cursor:type(inner) == "("
    and guess.holds_parameters(cursor, inner) == true
    and cursor:type(cursor:after(inner)) ~= ")"
end

---@param cursor CCursor
---@param declarator CDeclarator
local function read_suffixes(cursor, declarator)
  local derivations = declarator.derivations
  while true do
    local attribute = cursor:type() == "[" and specifiers.read_attribute(cursor)
    if attribute then
      table.insert(declarator.attributes, attribute)
    elseif cursor:type() == "[" then
      local first, size = cursor.index, cursor:source(cursor:group())
      table.insert(
        derivations,
        { kind = "array", size = size, first = first, last = cursor.previous }
      )
    elseif cursor:type() == "(" then
      table.insert(derivations, read_function(cursor))
    elseif at_wrapped_parameters(cursor) then
      cursor:advance(cursor:after(cursor.index))
      table.insert(derivations, read_function(cursor))
      cursor:expect(")")
    else
      return
    end
  end
end

---Consumes the stars before a name, with the qualifiers, attributes and macros among them.
---@param cursor CCursor
---@param declarator CDeclarator
---@return CDerivation[] pointers as written, so the outermost first
local function read_pointers(cursor, declarator)
  local pointers, stop = {}, 0
  while true do
    local kind, index = cursor:kind(), cursor.index
    if kind == "name" and index > stop then
      stop = guess.declared_name(cursor, true)
    end
    if kind == "*" or kind == "^" then
      pointers[#pointers + 1] = { kind = "pointer", qualifiers = {}, first = index, last = index }
      cursor:advance()
    elseif kind == "qualifier" and #pointers > 0 then
      local qualifier = specifiers.read_word(cursor, kind)
      pointers[#pointers].qualifiers[qualifier.text] = qualifier
    else
      local decoration = kind == "name" and index < stop and specifiers.read_macro(cursor, stop)
        or specifiers.read_attribute(cursor)
      if not decoration then
        return pointers
      end
      table.insert(declarator.attributes, decoration)
    end
  end
end

---Where the name may be left out, `(` may start the parameters of a nameless function instead.
---@param cursor CCursor
---@param abstract boolean
---@return boolean
local function at_nested_declarator(cursor, abstract)
  return cursor:type() == "("
    and (
      not abstract
      or guess.holds_declarator(cursor, cursor.index)
      or not guess.holds_parameters(cursor, cursor.index)
    )
end

---@param cursor CCursor
---@param declarator CDeclarator
---@param abstract boolean
local function read_shape(cursor, declarator, abstract)
  cursor.depth = cursor.depth + 1
  if cursor.depth > DEEPEST then
    cursor:fail(("this declarator nests more than %d deep"):format(DEEPEST))
  end
  local pointers = read_pointers(cursor, declarator)
  if cursor:kind() == "name" then
    declarator.name, declarator.name_index = cursor:text(), cursor.index
    cursor:advance()
  elseif at_nested_declarator(cursor, abstract) then
    cursor:advance()
    read_shape(cursor, declarator, abstract)
    cursor:expect(")")
  elseif not abstract then
    cursor:fail_expecting("a name to declare")
  end
  read_suffixes(cursor, declarator)
  for index = #pointers, 1, -1 do
    table.insert(declarator.derivations, pointers[index])
  end
  cursor.depth = cursor.depth - 1
end

---Consumes the attributes, macros and asm label that follow a declarator.
---@param cursor CCursor
---@param declarator CDeclarator
local function read_trailer(cursor, declarator)
  while true do
    local kind = cursor:kind()
    local decoration = (kind == "name" or kind == "asm")
        and specifiers.read_word(cursor, kind == "asm" and kind or "macro", true)
      or specifiers.read_attribute(cursor)
    if not decoration then
      return
    end
    table.insert(declarator.attributes, decoration)
  end
end

---@param cursor CCursor
---@param declarator CDeclarator
---@return boolean
local function is_old_style(cursor, declarator)
  local innermost = declarator.derivations[1]
  return innermost ~= nil
    and innermost.kind == "function"
    and guess.is_old_style(cursor, innermost.first)
end

---Consumes a declarator with its width and initializer.
---@param cursor CCursor
---@param abstract boolean whether the name may be left out
---@return CDeclarator
function read_declarator(cursor, abstract)
  local declarator = { first = cursor.index, derivations = {}, attributes = {} }
  read_shape(cursor, declarator, abstract or cursor:type() == ":")
  declarator.old_style = not abstract and is_old_style(cursor, declarator)
  if not declarator.old_style then
    read_trailer(cursor, declarator)
  end
  declarator.last = cursor.previous
  declarator.width = cursor:accept(":") and cursor:expression(WIDTH_ENDS) or nil
  declarator.initializer = cursor:accept("=") and cursor:expression(VALUE_ENDS) or nil
  return declarator
end

return { read = read_declarator, read_parameter = read_parameter }

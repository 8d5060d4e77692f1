-- The C declaration parser: C23 with the GNU and MSVC forms, on arrays of `{type, text}` tokens.
--
-- It needs no expansion in progress and no typedefs; macro/c/guess.lua says how it does without.
-- Blanks, comments and directives may stand anywhere. Results point into the array by index, so a
-- caller can cut and copy the tokens as they were written. Failures are `nil, message, token`.

local cursors = require("macro.c.cursor")
local declarators = require("macro.c.declarators")
local guess = require("macro.c.guess")
local specifiers = require("macro.c.specifiers")

---@class CRange tokens `first` to `last` of the array; empty if `last < first`
---@field first integer
---@field last integer

---@class CParseOptions
---@field first? integer where to start; 1 by default
---@field last? integer the last token to look at; the end counts as a `;`
---@field is_type? fun(name: string): boolean? what the caller knows of a name; nil if nothing
---@field skip_parameters? boolean step over parameter lists, whatever they hold

---@class CDeclaration: CRange `last` is its `;`, or the token before a function's body
---@field specifiers CSpecifier[] as written
---@field storage table<string, CSpecifier> typedef, extern, static, auto, register, constexpr,
---thread_local, inline and noreturn, each under that spelling
---@field qualifiers table<string, CSpecifier> const, volatile, restrict, _Atomic: of the base type
---@field base? string "unsigned long" (however spelled), "bool", "size_t", "struct tm", "enum" (if
---it has no name), "typeof(x)", "LIST(int)"; nil where C infers or implies the type
---@field tag? CTag the struct, union or enum among the specifiers
---@field declarators CDeclarator[] none in `struct s { ... };`; exactly one in a parameter
---@field body? integer in a function definition, the index of its `{`; the body is not read
---@field old_style? boolean a K&R definition; it is read only as far as its `)`

---@class CSpecifier: CRange
---@field kind "storage"|"qualifier"|"type"|"typedef"|"tag"|"alignment"|"attribute"|"asm"|"macro"
---a "typedef" is the unreserved name taken for the type, and a "macro" is any other
---@field text string its first word, in the standard spelling; "[[" for a C23 attribute
---@field arguments? CRange what its parentheses hold

---@class CTag: CSpecifier `text` is "struct", "union" or "enum"
---@field name? string
---@field name_index? integer
---@field body? CRange what its braces hold; `parse_all` reads a struct's members from it
---@field enumerators? CName[]

---@class CName
---@field name string
---@field name_index integer

---@class CDeclarator: CRange with what trails it, but without its width or initializer
---@field name? string nil in an abstract declarator
---@field name_index? integer
---@field derivations CDerivation[] from the name outwards: `*a[3]` is an array, then a pointer
---@field attributes CSpecifier[] the attributes, macros and asm label in and after it
---@field width? CRange of a bit-field
---@field initializer? CRange what follows the `=`
---@field old_style boolean

---@class CDerivation: CRange its star, or its brackets
---@field kind "pointer"|"array"|"function"
---@field qualifiers? table<string, CSpecifier> of a pointer
---@field size? string of an array: the text in its brackets, perhaps ""
---@field parameters? CDeclaration[] of a function; none for `(void)` and `()`
---@field variadic? boolean of a function

local QUALIFIERS = { "const", "volatile", "restrict", "_Atomic" }

---@param declarator CDeclarator
---@return boolean
local function is_function(declarator)
  local innermost = declarator.derivations[1]
  return innermost ~= nil and innermost.kind == "function"
end

---@param cursor CCursor
---@return boolean
local function at_end(cursor)
  return cursor:type() == ";" or not cursor:type()
end

---@param cursor CCursor
---@param declaration CDeclaration
local function read_declarators(cursor, declaration)
  local list = declaration.declarators
  repeat
    list[#list + 1] = declarators.read(cursor, false)
  until list[1].old_style or not cursor:accept(",")
  if #list == 1 and is_function(list[1]) then
    declaration.body = cursor:type() == "{" and cursor.index or nil
    declaration.old_style = list[1].old_style or (declaration.body and not declaration.base)
  end
end

---In `PUBLIC_API(const char *) f(void)` the macro only wraps the real type, so take that.
---@param cursor CCursor
---@param declaration CDeclaration
---@param wrapper CSpecifier
local function unwrap_type(cursor, declaration, wrapper)
  local inside = { first = wrapper.arguments.first, last = wrapper.arguments.last }
  local wrapped = cursors.attempt(declarators.read_parameter, cursor.tokens, inside)
  if not wrapped or wrapped.declarators[1].name then
    return
  end
  declaration.base, declaration.qualifiers = wrapped.base, wrapped.qualifiers
  local outer = wrapped.declarators[1].derivations
  for _, declarator in ipairs(declaration.declarators) do
    table.move(outer, 1, #outer, #declarator.derivations + 1, declarator.derivations)
  end
end

---@param cursor CCursor
---@return CDeclaration
local function read_declaration(cursor)
  local declaration = specifiers.read(cursor)
  if cursor:kind() == "assertion" then
    specifiers.read_word(cursor, "macro", true)
  elseif #declaration.specifiers == 0 and cursor:kind() ~= "name" then
    cursor:fail_expecting("a declaration")
  elseif not (at_end(cursor) and declaration.tag) then
    read_declarators(cursor, declaration)
  end
  if not (declaration.body or declaration.old_style) then
    if not at_end(cursor) then
      cursor:fail_expecting("';'")
    end
    cursor:accept(";")
  end
  for _, specifier in ipairs(declaration.specifiers) do
    if
      specifier.kind == "typedef"
      and specifier.arguments
      and guess.looks_like_decoration(specifier.text)
    then
      unwrap_type(cursor, declaration, specifier)
    end
  end
  declaration.last = cursor.previous
  return declaration
end

---Parses the declaration or function definition at `options.first`. More tokens may follow it.
---@param tokens table[]
---@param options? CParseOptions
---@return CDeclaration? declaration
---@return string? message
---@return table? token
local function parse(tokens, options)
  return cursors.attempt(read_declaration, tokens, options)
end

---@param cursor CCursor
---@return CDeclaration[]
local function read_all(cursor)
  local list = {}
  while cursor:type() do
    if not cursor:accept(";") then
      local declaration = read_declaration(cursor)
      list[#list + 1] = declaration
      if declaration.old_style and not declaration.body then
        cursor:expression({ ["{"] = true }) -- the declarations of its parameters
      end
      if cursor:type() == "{" and (declaration.body or declaration.old_style) then
        cursor:group()
      end
    end
  end
  return list
end

---Parses declarations up to the last token: a file, or a struct's members.
---@param tokens table[]
---@param options? CParseOptions
---@return CDeclaration[]? declarations
---@return string? message
---@return table? token
local function parse_all(tokens, options)
  return cursors.attempt(read_all, tokens, options)
end

---Parses all the tokens as one parameter or type name: `const char *name`, `int (*)[3]`.
---@param tokens table[]
---@param options? CParseOptions
---@return CDeclaration? parameter
---@return string? message
---@return table? token
local function parse_parameter(tokens, options)
  return cursors.attempt(function(cursor)
    local parameter = declarators.read_parameter(cursor)
    if cursor:type() then
      cursor:fail(("unexpected '%s' after this type"):format(cursor:text()))
    end
    return parameter
  end, tokens, options)
end

---Whether the statement at `options.first` is a declaration.
---@param tokens table[]
---@param options? CParseOptions
---@return boolean
local function is_declaration(tokens, options)
  return cursors.attempt(guess.starts_declaration, tokens, options) or false
end

---The ordinary names that a declaration brings into scope: enumerators, then declarators.
---@param declaration CDeclaration
---@return CName[]
local function names(declaration)
  local enumerators = declaration.tag and declaration.tag.enumerators or {}
  local list = table.move(enumerators, 1, #enumerators, 1, {})
  for _, declarator in ipairs(declaration.declarators) do
    list[#list + 1] = declarator.name and declarator or nil
  end
  return list
end

---@param qualifiers table<string, CSpecifier>
---@return string text each followed by a space
local function spell_qualifiers(qualifiers)
  local text = ""
  for _, qualifier in ipairs(QUALIFIERS) do
    text = qualifiers[qualifier] and text .. qualifier .. " " or text
  end
  return text
end

local spell

---@param derivation CDerivation
---@return string
local function spell_suffix(derivation)
  if derivation.kind == "array" then
    return "[" .. derivation.size .. "]"
  elseif not derivation.parameters then
    return "()"
  end
  local texts = {}
  for index, parameter in ipairs(derivation.parameters) do
    texts[index] = spell(parameter, parameter.declarators[1])
  end
  texts[#texts + 1] = derivation.variadic and "..." or nil
  return "(" .. (#texts > 0 and table.concat(texts, ", ") or "void") .. ")"
end

---A declarator's type in one spelling, without storage classes, attributes or macros:
---"const char *", "int (*)(int)".
---@param declaration CDeclaration
---@param declarator CDeclarator
---@param name? string a name to declare with that type
---@param skip? integer derivations to leave out: 1 gives what a function returns or a pointer
---points at
---@return string
function spell(declaration, declarator, name, skip)
  local text = name or ""
  for index = (skip or 0) + 1, #declarator.derivations do
    local derivation = declarator.derivations[index]
    if derivation.kind == "pointer" then
      text = ("*" .. spell_qualifiers(derivation.qualifiers) .. text):gsub(" $", "")
    else
      text = (text:find("^%*") and "(" .. text .. ")" or text) .. spell_suffix(derivation)
    end
  end
  local base = spell_qualifiers(declaration.qualifiers) .. (declaration.base or "int")
  return text == "" and base or base .. " " .. text
end

return {
  parse = parse,
  parse_all = parse_all,
  parse_parameter = parse_parameter,
  is_declaration = is_declaration,
  is_function = is_function,
  names = names,
  spell = spell,
  text = cursors.source,
}

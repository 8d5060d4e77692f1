-- Spells a C declaration so that C++ reads it, with the same layout and the same names for the
-- linker.

local declarations = require("macro.c.declarations")
local macro = require("macro")
local words = require("macro.c.words")

local SPELLINGS = {
  restrict = "__restrict",
  register = "",
  typeof = "__typeof__",
  _Bool = "bool",
  _Noreturn = "",
  _Thread_local = "thread_local",
  _Static_assert = "static_assert",
  _Alignas = "alignas",
  _Alignof = "alignof",
}
local NOT_IN_A_SIZE = { static = true, const = true, volatile = true, restrict = true }
local FOLLOWS_A_MACRO = { type = true, storage = true, tag = true } -- as in `public int f(void)`
local FLOATING = { float = true, double = true }
local IGNORED = { space = true, comment = true, prepro = true }
local FOLLOWS_NO_OPERATOR =
  { [","] = true, [";"] = true, [")"] = true, ["["] = true, ["="] = true, [":"] = true }

-- Ordinary names in C. An "operator" is one in C too, after <iso646.h>.
local RESERVED = {}
for word in
  ([[catch class co_await co_return co_yield concept const_cast consteval constinit decltype delete
    dynamic_cast explicit export friend mutable namespace new noexcept operator private protected
    public reinterpret_cast requires static_cast template this throw try typeid typename using
    virtual]]):gmatch("%S+")
do
  RESERVED[word] = "keyword"
end
for word in ("and and_eq bitand bitor compl not not_eq or or_eq xor xor_eq"):gmatch("%S+") do
  RESERVED[word] = "operator"
end

---Whether a declaration that has this token needs a closer look.
---@param text string
---@return boolean
local function may_change(text)
  return (SPELLINGS[text] or RESERVED[text]) ~= nil
    or text == "["
    or text == "complex"
    or text == "noreturn"
end

---Whether an array parameter's size is one that only C allows: `[static 3]`, `[n]`, `[*]`.
---@param tokens table[]
---@param array CDerivation
---@param parameters table<string, boolean> the names of those before it
---@return boolean
local function is_c_size(tokens, array, parameters)
  for index = array.first, array.last do
    if NOT_IN_A_SIZE[tokens[index][2]] or parameters[tokens[index][2]] then
      return true
    end
  end
  return array.size == "*"
end

---Empties the sizes that only C allows, and gathers the names of all parameters.
---@param excerpt Excerpt
---@param declarator CDeclarator
---@param names table<string, boolean>
---@param is_parameter boolean
---@return boolean possible false for a variable size that is part of the type
local function adapt_parameters(excerpt, declarator, names, is_parameter)
  for rank, derivation in ipairs(declarator.derivations) do
    if is_parameter and derivation.size and is_c_size(excerpt.reading.view, derivation, names) then
      if rank > 1 then
        return false
      end
      excerpt:cut(derivation.first + 1, derivation.last - 1)
    end
    for _, parameter in ipairs(derivation.parameters or {}) do
      local inner = parameter.declarators[1]
      if not adapt_parameters(excerpt, inner, names, true) then
        return false
      end
      names[inner.name or ""] = true
    end
  end
  return true
end

---The declarators of a declaration and of all the members of its struct, those of inner structs
---too.
---@param view table[]
---@param declaration? CDeclaration
---@return CDeclarator[]
local function all_declarators(view, declaration)
  local found, waiting = {}, { declaration }
  while #waiting > 0 do
    local each = table.remove(waiting)
    table.move(each.declarators, 1, #each.declarators, #found + 1, found)
    local body = each.tag and not each.tag.enumerators and each.tag.body
    local members = body and declarations.parse_all(view, body) or {}
    table.move(members, 1, #members, #waiting + 1, waiting)
  end
  return found
end

---@param excerpt Excerpt
---@return integer[] indices of the tokens that count and have not been changed
---@return boolean knows_cplusplus whether it tests for C++ itself
local function solid_indices(excerpt)
  local indices, knows_cplusplus = {}, false
  for index = excerpt.first, excerpt.last do
    local token = excerpt:token(index)
    if token[1] == "prepro" then
      knows_cplusplus = knows_cplusplus or token[2]:find("__cplusplus", 1, true) ~= nil
    elseif not IGNORED[token[1]] and not excerpt.texts[index] then
      indices[#indices + 1] = index
    end
  end
  return indices, knows_cplusplus
end

---Gives each name that C++ reserves an underscore at its end, and respells C's own words.
---@param excerpt Excerpt
---@param parameters table<string, boolean>
---@param macros ExportDefines
local function respell(excerpt, parameters, macros)
  local indices, knows_cplusplus = solid_indices(excerpt)
  local used_as_names, texts, present = macro.file_state("export.cplusplus.spelling"), {}, {}
  for rank, index in ipairs(indices) do
    texts[rank] = excerpt:token(index)[2]
    present[texts[rank]] = true
    if rank > 1 and RESERVED[texts[rank - 1]] and FOLLOWS_NO_OPERATOR[texts[rank]] then
      used_as_names[texts[rank - 1]] = true
    end
  end
  for rank, text in ipairs(texts) do
    local before, after, spelling = texts[rank - 1], texts[rank + 1], SPELLINGS[text]
    local is_name = RESERVED[text] == "keyword" or used_as_names[text]
    local is_macro = macros:of(text) or FOLLOWS_A_MACRO[words.kinds[after]]
    if is_name and (parameters[text] or not (knows_cplusplus or is_macro)) then
      spelling = text .. "_"
      while present[spelling] do
        spelling = spelling .. "_"
      end
    elseif text == "complex" and (FLOATING[before] or FLOATING[after]) then
      local is_declared_name = FLOATING[before] and after ~= ")" and FOLLOWS_NO_OPERATOR[after]
      spelling = not is_declared_name and "_Complex" or nil
    elseif text == "noreturn" and after == "void" then -- the macro of <stdnoreturn.h>
      spelling = ""
    end
    excerpt.texts[indices[rank]] = spelling
  end
end

---Whether the linker knows a declared name that C++ cannot spell.
---@param declaration CDeclaration
---@return boolean
local function links_reserved_name(declaration)
  local storage = declaration.storage
  for _, declarator in ipairs(declaration.declarators) do
    if
      RESERVED[declarator.name] and not (storage.typedef or storage.static or storage.constexpr)
    then
      return true
    end
  end
  return false
end

---@param original Excerpt
---@param declaration CDeclaration what the excerpt declares; its parameters were skipped
---@param macros ExportDefines
---@return Excerpt? excerpt nil if C++ has no way to say it
local function translate(original, declaration, macros)
  if links_reserved_name(declaration) then
    return nil
  end
  local excerpt, view, parameters = original:copy(), original.reading.view, {}
  for _, declarator in ipairs(all_declarators(view, (declarations.parse(view)))) do
    local first, names = declarator.first, {}
    local is_here = first >= excerpt.first and first <= excerpt.last and not excerpt.texts[first]
    if is_here and not adapt_parameters(excerpt, declarator, names, false) then
      return nil
    end
    for name in pairs(names) do
      parameters[name] = true
    end
  end
  respell(excerpt, parameters, macros)
  return excerpt
end

---@param word string that is known to be a word of C's, or the name of a parameter or a member
---@return string
local function of_word(word)
  return SPELLINGS[word] or RESERVED[word] and word .. "_" or word
end

return {
  may_change = may_change,
  translate = translate,
  all_declarators = all_declarators,
  of_word = of_word,
}

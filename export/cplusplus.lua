-- Lets C++ read a declaration that is written in C's own words. The header then has it twice, and
-- the C side stays as it was written.

local declarations = require("macro.c.declarations")

local SPELLINGS = {
  restrict = "__restrict",
  register = "",
  _Bool = "bool",
  _Noreturn = "",
  _Thread_local = "thread_local",
  _Static_assert = "static_assert",
  _Alignas = "alignas",
  _Alignof = "alignof",
}
local NOT_IN_A_SIZE = { static = true, const = true, volatile = true, restrict = true }

-- Ordinary names in C, and likely enough as those of parameters.
local RESERVED = {}
for word in
  ([[catch class concept delete explicit export friend mutable namespace new operator private
    protected public requires template this throw try typeid typename using virtual and or not xor
    compl]]):gmatch("%a+")
do
  RESERVED[word] = true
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

---A quick look that spares nearly every declaration a second parse.
---@param excerpt Excerpt
---@return boolean
local function may_differ(excerpt)
  local tokens = excerpt.reading.view
  for index = excerpt.first, excerpt.last do
    local text = excerpt.texts[index] or tokens[index][2]
    if SPELLINGS[text] or RESERVED[text] or text == "[" then
      return true
    end
  end
  return false
end

---@param original Excerpt
---@return Excerpt? excerpt nil if C++ has no way to say it
local function translate(original)
  local excerpt, tokens, names = original:copy(), original.reading.tokens, {}
  local declaration = declarations.parse(original.reading.view)
  for _, declarator in ipairs(declaration and declaration.declarators or {}) do
    if not adapt_parameters(excerpt, declarator, names, false) then
      return nil
    end
  end
  local previous = nil
  for index = excerpt.first, excerpt.last do
    local text = not excerpt.texts[index] and tokens[index][2]
    local is_parameter = RESERVED[text] and names[text] and previous ~= "." and previous ~= "->"
    excerpt.texts[index] = is_parameter and text .. "_" or SPELLINGS[text] or excerpt.texts[index]
    previous = tokens[index][1] == "space" and previous or text
  end
  return excerpt
end

---The header text of `excerpt`, for both languages.
---@param excerpt Excerpt
---@param ending? string what goes after it
---@return string
local function for_both(excerpt, ending)
  local c = excerpt:text(ending)
  if not may_differ(excerpt) then
    return c
  end
  local templates, translated = require("templates.export.header"), translate(excerpt)
  if not translated then
    return templates.only_c({ c = c })
  end
  local cplusplus = translated:text(ending)
  return cplusplus == c and c or templates.both_languages({ c = c, cplusplus = cplusplus })
end

return { for_both = for_both }

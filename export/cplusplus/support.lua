-- Which C++ compilers can read a declaration, and what that means for the declarations that use it.

local macro = require("macro")

---Each level is read by fewer compilers than the one before.
local EVERY, STANDARD_ATOMICS, CLANG, NONE = 0, 1, 2, 3

local CONDITIONS = {
  [STANDARD_ATOMICS] = "defined(__clang__) || (defined(__GNUC__) && defined(_Atomic))",
  [CLANG] = "defined(__clang__)",
}

local LEVELS = {
  _Atomic = CLANG,
  _Generic = CLANG,
  _BitInt = CLANG,
  _Decimal32 = NONE,
  _Decimal64 = NONE,
  _Decimal128 = NONE,
  _Imaginary = NONE,
  typeof_unqual = NONE,
  memory_order = STANDARD_ATOMICS,
}
for type in
  ([[flag bool char schar uchar short ushort int uint long ulong llong ullong char16_t char32_t
    wchar_t intptr_t uintptr_t size_t ptrdiff_t intmax_t uintmax_t]]):gmatch("%S+")
do
  LEVELS["atomic_" .. type] = STANDARD_ATOMICS
end
for _, type in ipairs({ "int_least", "uint_least", "int_fast", "uint_fast" }) do
  for _, bits in ipairs({ 8, 16, 32, 64 }) do
    LEVELS[("atomic_%s%d_t"):format(type, bits)] = STANDARD_ATOMICS
  end
end

local TAG_WORDS = { struct = true, union = true, enum = true }
local IGNORED = { space = true, comment = true, prepro = true }

---@class ExportLimits the level of each name that not every compiler has. Tags are "struct name".
---@field types table<string, integer> those that the others lack
---@field opaque table<string, integer> types that the others know without their members
---@field members table<string, integer> those members
---@field values table<string, integer> functions and variables
---@field aliases table<string, string> the type that each plain typedef stands for
---@field any? boolean whether any name has a level

---@return ExportLimits
local function file_limits()
  local state = macro.file_state("export.support")
  state.limits = state.limits
    or { types = {}, opaque = {}, members = {}, values = {}, aliases = {} }
  return state.limits
end

---Whether any declaration that has this word needs a closer look.
---@param text string
---@return boolean
local function is_limited_word(text)
  return LEVELS[text] ~= nil
end

---@return boolean
local function any_name_is_limited()
  return file_limits().any == true
end

---@param excerpt Excerpt
---@return string[] texts of the tokens that count and have not been cut
local function solid_texts(excerpt)
  local texts = {}
  for index = excerpt.first, excerpt.last do
    local token, changed = excerpt:token(index), excerpt.texts[index]
    if changed then
      for word in changed:gmatch("[^%s]+") do
        texts[#texts + 1] = word
      end
    elseif not IGNORED[token[1]] then
      texts[#texts + 1] = token[2]
    end
  end
  return texts
end

---@param limits ExportLimits
---@param texts string[]
---@param index integer
---@param place "declaration"|"members"|"function"
---@return integer
local function level_at(limits, texts, index, place)
  local text, before, following = texts[index], texts[index - 1], texts[index + 1]
  if before == "." or before == "->" then
    return limits.members[text] or EVERY
  elseif text == "_Atomic" and following == "(" then
    return STANDARD_ATOMICS
  end
  local name = TAG_WORDS[before] and before .. " " .. text or text
  local level = limits.types[name] or (limits.aliases[name] == nil and LEVELS[name])
  if place == "function" then
    local is_atomic_call = following == "(" and text:find("^atomic_") and limits.any
    level = level or limits.values[name] or (is_atomic_call and STANDARD_ATOMICS)
  end
  local needs_members = place == "function" or (place == "members" and following ~= "*")
  return level or (needs_members and limits.opaque[limits.aliases[name] or name]) or EVERY
end

---The level of a declaration, by the words and names in it.
---@param excerpt Excerpt
---@param is_function boolean whether it is a function with its body
---@return integer
local function level_of(excerpt, is_function)
  local limits, texts, level, depth = file_limits(), solid_texts(excerpt), EVERY, 0
  for index, text in ipairs(texts) do
    depth = depth + (text == "{" and 1 or text == "}" and -1 or 0)
    local place = is_function and "function" or depth > 0 and "members" or "declaration"
    level = math.max(level, level_at(limits, texts, index, place))
  end
  return level
end

---Remembers what a typedef stands for: a struct may turn out to be opaque later.
---@param declaration CDeclaration
---@param base? string
local function note_aliases(declaration, base)
  local aliases = declaration.storage.typedef and file_limits().aliases
  for _, declarator in ipairs(aliases and declaration.declarators or {}) do
    local first = declarator.derivations[1]
    if aliases and declarator.name and (not first or first.kind == "array") then
      aliases[declarator.name] = aliases[base] or base
    end
  end
end

---Remembers a struct whose members only some compilers see.
---@param name string
---@param members string[]
---@param level integer
local function note_opaque(name, members, level)
  local limits = file_limits()
  limits.any, limits.opaque[name] = true, level
  for _, member in ipairs(members) do
    limits.members[member] = level
  end
end

---Remembers a declaration that only some compilers see.
---@param declaration CDeclaration
---@param level integer
local function note_hidden(declaration, level)
  local limits, tag = file_limits(), declaration.tag
  local names = declaration.storage.typedef and limits.types or limits.values
  limits.any = true
  for _, declarator in ipairs(declaration.declarators) do
    names[declarator.name or ""] = level
  end
  if tag and tag.enumerators and tag.name then
    limits.types["enum " .. tag.name] = level
  end
end

return {
  EVERY = EVERY,
  NONE = NONE,
  CONDITIONS = CONDITIONS,
  is_limited_word = is_limited_word,
  any_name_is_limited = any_name_is_limited,
  level_of = level_of,
  note_aliases = note_aliases,
  note_opaque = note_opaque,
  note_hidden = note_hidden,
}

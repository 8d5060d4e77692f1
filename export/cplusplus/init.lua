-- Lets C++ read a header that is written in C's own words. Such a declaration is there twice, and
-- the C side stays as it was written. What a C++ compiler has no way to say is kept from it, so
-- that it can still use the rest.

local clexer = require("macro.clexer")
local spelling = require("export.cplusplus.spelling")
local support = require("export.cplusplus.support")
local templates = require("templates.export.header")

---@class ExportDeclared: CDeclaration
---@field type_name? string the tag that luam gave to its type

---A quick look that spares nearly every declaration a second parse.
---@param excerpt Excerpt
---@return boolean
local function may_differ(excerpt)
  local tokens = excerpt.reading.tokens
  for index = excerpt.first, excerpt.last do
    local text = excerpt.texts[index] or tokens[index][2]
    if spelling.may_change(text) or support.is_limited_word(text) then
      return true
    end
  end
  return support.any_name_is_limited()
end

---"struct name", for the struct or union whose members the excerpt gives, if it does.
---@param excerpt Excerpt
---@param declaration ExportDeclared
---@return string?
local function defined_type(excerpt, declaration)
  local tag, first = declaration.tag, declaration.declarators[1]
  if not tag or not tag.body or tag.enumerators or excerpt.texts[tag.first] then
    return nil
  elseif excerpt.reading.tokens[tag.first][2] ~= tag.text then
    return nil -- a macro makes its head
  end
  local name = declaration.type_name or tag.name or (first and "luam_" .. first.name)
  return name and tag.text .. " " .. name
end

---The declaration of a struct without its members, if that is one that every compiler can read.
---@param excerpt Excerpt
---@param declaration ExportDeclared
---@param macros ExportDefines
---@param level integer of the whole
---@return Excerpt?
local function without_members(excerpt, declaration, macros, level)
  local type, tag = defined_type(excerpt, declaration), declaration.tag
  if not type or not tag then
    return nil
  end
  local opaque = excerpt:copy()
  opaque:cut(tag.first, tag.last)
  opaque.texts[tag.first] = type
  if support.level_of(opaque, false) ~= support.EVERY then
    return nil
  end
  local members = {}
  local alone = { tag = tag, declarators = {} }
  for _, declarator in ipairs(spelling.all_declarators(excerpt.reading.view, alone)) do
    members[#members + 1] = declarator.name
  end
  support.note_opaque(type, members, level)
  return spelling.translate(opaque, declaration, macros)
end

---The header text of `excerpt`, for both languages.
---@param excerpt Excerpt
---@param declaration ExportDeclared what it declares
---@param macros ExportDefines
---@param ending? string what goes after it
---@return string
local function for_both(excerpt, declaration, macros, ending)
  local c = excerpt:text(ending)
  local translated, level = excerpt, support.EVERY ---@type Excerpt?, integer
  if may_differ(excerpt) then
    local is_function = declaration.storage.static ~= nil
    translated = spelling.translate(excerpt, declaration, macros)
    level = translated and support.level_of(excerpt, is_function) or support.NONE
  end
  support.note_aliases(declaration, defined_type(excerpt, declaration) or declaration.base)
  local cplusplus = translated == excerpt and c or translated and translated:text(ending)
  if level == support.EVERY then
    return cplusplus == c and c or templates.both_languages({ c = c, cplusplus = cplusplus })
  end
  local opaque = without_members(excerpt, declaration, macros, level)
  if not opaque then
    support.note_hidden(declaration, level)
  end
  if level ~= support.NONE then
    return templates.some_cplusplus({
      c = c,
      condition = support.CONDITIONS[level],
      cplusplus = cplusplus,
      otherwise = opaque and "\n#else\n" .. opaque:text(ending),
    })
  elseif opaque then
    return templates.both_languages({ c = c, cplusplus = opaque:text(ending) })
  end
  return templates.only_c({ c = c })
end

---The same for the structs and prototypes that lc has written, in which only words can differ.
---@param c string
---@return string
local function words_for_both(c)
  local words = {}
  for type, text in clexer.scan_c(c) do
    local is_kept = type == "prepro" or type == "comment" or not text:find("^[%a_]")
    words[#words + 1] = is_kept and text or spelling.of_word(text)
  end
  local cplusplus = table.concat(words)
  return cplusplus == c and c or templates.both_languages({ c = c, cplusplus = cplusplus })
end

return { for_both = for_both, words_for_both = words_for_both }

-- The names that a part of a merged header declares, and those that it needs from elsewhere.

local clexer = require("macro.clexer")
local declarations = require("macro.c.declarations")
local nestings = require("export.nesting")

local BLANKS = { space = true, comment = true }
local TAG_WORDS = { struct = true, union = true, enum = true }

---@class ExportNames tags are spelled "struct name"
---@field declared table<string, boolean> types, constants and macros
---@field linked table<string, boolean> functions and variables
---@field used table<string, boolean> all that it mentions, except tags behind a pointer
---@field used_in_braces table<string, boolean>
---@field pointed_at table<string, boolean> those tags

---@param names ExportNames
---@param declaration CDeclaration
local function note_declaration(names, declaration)
  local tag, storage = declaration.tag, declaration.storage
  for _, enumerator in ipairs(tag and tag.enumerators or {}) do
    names.declared[enumerator.name] = true
  end
  local kind = (storage.typedef or storage.constexpr) and names.declared or names.linked
  for _, declarator in ipairs(declaration.declarators) do
    kind[declarator.name or ""] = true
  end
end

---@param names ExportNames
---@param directive string
local function note_directive(names, directive)
  local defined = directive:match("^%p+%s*define%s+([%w_]+)")
  if defined then
    names.declared[defined] = true
  elseif directive:find("^%p+%s*if") or directive:find("^%p+%s*elif") then
    for name in directive:gmatch("[%a_][%w_]*") do
      names.used[name] = true
    end
  end
end

---@param names ExportNames
---@param tokens table[] without blanks and directives
---@param index integer of a name
---@param in_braces boolean
local function note_name(names, tokens, index, in_braces)
  local name, before = tokens[index][2], index > 1 and tokens[index - 1][2]
  local after = tokens[index + 1] and tokens[index + 1][1]
  if not TAG_WORDS[before] then
    names.used[name] = true
    names.used_in_braces[name] = names.used_in_braces[name] or in_braces or nil
  elseif after == "{" then
    names.declared[before .. " " .. name] = true
  elseif (after == "*" or after == ";") and before ~= "enum" then
    names.pointed_at[before .. " " .. name] = true
  else
    names.used[before .. " " .. name] = true
  end
end

---@param text string declarations
---@return ExportNames
local function of(text)
  local names = { declared = {}, linked = {}, used = {}, used_in_braces = {}, pointed_at = {} }
  local nesting, tokens, depths = nestings.new(), {}, {}
  for type, word in clexer.scan_c(text) do
    if type == "prepro" then
      nesting:follow_directive(word)
      note_directive(names, word)
    elseif not BLANKS[type] then
      nesting:follow(type)
      tokens[#tokens + 1], depths[#tokens + 1] = { type, word }, nesting.depth
    end
  end
  local first = 1
  for index, token in ipairs(tokens) do
    if token[1] == "iden" then
      note_name(names, tokens, index, depths[index] > 0)
    elseif depths[index] == 0 and (token[1] == ";" or token[1] == "}") then
      local range = { first = first, last = index, skip_parameters = true }
      local declaration = declarations.parse(tokens, range)
      if token[1] == ";" or (declaration and declaration.body) then
        first = index + 1
        if declaration then
          note_declaration(names, declaration)
        end
      end
    end
  end
  return names
end

return { of = of }

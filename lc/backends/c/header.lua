-- What lc's exported forms put into a header: their C types, and the functions that they offer.
--
-- Files may use each other, so one header cannot count on another having come before it. Each has
-- the types of lc's that it needs, and each type has a guard of its own.

local builtin = require("lc.model.builtin")
local classes = require("lc.backends.c.classes")
local offers = require("lc.backends.c.offers")
local relays = require("lc.backends.c.relays")
local scripts = require("lc.backends.c.scripts")
local sharing = require("lc.model.sharing")
local strings = require("templates.lc.support.strings")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")
local units = require("lc.backends.c.unit")

---One form's part of a header.
---@class lc.HeaderPart
---@field unit lc.Unit only for spelling types; what it gathers is thrown away
---@field by_name table<string, lc.Declaration> the forms whose names are C types
---@field written table<string, boolean> the guards that are sure to be defined
---@field blocks string[]

local add_needed

---@param name string of one of the types that every source has
---@return string? header of C's that declares it
local function header_of(name)
  if name == "bool" or name == "ssize_t" then
    return name == "bool" and "stdbool.h" or "sys/types.h"
  end
  return name:find("^u?int.*_t$") and "stdint.h"
end

---@param part lc.HeaderPart
---@param guard string
---@param code string
local function add_once(part, guard, code)
  if not part.written[guard] then
    part.written[guard] = true
    add_needed(part, code)
    table.insert(part.blocks, text.once(guard, code))
  end
end

---@param part lc.HeaderPart
---@param declaration lc.Declaration
---@param is_pointer? boolean only a pointer to it is needed
local function add_type(part, declaration, is_pointer)
  local unit = part.unit
  local class = declaration --[[@as lc.Class]]
  if declaration.kind ~= "class" or declaration.target then
    add_once(part, text.guard_of(declaration), unit:type_definition(declaration))
    return
  end
  add_once(part, "LUAM_HAS_" .. class.name, classes.typedef(class))
  if not is_pointer then
    add_once(
      part,
      text.guard_of(class),
      classes.whole_struct(unit, (class.origin or class) --[[@as lc.Class]])
    )
  end
end

---Adds the types of lc's that a text names.
---@param part lc.HeaderPart
---@param code string
function add_needed(part, code)
  for word, next in code:gsub("/%*.-%*/", ""):gsub("//[^\n]*", ""):gmatch("([%w_]+)%s*(%*?)") do
    local own, array = builtin.types[word], part.unit.array_types[word]
    if part.by_name[word] then
      add_type(
        part,
        part.by_name[word],
        next == "*" or code:find("^typedef struct luam_object_") ~= nil
      )
    elseif array or word == "lc_Bytes" then
      add_once(part, "LUAM_HAS_" .. word, array or strings.lc_Bytes({ header = {} }))
    elseif own and header_of(word) and not part.written[header_of(word)] then
      part.written[header_of(word)] = true
      table.insert(part.blocks, ("#include <%s>\n"):format(header_of(word)))
    elseif own and word ~= "Value" and (own.is_classic or word == "Bytes" or word == "Integer") then
      local typedef = types.declare(word == "Bytes" and "lc_Bytes" or assert(own.spelling), word)
      add_once(part, "LUAM_HAS_" .. word, "typedef " .. typedef .. ";\n")
    end
  end
end

---@param unit lc.Unit
---@param form lc.Declaration|lc.Function
---@return string[] heads of the functions that it offers
local function offers_of(unit, form)
  if form.kind == "class" or form.kind == "handle" then
    return offers.heads_of(form --[[@as lc.Class]])
  elseif form.kind == "callback" then
    return relays.offered_heads(unit, form --[[@as lc.Declaration]])
  end
  return {
    not form.kind and scripts.head_of(unit, form --[[@as lc.Function]]) or nil,
  }
end

---@param part lc.HeaderPart
---@param form lc.Declaration|lc.Function
---@return string
local function write_form(part, form)
  local declaration = form --[[@as lc.Declaration]]
  if form.kind and (sharing.is_c_type(declaration) or form.condition) then
    part.written[text.guard_of(declaration)] = nil
    add_type(part, declaration)
  end
  local heads = offers_of(part.unit, form)
  local prototypes = heads[1] and table.concat(heads, ";\n") .. ";\n" or ""
  add_needed(part, prototypes)
  return text.without_places(table.concat(part.blocks) .. prototypes):gsub("\n$", "") .. ""
end

---Gives each export of a file its text.
---@param file lc.File
local function complete(file)
  local unit, by_name, written = units.new(file), {}, {}
  unit.part = file.parts[1] or {}
  unit.anchor = unit.part
  for _, declaration in ipairs(file.declarations) do
    by_name[declaration.name] = sharing.is_c_type(declaration) and declaration or nil
  end
  for _, form in ipairs(file.exports) do
    local part = { unit = unit, by_name = by_name, blocks = {} }
    part.written = form.condition and setmetatable({}, { __index = written }) or written
    by_name[form.name] = by_name[form.name] and form.kind and form or by_name[form.name]
    form.export.replacement = write_form(part, form)
  end
end

---@param file lc.File one that another uses
---@return string text of its header
local function text_of(file)
  local replacements = {}
  for _, form in ipairs(file.exports) do
    replacements[form.export.placeholder] = form.export.replacement
  end
  local header = file.header:gsub("LUAM_FORM_[%w_\128-\255]+;", replacements)
  return ("/* What %s exports. */\n%s\n"):format(file.name:gsub("%*/", "* /"), header)
end

---@param file lc.File
---@return table<lc.FileUse, string> texts the headers that stand in place of each `use`
local function used_headers(file)
  local texts, certain = {}, { [file] = true }
  for _, use in ipairs(file.uses) do
    local seen, headers = use.condition and setmetatable({}, { __index = certain }) or certain, {}
    for _, used in ipairs(sharing.add_used_files(use, seen, {})) do
      headers[#headers + 1] = used.header and text_of(used)
    end
    texts[use] = text.paragraphs(headers)
  end
  return texts
end

return { complete = complete, used_headers = used_headers }

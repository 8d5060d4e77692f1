-- Orders the parts of a merged header so that each follows those that it needs. The order in which
-- the sources were given plays no role.

local clexer = require("macro.clexer")
local names = require("export.merge.names")

---@alias ExportPartSet table<ExportPart, boolean>

---@class ExportNeeds
---@field required ExportPartSet it includes their headers, or uses what they declare
---@field preferred ExportPartSet it points at their structs, or only its source includes them

---@alias ExportFinder fun(directive: string, includer: string): ExportPart?

---@param parts ExportPart[]
---@param found table<ExportPart, ExportNames>
---@param field "declared"|"linked"
---@return table<string, ExportPart> owners the first part to declare each name
local function owners_of(parts, found, field)
  local owners = {}
  for _, part in ipairs(parts) do
    for name in pairs(found[part][field]) do
      owners[name] = owners[name] or part
    end
  end
  return owners
end

---@param set ExportPartSet gets the owners of the names that the part does not declare itself
---@param used table<string, boolean>
---@param owners table<string, ExportPart>
---@param own ExportNames
local function add_owners(set, used, owners, own)
  for name in pairs(used) do
    if owners[name] and not own.declared[name] and not own.linked[name] then
      set[owners[name]] = true
    end
  end
end

---@param set ExportPartSet
---@param part ExportPart
---@param included? ExportPart
local function add_included(set, part, included)
  if included and included ~= part then
    set[included] = true
  end
end

---@param parts ExportPart[]
---@param find ExportFinder
---@return table<ExportPart, ExportNeeds>
local function needs_of(parts, find)
  local found, needs = {}, {}
  for _, part in ipairs(parts) do
    found[part] = names.of(part.declarations)
  end
  local declared, linked = owners_of(parts, found, "declared"), owners_of(parts, found, "linked")
  for _, part in ipairs(parts) do
    local own, required, preferred = found[part], {}, {}
    add_owners(required, own.used, declared, own)
    add_owners(preferred, own.used_in_braces, linked, own)
    add_owners(preferred, own.pointed_at, declared, own)
    for type, text in clexer.scan_c(part.declarations) do
      add_included(required, part, type == "prepro" and find(text, part.source) or nil)
    end
    for _, directive in ipairs(part.includes) do
      add_included(preferred, part, find(directive, part.source))
    end
    needs[part] = { required = required, preferred = preferred }
  end
  return needs
end

---@param set ExportPartSet
---@param placed ExportPartSet
---@return boolean
local function all_placed(set, placed)
  for part in pairs(set) do
    if not placed[part] then
      return false
    end
  end
  return true
end

---Which of the waiting parts comes next.
---@param waiting ExportPart[]
---@param needs table<ExportPart, ExportNeeds>
---@param placed ExportPartSet
---@return integer
local function next_index(waiting, needs, placed)
  local possible = nil
  for index, part in ipairs(waiting) do
    if all_placed(needs[part].required, placed) then
      if all_placed(needs[part].preferred, placed) then
        return index
      end
      possible = possible or index
    end
  end
  return possible or 1 -- headers that include each other are then nested, as the compiler would
end

---@param parts ExportPart[]
---@param find ExportFinder
---@return ExportPart[]
local function sorted(parts, find)
  local waiting = table.move(parts, 1, #parts, 1, {})
  table.sort(waiting, function(left, right)
    if left.name ~= right.name then
      return left.name < right.name
    end
    return left.declarations < right.declarations
  end)
  local needs, placed, ordered = needs_of(waiting, find), {}, {}
  while #waiting > 0 do
    local part = table.remove(waiting, next_index(waiting, needs, placed))
    ordered[#ordered + 1], placed[part] = part, true
  end
  return ordered
end

return { sorted = sorted }

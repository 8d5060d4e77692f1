-- Copies to the header the source's own macros that its declarations depend on.
--
-- After `#define WIDE`, an export under `#ifdef WIDE` would take the other branch in a client, and
-- no compiler would notice. So the header borrows WIDE: it repeats the macro's definitions in their
-- places, and gives the name its former meaning back at the end.

local clexer = require("macro.clexer")
local nestings = require("export.nesting")

---@class ExportBorrowing
---@field defines ExportDefines
---@field looked_at table<string|table, integer> how many of a name's definitions, or of a group's
---directives
---@field waiting { text: string, position: number }[] texts whose macros are yet to be borrowed
---@field borrowed ExportDefine[]
local Borrowing = {}
Borrowing.__index = Borrowing

---@param defines ExportDefines
---@return ExportBorrowing
local function new(defines)
  return setmetatable({ defines = defines, looked_at = {}, waiting = {}, borrowed = {} }, Borrowing)
end

---Borrows the macros that a text mentions outside its directives, as they are at its position.
---@param text string
---@param position number
function Borrowing:for_text(text, position)
  table.insert(self.waiting, { text = text, position = position })
end

---Borrows the macros that one directive mentions.
---@param text string
---@param position number
function Borrowing:for_directive(text, position)
  self:for_text(text:gsub("^%%?%p%s*%a+", ""), position)
end

---Borrows the macros that the conditions of a branch test.
---@param branch ExportBranch
function Borrowing:for_branch(branch)
  while branch.parent and (self.looked_at[branch.group] or 0) < branch.rank do
    for rank = (self.looked_at[branch.group] or 0) + 1, branch.rank do
      self:for_directive(branch.group[rank].text, branch.group[rank].position)
    end
    self.looked_at[branch.group] = branch.rank
    branch = branch.parent --[[@as ExportBranch]]
  end
end

---Borrows the macros that the conditions inside an export test. Those between the declarations of
---an `export { }` block are left alone: `#ifdef BUILDING_LIB` is there to differ in the source.
---@param entry ExportEntry
---@param is_block boolean
function Borrowing:for_inner_conditions(entry, is_block)
  if not entry.text:find("#", 1, true) then
    return
  end
  local nesting = nestings.new()
  for type, text in clexer.scan_c(entry.text) do
    if type ~= "prepro" then
      nesting:follow(type)
    elseif nesting:follow_directive(text) and (nesting.depth > 0 or not is_block) then
      self:for_directive(text, entry.position)
    end
  end
end

---@param name string
---@param position number
function Borrowing:borrow(name, position)
  local all, rank = self.defines.by_name[name], (self.looked_at[name] or 0) + 1
  while all and all[rank] and all[rank].position < position do
    local define = all[rank]
    self.looked_at[name], rank = rank, rank + 1
    self:for_text((define.body or ""):gsub("#", " "), position)
    if not define.is_exported then
      table.insert(self.borrowed, define)
      self:for_branch(define.branch)
    end
  end
end

---@param defines ExportDefine[]
---@return boolean
local function any_exported(defines)
  for _, define in ipairs(defines) do
    if define.is_exported then
      return true
    end
  end
  return false
end

---The last position before a definition that is outside every `#if`. Saving a name there, and not
---at the top, keeps what an exported `#include` has defined.
---@param define ExportDefine
---@return number
local function position_before(define)
  local branch = define.branch
  while branch.depth > 1 do
    branch = branch.parent --[[@as ExportBranch]]
  end
  return (branch.depth == 0 and define.position or branch.group[1].position) - 0.5
end

---The borrowed definitions, and the lines that save and restore their names.
---@param file ExportBranch the file itself
---@return ExportEntry[]
function Borrowing:entries(file)
  while #self.waiting > 0 and next(self.defines.by_name) do
    local item = table.remove(self.waiting)
    for type, name in clexer.scan_c(item.text) do
      if type == "iden" or type == "keyword" then
        self:borrow(name, item.position)
      end
    end
  end
  table.sort(self.borrowed, function(left, right)
    return left.position < right.position
  end)
  local entries, saves, restores, seen = {}, {}, {}, {}
  for _, define in ipairs(self.borrowed) do
    local name = define.name
    local text = define.body and ("#undef %s\n%s"):format(name, define.text) or define.text
    entries[#entries + 1] = { text = text, branch = define.branch, position = define.position }
    if not seen[name] and not any_exported(self.defines.by_name[name]) then
      local position = position_before(define)
      saves[position] = saves[position] or {}
      table.insert(saves[position], ('#pragma push_macro("%s")'):format(name))
      restores[#restores + 1] = ('#pragma pop_macro("%s")'):format(name)
    end
    seen[name] = true
  end
  for position, lines in pairs(saves) do
    entries[#entries + 1] = { text = table.concat(lines, "\n"), branch = file, position = position }
  end
  if #restores > 0 then
    entries[#entries + 1] =
      { text = table.concat(restores, "\n"), branch = file, position = math.maxinteger }
  end
  return entries
end

return { new = new }

-- The header being written: declarations in source order, each under the `#if` conditions that its
-- export stood under.

local destination = require("export.destination")
local frame = require("export.frame")
local linkage = require("export.linkage")
local macro = require("macro")
local paths = require("export.paths")

local BACKSLASH = ("\\"):byte()

---@class ExportHeader
---@field path string
---@field name string its base name
---@field lines string[]
---@field open { id: any, branches: integer }[] the `#if` groups that are open in it
local Header = {}
Header.__index = Header

---@param path string
---@return ExportHeader
local function new(path)
  local _, name = paths.split(path)
  return setmetatable({ path = path, name = name, lines = {}, open = {} }, Header)
end

---@param kept integer how many groups stay open
function Header:close_groups(kept)
  while #self.open > kept do
    table.remove(self.open)
    table.insert(self.lines, "#endif")
  end
end

---How many of the open groups are still in the branch that `conditions` are in.
---@param conditions table[]
---@return integer
function Header:shared_groups(conditions)
  for depth, open in ipairs(self.open) do
    local group = conditions[depth]
    if not group or group.id ~= open.id then
      return depth - 1
    elseif #group ~= open.branches then
      return depth -- the same group, but a later branch
    end
  end
  return #self.open
end

---Writes the directives that lead from the last declaration's conditions to these.
---@param conditions table[] from `macro.conditions`
function Header:enter(conditions)
  self:close_groups(self:shared_groups(conditions))
  local lines = self.lines
  lines[#lines + 1] = #lines > 0 and "" or nil
  for depth, group in ipairs(conditions) do
    local open = self.open[depth] or { id = group.id, branches = 0 }
    table.move(group, open.branches + 1, #group, #lines + 1, lines)
    self.open[depth], open.branches = open, #group
  end
end

---@param conditions table[]
---@param comment string? what stood above the export
---@param text string
function Header:add(conditions, comment, text)
  self:enter(conditions)
  if text:byte(-1) == BACKSLASH then -- it must not join the next line to itself
    text = text .. "\n"
  end
  table.insert(self.lines, comment and comment .. "\n" .. text or text)
end

---Hands the finished text to the engine, which writes it if the run succeeds and it has changed.
function Header:stage()
  self:close_groups(0)
  local declarations = table.concat(self.lines, "\n"):gsub("\r\n?", "\n")
  local source = macro.options.input or "-"
  if macro.options.merge_part then
    local part = { name = self.name, declarations = declarations, includes = {}, places = {} }
    require("export.merge.parts").keep(part)
    return
  end
  local text = frame.text({
    heading = destination.heading(),
    name = self.name,
    guard = frame.guard_for(source, declarations),
    contents = declarations ~= "" and linkage.apply(declarations, source) or "",
  })
  macro.stage(self.path, text)
end

return { new = new }

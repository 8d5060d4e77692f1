-- A branch of an `#if` group, with the branches around it. Branches share their groups and parents,
-- so the thousandth `#elif` of a chain costs no more than the first.

---@class ExportBranch
---@field parent? ExportBranch nil only for the file itself
---@field group ExportCondition[] the group's directives, which grow as it goes on
---@field rank integer which of them starts this branch
---@field depth integer how many groups are open
---@field size integer how many directives lead to it

---@class ExportCondition
---@field text string
---@field position integer its place among the file's directives and exports

---@return ExportBranch
local function whole_file()
  return { group = {}, rank = 0, depth = 0, size = 0 }
end

---The branch that a directive leads to.
---@param branch ExportBranch
---@param role "open"|"branch"|"close"
---@param condition ExportCondition
---@return ExportBranch
local function after(branch, role, condition)
  local size = branch.size + 1
  if role == "open" then
    local depth = branch.depth + 1
    return { parent = branch, group = { condition }, rank = 1, depth = depth, size = size }
  elseif role == "close" then
    return branch.parent or branch
  end
  local group, rank = branch.group, branch.rank + 1
  group[rank] = condition
  return { parent = branch.parent, group = group, rank = rank, depth = branch.depth, size = size }
end

---Whether `inner` is `outer`, or lies in it.
---@param outer ExportBranch
---@param inner ExportBranch
---@return boolean
local function contains(outer, inner)
  while inner.depth > outer.depth do
    inner = inner.parent --[[@as ExportBranch]]
  end
  return inner == outer
end

---The directives that lead to a branch, in order.
---@param branch ExportBranch
---@return string[]
local function directives_of(branch)
  local texts = {}
  while branch.parent do
    for rank = 1, branch.rank do
      texts[branch.parent.size + rank] = branch.group[rank].text
    end
    branch = branch.parent --[[@as ExportBranch]]
  end
  return texts
end

return { whole_file = whole_file, after = after, contains = contains, directives = directives_of }

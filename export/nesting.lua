-- Counts the open braces of C text that is read from its start. Each branch of an `#if` starts from
-- the count at the `#if`, and the first branch gives the count after the `#endif`.

local directives = require("macro.c.directives")

---@class ExportNesting
---@field depth integer
---@field groups { before: integer, after?: integer }[] the open `#if` groups
local Nesting = {}
Nesting.__index = Nesting

---@return ExportNesting
local function new()
  return setmetatable({ depth = 0, groups = {} }, Nesting)
end

---@param directive string
---@return "open"|"branch"|"close"|nil role nil also if the directive belongs to no open group
function Nesting:follow_directive(directive)
  local role, group = directives.role(directive), self.groups[#self.groups]
  if role == "open" then
    table.insert(self.groups, { before = self.depth })
  elseif not group then
    return nil
  elseif role == "branch" then
    group.after = group.after or self.depth
    self.depth = group.before
  elseif role == "close" then
    self.depth = group.after or self.depth
    table.remove(self.groups)
  end
  return role
end

---@param type string of a token that is no directive
function Nesting:follow(type)
  if type == "{" then
    self.depth = self.depth + 1
  elseif type == "}" and self.depth > 0 then
    self.depth = self.depth - 1
  end
end

return { new = new }

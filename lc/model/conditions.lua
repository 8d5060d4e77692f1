-- What two forms' `#if` conditions say about each other.

---Whether at most one of two forms can be compiled.
---@param first? lc.Condition
---@param second? lc.Condition
---@return boolean
local function are_exclusive(first, second)
  if not (first and second) then
    return false
  end
  for id, branch in pairs(first.branches) do
    if second.branches[id] and second.branches[id] ~= branch then
      return true
    end
  end
  return false
end

---Whether two forms stand in the very same branch.
---@param first? lc.Condition
---@param second? lc.Condition
---@return boolean
local function are_same(first, second)
  if not (first and second) or first.key ~= second.key then
    return first == second
  end
  for id, branch in pairs(first.branches) do
    if second.branches[id] ~= branch then
      return false
    end
  end
  return true
end

---Whether one of two forms is compiled only if the other is too.
---@param first? lc.Condition
---@param second? lc.Condition
---@return boolean
local function go_together(first, second)
  local one, other = first and first.key or "", second and second.key or ""
  return one:sub(1, #other) == other or other:sub(1, #one) == one
end

return { are_exclusive = are_exclusive, are_same = are_same, go_together = go_together }

-- Writes entries in source order, each under the `#if` conditions that it stood under.

local BACKSLASH = ("\\"):byte()

---@class ExportListing
---@field lines string[]
---@field open ExportBranch[] the branches that its last line is in, outermost first

---@param listing ExportListing
---@param kept integer how many groups stay open
local function close_groups(listing, kept)
  while #listing.open > kept do
    table.remove(listing.open)
    table.insert(listing.lines, "#endif")
  end
end

---Writes the directives that lead from the last entry's branch to this one.
---@param listing ExportListing
---@param branch ExportBranch
local function enter(listing, branch)
  local lines, open, path = listing.lines, listing.open, {}
  while branch.parent and open[branch.depth] ~= branch do
    path[#path + 1] = branch
    branch = branch.parent --[[@as ExportBranch]]
  end
  local outermost, rival = path[#path], open[branch.depth + 1]
  local goes_on = outermost and rival and rival.group == outermost.group
  goes_on = goes_on and rival.rank < outermost.rank
  close_groups(listing, goes_on and outermost.depth or branch.depth)
  lines[#lines + 1] = #lines > 0 and "" or nil
  for index = #path, 1, -1 do
    local inner = path[index]
    local written = open[inner.depth] and open[inner.depth].rank or 0
    for rank = written + 1, inner.rank do
      lines[#lines + 1] = inner.group[rank].text
    end
    open[inner.depth] = inner
  end
end

---@param entries ExportEntry[] in order
---@return string
return function(entries)
  local listing = { lines = {}, open = {} }
  for _, entry in ipairs(entries) do
    enter(listing, entry.branch)
    -- A backslash at its end must not join the next line to it.
    local is_continued = entry.text:byte(-1) == BACKSLASH
    table.insert(listing.lines, is_continued and entry.text .. "\n" or entry.text)
  end
  close_groups(listing, 0)
  return (table.concat(listing.lines, "\n"):gsub("\r\n?", "\n"))
end

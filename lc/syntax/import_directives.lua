-- The directives above an `import`, which the compiler must see before its header.

local macro = require("macro")
local clexer = require("macro.clexer")
local directives = require("macro.c.directives")

-- These say nothing of what a header declares.
local IGNORED_DIRECTIVES = { line = true, error = true, warning = true }

---@param first integer
---@param limit? integer by default the end of the output
---@return string[] texts of the directives that have been output there
---@return integer last the index of the last of them
local function between(first, limit)
  local texts, last = {}, first - 1
  local index = macro.find_output("#", first)
  while index and index <= (limit or index) do
    local kind, text = macro.output_token(index)
    if kind == "prepro" and not IGNORED_DIRECTIVES[text:match("^#%s*(%a*)")] then
      texts[#texts + 1] = text
    end
    index, last = macro.find_output("#", index + 1), index
  end
  return texts, last
end

---Gives an import the directives that no earlier one has taken.
---@param import lc.Import
local function take(import)
  local state = macro.file_state("lc.import")
  local first = (state.last_directive or 0) + 1
  if not import.module.imports[1] then
    import.directives_outside = #between(first, macro.block().opener)
  end
  import.directives, state.last_directive = between(first)
end

---@param texts string[] receives the directives that lead into a branch of an `#if`
---@param branch ExportBranch
local function open_branch(texts, branch)
  if branch.parent then
    open_branch(texts, branch.parent)
    for rank = 1, branch.rank do
      texts[#texts + 1] = branch.group[rank].text
    end
  end
end

---@param header ExportHeader
---@return string[] texts of the directives that the source has exported so far
local function exported(header)
  local texts = {}
  for _, entry in ipairs(header.entries) do
    open_branch(texts, entry.branch)
    for kind, text in clexer.scan_c(entry.text .. "\n") do
      texts[#texts + 1] = kind == "prepro" and text or nil
    end
    for _ = 1, entry.branch.depth do
      texts[#texts + 1] = "#endif"
    end
  end
  return texts
end

---The header that this run writes for its exports is absent or stale, so its directives stand in
---for it.
---@param import lc.Import
local function replace_own_header(import)
  local header, texts, outside = macro.file_state("export").header, {}, import.directives_outside
  for index, text in ipairs(import.directives) do
    local path = header and directives.included(text)
    local replacement = path and path:match("[^/]*$") == header.name and exported(header)
      or { text }
    table.move(replacement, 1, #replacement, #texts + 1, texts)
    if index == outside then
      import.directives_outside = #texts
    end
  end
  import.directives = texts
end

return { between = between, take = take, replace_own_header = replace_own_header }

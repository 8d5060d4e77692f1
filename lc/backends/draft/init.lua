-- The back end for `--draft`: the source, with each import replaced by what it stands for.

local diagnostics = require("lc.diagnostics")
local imports = require("lc.model.imports")

local INDENT = "  "

---Replaces a stretch of the source, which may be empty, by whole lines.
---@class lc.Edit
---@field first integer
---@field last integer
---@field lines string[]

---@param edits lc.Edit[]
---@param module lc.Module
---@param source string
local function add_edits(edits, module, source)
  local head = { first = module.body_start, last = module.body_start - 1, lines = {} }
  for index, import in ipairs(module.imports) do
    local span = import.span
    if not span or span.source ~= source then
      diagnostics.fail(
        import.token,
        "a draft can only replace an import that its source spells out"
      )
    end
    ---@cast span lc.Span
    local edit = { first = span.first, last = span.last, lines = {} }
    local is_first_item = not source:sub(head.first, span.first - 1):find("%S")
    local is_hoisted = import.is_hoisted and not (index == 1 and is_first_item)
    if is_hoisted and not head.lines[1] then
      table.insert(edits, #edits + 2 - index, head)
    end
    table.insert(is_hoisted and head.lines or edit.lines, imports.directive(import))
    table.move(import.forms, 1, #import.forms, #edit.lines + 1, edit.lines)
    table.insert(edits, edit)
  end
end

---@param file lc.File
---@param source string
---@return string draft
local function write(file, source)
  local edits, pieces, position = {}, {}, 1
  for _, module in ipairs(file.modules) do
    add_edits(edits, module, source)
  end
  for _, edit in ipairs(edits) do
    local before = source:sub(position, edit.first - 1):gsub("[ \t]+$", "")
    pieces[#pieces + 1] = before:find("[^\n]$") and before .. "\n" or before
    for _, line in ipairs(edit.lines) do
      pieces[#pieces + 1] = (line == "" and "" or INDENT .. line) .. "\n"
    end
    position = source:match("^[ \t]*\n?()", edit.last + 1)
  end
  return table.concat(pieces) .. source:sub(position)
end

return { write = write }

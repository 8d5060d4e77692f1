-- A Markdown page that is being written, block by block.

local markdown = require("lc.backends.reference.markdown")

---A row of a table: names and types, which are shown as code, and then a description.
---@class lc.Row
---@field codes string[]
---@field doc? string a user's comment
---@field note? string our own Markdown, which follows that

---@class lc.Page
---@field blocks string[]
local Page = {}
Page.__index = Page

---@return lc.Page
local function new()
  return setmetatable({ blocks = {} }, Page)
end

---@param block string Markdown; nothing is added if it is empty
function Page:add(block)
  self.blocks[#self.blocks + 1] = block ~= "" and block or nil
end

---@param level integer
---@param title string Markdown
function Page:add_heading(level, title)
  self:add(("#"):rep(level) .. " " .. title)
end

---@param doc? string
function Page:add_comment(doc)
  self:add(markdown.comment(doc or ""))
end

---@param lines string[]
function Page:add_lua(lines)
  self:add(markdown.code_block(lines, "lua"))
end

---@param row lc.Row
---@return string
local function description_of(row)
  local comment = markdown.cell(row.doc or "")
  return comment ~= "" and row.note and comment .. " " .. row.note or row.note or comment
end

---Adds a table, if it has rows. It has a column of descriptions only if one of them has any.
---@param titles string[] of the other columns
---@param rows lc.Row[]
function Page:add_table(titles, rows)
  local descriptions, is_described = {}, false
  for index, row in ipairs(rows) do
    descriptions[index] = description_of(row)
    is_described = is_described or descriptions[index] ~= ""
  end
  local lines = {
    "| " .. table.concat(titles, " | ") .. (is_described and " | Description |" or " |"),
    "|" .. ("---|"):rep(is_described and #titles + 1 or #titles),
  }
  for index, row in ipairs(rows) do
    local cells = {}
    for column, text in ipairs(row.codes) do
      cells[column] = markdown.code(text, true)
    end
    cells[#cells + 1] = is_described and descriptions[index] or nil
    lines[#lines + 1] = "| " .. table.concat(cells, " | ") .. " |"
  end
  self:add(rows[1] and table.concat(lines, "\n") or "")
end

---@return string
function Page:text()
  return table.concat(self.blocks, "\n\n") .. "\n"
end

return { new = new }

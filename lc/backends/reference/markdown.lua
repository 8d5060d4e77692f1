-- Turns a user's text into Markdown that cannot reach outside its own place on the page.
--
-- A comment is read as paragraphs, list items and blocks of code, and each is written afresh.
-- Emphasis, links and code spans stay, since they end with their paragraph. What would give the
-- page a heading, a table, a link definition or HTML is shown as the text that it is.

---@class lc.CommentBlock
---@field lines string[]
---@field marker? string of a list item, as in "-" or "1."
---@field language? string of a block of code; "" if it names none

local REPLACEMENT_CHARACTER = "\u{FFFD}"
local CODE_INDENT = "    "

-- These are written as entities, which no backslash or stray backtick can turn into markup again.
local ENTITIES = { ["<"] = "&lt;", ["`"] = "&#96;", ["|"] = "&#124;" }

---@param text string
---@return string text in valid UTF-8, with no control characters but tabs and line ends
local function printable(text)
  local pieces, start = {}, 1
  while true do
    local _, invalid = utf8.len(text, start)
    pieces[#pieces + 1] = text:sub(start, invalid and invalid - 1)
    if not invalid then
      return (table.concat(pieces, REPLACEMENT_CHARACTER):gsub("[\0-\8\11-\31\127]", " "))
    end
    start = invalid + 1
  end
end

---@param text string
---@param least integer
---@return string backticks more in a row than the text has
local function backticks_around(text, least)
  for run in text:gmatch("`+") do
    least = math.max(least, #run + 1)
  end
  return ("`"):rep(least)
end

---@param text string
---@return string markdown that shows it as it is
local function literal(text)
  local escaped = printable(text):gsub("%s", " "):gsub("[<`|\\*_%[%]&~#]", function(character)
    return ENTITIES[character] or ("\\" .. character)
  end)
  return escaped
end

---@param text string
---@param is_in_table? boolean
---@return string markdown that shows it as code
local function code(text, is_in_table)
  text = printable(text):gsub("%s", " ")
  if text:find("<%S") or text:find("[`\\]") or not text:find("%S") then
    return "<code>" .. literal(text) .. "</code>"
  end
  return "`" .. (is_in_table and text:gsub("|", "\\|") or text) .. "`"
end

---@param lines string[]
---@param language string
---@return string markdown
local function code_block(lines, language)
  local text = printable(table.concat(lines, "\n"))
  local fence = backticks_around(text, 3)
  return ("%s%s\n%s\n%s"):format(fence, language, text, fence)
end

---@param text string
---@param start integer of a run of backticks
---@param is_in_table? boolean
---@return string markdown the code span that starts there, or else just the backticks
---@return integer next
local function take_span(text, start, is_in_table)
  local opener = text:match("^`+", start)
  local after = start + #opener
  local closer, last = text:find("%f[`]" .. opener .. "%f[^`]", after)
  if not closer then
    return literal(opener), after
  end
  local content = text:sub(after, closer - 1)
  return code(content:match("^ (.+) $") or content, is_in_table), last + 1
end

---@param text string one line
---@param is_in_table? boolean
---@return string markdown
local function inline(text, is_in_table)
  local pieces, start = {}, 1
  while start <= #text do
    local piece = text:match("^[^<`|\\]+", start) or text:match("^\\%p", start)
    if piece then
      pieces[#pieces + 1] = ENTITIES[piece:match("^\\(.)")] or piece
      start = start + #piece
    elseif text:find("^`", start) then
      pieces[#pieces + 1], start = take_span(text, start, is_in_table)
    else
      pieces[#pieces + 1], start = literal(text:sub(start, start)), start + 1
    end
  end
  return table.concat(pieces)
end

---@param text string one line of Markdown
---@return string text that starts nothing but a paragraph
local function as_paragraph(text)
  local is_definition = text:find("^%[.*%]:")
  local is_rule_or_item = text:find("^[%s*_]+$") or text:find("^%*%s")
  if is_definition or is_rule_or_item or text:find("^[#>+~-]") then
    return "\\" .. text
  end
  return (text:gsub("^(%d+)([.)]%f[%s\0])", "%1\\%2"))
end

---Reads a fenced block. One that is never closed ends with the comment.
---@param next_line fun(): string?
---@param first string the line that opens it
---@return lc.CommentBlock
local function read_fenced(next_line, first)
  local fence, language = first:match("^%s*([`~]+)%s*([%w+-]*)")
  local block = { lines = {}, language = language }
  for line in next_line do
    if line:find("^%s*" .. fence .. "+%s*$") then
      break
    end
    table.insert(block.lines, line)
  end
  return block
end

---@param line string
---@return string? marker if the line starts a list item
---@return string text
local function split_marker(line)
  local bullet, text = line:match("^%s*([-+*])%s+(%S.*)")
  if bullet then
    return "-", text
  end
  local number, rest = line:match("^%s*(%d%d?%d?)[.)]%s+(%S.*)")
  return number and number .. ".", rest or line:match("%S.*")
end

---Adds a line that is not blank, and opens no fence.
---@param blocks lc.CommentBlock[]
---@param open? lc.CommentBlock the one that the line before belongs to
---@param line string
---@return lc.CommentBlock open
local function add_line(blocks, open, line)
  local indented = line:gsub("^\t", CODE_INDENT):match("^" .. CODE_INDENT .. "(.*)")
  local marker, text = split_marker(line)
  local is_code = indented ~= nil and (not open or open.language ~= nil)
  local starts_block = not is_code and (marker or text:find("^[@\\]%a"))
  if not open or starts_block or is_code ~= (open.language ~= nil) then
    open = { lines = {}, marker = not is_code and marker or nil, language = is_code and "" or nil }
    table.insert(blocks, open)
  end
  table.insert(open.lines, is_code and indented or text)
  return open
end

---@param text string
---@return lc.CommentBlock[]
local function blocks_of(text)
  local blocks, open = {}, nil
  local next_line = (printable(text) .. "\n"):gmatch("(.-)\n")
  for line in next_line do
    if line:find("^%s*```+[^`]*$") or line:find("^%s*~~~") then
      blocks[#blocks + 1], open = read_fenced(next_line, line), nil
    else
      open = line:find("%S") and add_line(blocks, open, line) or nil
    end
  end
  return blocks
end

---@param text string
---@return string markdown whole blocks, which may be none
local function comment(text)
  local pieces, last_marker = {}, nil
  for index, block in ipairs(blocks_of(text)) do
    if index > 1 then
      pieces[#pieces + 1] = block.marker and last_marker and "\n" or "\n\n"
    end
    if block.language then
      pieces[#pieces + 1] = code_block(block.lines, block.language)
    else
      local paragraph = as_paragraph(inline(table.concat(block.lines, " ")))
      pieces[#pieces + 1] = block.marker and block.marker .. " " .. paragraph or paragraph
    end
    last_marker = block.marker
  end
  return table.concat(pieces)
end

---@param text string
---@return string markdown the comment on one line, for a cell of a table
local function cell(text)
  local pieces = {}
  for index, block in ipairs(blocks_of(text)) do
    local joined = table.concat(block.lines, " ")
    pieces[index] = block.language and code(joined, true) or inline(joined, true)
  end
  return table.concat(pieces, " ")
end

return { literal = literal, code = code, code_block = code_block, comment = comment, cell = cell }

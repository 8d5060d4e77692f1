-- Cuts the output of `cc -E -dD` into directives and top-level declarations.
--
-- Most of that text is the bodies of inline functions, which nobody needs. So it is not lexed here:
-- only braces, semicolons and literals are looked for, and a function's body is dropped.

---@class ImportChunk the text of one declaration
---@field pieces string[] one for each of its lines
---@field lines integer[] where each piece is in the file
---@field file string
---@field has_body? boolean it defines a function

---@class ImportListener
---@field declaration fun(chunk: ImportChunk)
---@field directive fun(text: string, file: string, line: integer, depth: integer)
---@field enter fun(file: string, depth: integer) an `#include` starts; the main file's depth is 0

---@class ImportSplitter
---@field listener ImportListener
---@field file string
---@field line integer
---@field depth integer of `#include`s
---@field braces integer how many are open
---@field chunk? ImportChunk the declaration that has begun

local ESCAPES = { n = "\n", t = "\t" }

---@param quoted string a file's name in a line marker
---@return string
local function unescape(quoted)
  return (
    quoted:gsub("\\(.)([0-7]?[0-7]?)", function(first, digits)
      local code = #digits == 2 and tonumber(first .. digits, 8)
      return code and string.char(code % 256) or (ESCAPES[first] or first) .. digits
    end)
  )
end

---@param splitter ImportSplitter
---@param text string
local function read_directive(splitter, text)
  local line, file, flag = text:match('^# (%d+) "(.*)" ?(%d?)')
  if not line then
    splitter.listener.directive(text, splitter.file, splitter.line, splitter.depth)
    return
  end
  splitter.file, splitter.line = unescape(file), tonumber(line) - 1
  if flag == "1" then
    splitter.depth = splitter.depth + 1
    splitter.listener.enter(splitter.file, splitter.depth)
  elseif flag == "2" then
    splitter.depth = splitter.depth - 1
  end
end

---@param splitter ImportSplitter
---@param piece string
local function add_piece(splitter, piece)
  local chunk = splitter.chunk
  if (chunk and chunk.has_body) or not piece:find("%S") then
    return
  end
  chunk = chunk or { pieces = {}, lines = {}, file = splitter.file }
  local count = #chunk.pieces + 1
  chunk.pieces[count], chunk.lines[count], splitter.chunk = piece, splitter.line, chunk
end

---Whether the `{` that ends this text opens a function's body, and not a type or an initializer.
---@param chunk ImportChunk
---@return boolean
local function opens_body(chunk)
  local head = table.concat(chunk.pieces, " "):gsub("__attribute__%s*%b()", "")
  local outside_brackets = head:gsub("%b()", "()")
  if outside_brackets:find("=", 1, true) then
    return false
  end
  -- After the parameter declarations of a K&R definition, the brace stands alone.
  return outside_brackets:find("[)%]]%s*{$") ~= nil or outside_brackets:find("^%s*{$") ~= nil
end

---@param text string
---@param opening integer
---@return integer closing
local function end_of_literal(text, opening)
  local stops = "[\\" .. text:sub(opening, opening) .. "]"
  local position = text:find(stops, opening + 1)
  while position and text:sub(position, position) == "\\" do
    position = text:find(stops, position + 2)
  end
  return position or opening -- a lone quote is C23's separator of digits
end

---@param splitter ImportSplitter
local function finish_chunk(splitter)
  local chunk = splitter.chunk
  splitter.chunk = nil
  if chunk then
    splitter.listener.declaration(chunk)
  end
end

---@param splitter ImportSplitter
---@param text string one line
local function read_code(splitter, text)
  local start, position = 1, text:find("[;{}\"']")
  while position do
    local character = text:sub(position, position)
    if character == "{" then
      if splitter.braces == 0 then
        add_piece(splitter, text:sub(start, position))
        splitter.chunk.has_body, start = opens_body(splitter.chunk), position + 1
      end
      splitter.braces = splitter.braces + 1
    elseif character == "}" then
      splitter.braces = math.max(splitter.braces - 1, 0)
    elseif character ~= ";" then
      position = end_of_literal(text, position)
    end
    local ends_body = character == "}" and splitter.chunk and splitter.chunk.has_body
    if splitter.braces == 0 and (character == ";" or ends_body) then
      add_piece(splitter, text:sub(start, position))
      finish_chunk(splitter)
      start = position + 1
    end
    position = text:find("[;{}\"']", position + 1)
  end
  add_piece(splitter, text:sub(start))
end

---@param text string
---@param listener ImportListener
local function split(text, listener)
  local splitter = { listener = listener, file = "", line = 0, depth = 0, braces = 0 }
  for line in text:gmatch("[^\n]*") do
    splitter.line = splitter.line + 1
    if line:find("^#") then
      read_directive(splitter, line)
    elseif line ~= "" then
      read_code(splitter, line)
    end
  end
end

return { split = split }

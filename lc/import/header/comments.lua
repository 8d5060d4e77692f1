-- Finds the comment on a declaration. The compiler's output has none, so the header is read.

local MAX_LINES_OF_MACROS = 3

---@param path string
---@return string[] lines
local function read_lines(path)
  local lines = {}
  local stream <close> = io.open(path, "rb")
  for line in (stream and stream:read("a") or ""):gmatch("[^\n]*") do
    lines[#lines + 1] = line:match("^.*%S") or ""
  end
  return lines
end

---@param lines string[]
---@param last integer
---@return string? comment that ends on this line and has its lines to itself
local function comment_ending_at(lines, last)
  local first = last
  if (lines[last] or ""):find("^%s*//") then
    while (lines[first - 1] or ""):find("^%s*//") do
      first = first - 1
    end
  elseif (lines[last] or ""):find("%*/$") then
    while first > 1 and not lines[first]:find("/*", 1, true) do
      first = first - 1
    end
  end
  local is_comment = (lines[first] or ""):find("^%s*/[/*]")
  return is_comment and table.concat(lines, "\n", first, last) or nil
end

---@param lines string[]
---@param first integer
---@param column integer
---@return string comment
---@return integer last
local function comment_starting_at(lines, first, column)
  local parts, last = { lines[first]:sub(column) }, first
  while parts[1]:find("^/%*") and lines[last + 1] and not parts[#parts]:find("*/", 1, true) do
    last = last + 1
    parts[#parts + 1] = lines[last]
  end
  return (table.concat(parts, "\n"):gsub("%*/.*", "*/")), last
end

---@param lines string[]
---@param place CPlace
---@return string?
local function comment_above(lines, place)
  -- A macro such as `API` that expands to nothing may have a line of its own.
  local line = place.line - 1
  while place.line - line <= MAX_LINES_OF_MACROS and (lines[line] or ""):find("^[%w_]+$") do
    line = line - 1
  end
  local comment = comment_ending_at(lines, line)
  return comment and not comment:find("^%s*/[*/!]+<") and comment or nil
end

---@param lines string[]
---@param last integer the declaration's last line
---@return string?
local function comment_beside(lines, last)
  local code = (lines[last] or ""):gsub('"[^"]*"', function(literal)
    return (" "):rep(#literal)
  end)
  local column = code:find("/[/*]")
  return column and (comment_starting_at(lines, last, column))
end

---Some headers explain a declaration under it. An empty line then parts the comment from the next.
---@param lines string[]
---@param last integer the declaration's last line
---@return string?
local function comment_below(lines, last)
  local column = (lines[last + 1] or ""):match("^%s*()/%*")
  if not column then
    return nil
  end
  local comment, comment_end = comment_starting_at(lines, last + 1, column)
  return lines[comment_end + 1] == "" and comment or nil
end

---Makes a line that stays text in a C comment and in a Lua annotation.
---@param line string
---@return string
local function harmless(line)
  if not utf8.len(line) then
    line = line:gsub("[\128-\255]", "?")
  end
  line = line:gsub("%c", " "):gsub("%*/", "* /"):gsub("/%*", "/ *"):gsub("%?%?/", "?? /")
  -- In a stub, `@` or `|` would start an annotation. In C, a last `\` would join the next line.
  line = line:gsub("^(%s*)@", "%1\\"):gsub("^(%s*)|", "%1\\|")
  return line:match("^.*[^%s\\]") or ""
end

---@param comment string
---@return string[] lines without the marks of a comment and the indentation that they share
local function text_of(comment)
  local lines, indentation = {}, math.huge
  comment = comment:gsub("^%s*/%*[*!]*<?%s*", ""):gsub("%*+/$", "")
  for raw in comment:gmatch("[^\n]*") do
    local line = harmless((raw:gsub("^%s*//[/!]*<?", ""):gsub("^%s*%*+", "")))
    line = line:find("[%w\128-\255]") and line or ""
    if #lines > 0 and line ~= "" then
      indentation = math.min(indentation, #line:match("^ *"))
    end
    if line ~= "" or (lines[#lines] or "") ~= "" then
      lines[#lines + 1] = line
    end
  end
  for index, line in ipairs(lines) do
    lines[index] = index == 1 and line:match("%S.*") or line:sub(math.min(indentation, #line) + 1)
  end
  if lines[#lines] == "" then
    lines[#lines] = nil
  end
  return lines
end

---@return fun(place: CPlace): string[] reader gives the lines of the comment on a declaration
local function new_reader()
  local files = {}
  return function(place)
    files[place.file] = files[place.file] or read_lines(place.file)
    local lines, last = files[place.file], place.last_line or place.line
    local comment = comment_beside(lines, last)
    if not (comment and comment:find("^/[*/!]+<")) then
      comment = comment_above(lines, place) or comment or comment_below(lines, last)
    end
    return comment and text_of(comment) or {}
  end
end

return { new_reader = new_reader, harmless = harmless }

-- Lays an expansion out on exactly the lines of its application, so that the code after it keeps
-- its line numbers.
--
-- A line that the macro copied from the user's text is an anchor, and goes back to the line it
-- came from. Errors in the block of a `try[[ ]]` therefore name the right line. The other lines
-- follow their anchor one to a line, and are joined where room runs out.

local lexer = require("macro.lexer")
local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local lua = require("luma.tokens").lua
local C, Cc, Ct, P, S = lpeg.C, lpeg.Cc, lpeg.Ct, lpeg.P, lpeg.S

local in_line = 1 - S("\r\n")
local long_comment = "--" * lua.longstring
local code = (long_comment + lua.string + (in_line - "--")) ^ 0
local code_line = code * ("--" * in_line ^ 0) ^ -1

---@param line Pattern
---@return Pattern splitter that captures a list of lines
local function splitter(line)
  return Ct(C(line) * (scanner.NEWLINE * C(line)) ^ 0)
end

local text_lines = splitter(in_line ^ 0)
local code_lines = splitter(code_line) -- a line end in a string or comment does not split
local final_comment = (code_line * scanner.NEWLINE) ^ 0 * code * P("--") * Cc(true)

---@param line string
---@return string? key nil for a line such as `end`, which any template might hold
local function anchor_key(line)
  local key = line:match("^%s*(.*%S)")
  return key and key:find("%w") and not scanner.keywords[key:match("^(%a+)%p*$")] and key or nil
end

---@param lines string[] of the expansion
---@param originals string[] the lines of the application
---@return table<integer, integer> anchors from an index of `lines` to one of `originals`, rising
local function find_anchors(lines, originals)
  local places = {}
  for number = #originals, 1, -1 do
    local key = anchor_key(originals[number]) or false
    places[key] = places[key] or {}
    table.insert(places[key], number)
  end
  local anchors, reached = {}, 1
  for index, line in ipairs(lines) do
    local numbers = places[anchor_key(line)] or {}
    while numbers[1] and numbers[#numbers] <= reached do
      table.remove(numbers)
    end
    anchors[index] = numbers[#numbers]
    reached = anchors[index] or reached
  end
  return anchors
end

---@param lines string[]
---@param originals string[]
---@return integer[] numbers for each of `lines`, the line of the application that it goes to
local function place(lines, originals)
  local anchors, limits, numbers = find_anchors(lines, originals), {}, {}
  for index = #lines, 1, -1 do
    limits[index] = anchors[index] or limits[index + 1] or #originals
  end
  for index = 1, #lines do
    numbers[index] = anchors[index] or math.min((numbers[index - 1] or 0) + 1, limits[index])
  end
  return numbers
end

---@param result string
---@return string result with a line end after it, if it ends in a `--` comment
local function end_comment(result)
  return result:find("--", 1, true) and final_comment:match(result) and result .. "\n" or result
end

---@param lines string[]
---@param numbers integer[]
---@param height integer
---@return string text of `height` lines
local function lay_out(lines, numbers, height)
  local parts, current = {}, 1
  for index, line in ipairs(lines) do
    local breaks = numbers[index] - current
    local ends_line = (numbers[index + 1] or height) > numbers[index] and not line:find("[\r\n]")
    parts[#parts + 1] = breaks == 0 and index > 1 and " " or ("\n"):rep(breaks)
    parts[#parts + 1] = ends_line and line or lexer.flatten_lua(line)
    current = numbers[index]
  end
  return table.concat(parts) .. ("\n"):rep(height - current)
end

---@param result string Lua code that does not end in a `--` comment
---@param application string the source that it replaces
---@return string code of the same meaning, with as many lines as `application`
local function fit(result, application)
  if not result:find("[\r\n]") then
    return result .. ("\n"):rep(scanner.count_lines(application))
  end
  local lines, originals = code_lines:match(result), text_lines:match(application)
  return lay_out(lines, place(lines, originals), #originals)
end

return { end_comment = end_comment, fit = fit }

-- Finds the documentation comment above a form: `///` lines, or one `/** */`.

local macro = require("macro")

---@param comment string
---@return string text without the comment's marks
local function text_of(comment)
  if comment:find("^//") then
    return (comment:gsub("^/+ ?", ""):gsub("\\\n", "\n"))
  end
  local text = comment:sub(4, -3):gsub("%*+$", ""):gsub("\n[ \t]*%*? ?", "\n")
  return text:match("^[%s*]*(.-)%s*$")
end

---A block of `//` lines counts from its first `///` on, which is how LDoc's users write them.
---@param blanks string[] the spaces and comments between the previous item and this one
---@return string?
local function above(blanks)
  local lines = {}
  for index, blank in ipairs(blanks) do
    local starts_line = index > 1 and blanks[index - 1]:find("\n")
    if not blank:find("^/") then
      lines = blank:find("\n.*\n") and {} or lines
    elseif blank:find("^/%*%*[^/]") then
      lines = { text_of(blank) }
    elseif blank:find("^///") and starts_line or blank:find("^//") and lines[1] then
      lines[#lines + 1] = text_of(blank)
    else
      lines = {}
    end
  end
  return lines[1] and table.concat(lines, "\n")
end

---@return string? text of the comment that the output ends with
local function above_output()
  local _, _, index = macro.output_token(-1)
  local blanks = { index and "" or "\n" }
  for position = (index or 0) + 1, math.maxinteger do
    local type, text = macro.output_token(position)
    if not type then
      return above(blanks)
    end
    blanks[#blanks + 1] = text
  end
end

return { above = above, above_output = above_output }

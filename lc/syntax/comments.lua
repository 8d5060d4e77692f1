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

---@param floor integer the output up to this index belongs to an earlier form
---@return string? text of the comment that the output ends with
---@return integer floor for the next form
local function above_output(floor)
  local _, _, last_code = macro.output_token(-1)
  local index = math.max(last_code or 0, floor)
  local blanks = { index == 0 and "\n" or "" }
  while true do
    local kind, text = macro.output_token(index + 1)
    if not kind then
      return above(blanks), floor
    end
    index = index + 1
    blanks[#blanks + 1] = text
    floor = kind == "comment" and index or floor
  end
end

return { above = above, above_output = above_output }

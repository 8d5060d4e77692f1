-- The comments that belong to an export.

local macro = require("macro")

---The comments that end on the line above `index`, or on its line, with no empty line among them.
---One that follows code on its line belongs to that code.
---@param index integer the output index that the export would have had
---@param floor integer that of the last export which left nothing in the output, or 0
---@return string?
local function above(index, floor)
  local reversed, kept, line_ends = {}, 0, 0
  while line_ends < 2 do
    index = index - 1
    if index < math.max(floor, 1) then
      kept = floor == 0 and #reversed or kept
      break
    end
    local type, text = macro.output_token(index)
    if type == "space" then
      line_ends = line_ends + select(2, text:gsub("\n", ""))
      kept = line_ends > 0 and #reversed or kept
    elseif type == "comment" then
      reversed[#reversed + 1] = text .. (#reversed == 0 and "" or line_ends > 0 and "\n" or " ")
      line_ends = 0
    else
      break
    end
  end
  local texts = {}
  for rank = kept, 1, -1 do
    texts[#texts + 1] = reversed[rank]
  end
  return kept > 0 and table.concat(texts) or nil
end

---Takes from the input the comment that ends the line, if there is one.
---@param get table
---@return string text with the space before it, or ""
local function take_trailing(get)
  local type, text = get:peek(1, true)
  local is_spaced = type == "space" and not text:find("\n", 1, true)
  local position = is_spaced and 2 or 1
  local after_type, after = get:peek(position + 1, true)
  local ends_line = not after_type or (after_type == "space" and after:find("\n", 1, true))
  if get:peek(position, true) ~= "comment" or not ends_line then
    return ""
  end
  return (is_spaced and get:token()[2] or "") .. get:token()[2]
end

return { above = above, take_trailing = take_trailing }

-- Finds the comment directly above an export, in the output that came before it.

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

return { above = above }

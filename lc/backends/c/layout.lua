-- Breaks the long lines of generated C. A line with a place mark stays whole, since each further
-- piece of it would need a #line.

local WIDTH = 100
local CONTINUATION = "    "

local DEPTH_CHANGES = { ["("] = 1, ["{"] = 1, ["["] = 1, [")"] = -1, ["}"] = -1, ["]"] = -1 }

-- How good a place it is to break before or after each of these. The lower, the better.
local BEFORE = { [" ? "] = 1, [" : "] = 1 }
local AFTER = { [", "] = 2, [" && "] = 2, [" || "] = 2, [" = "] = 3 }

---@param line string
---@param blank integer the position of one
---@return integer? cost
local function cost_at(line, blank)
  return BEFORE[line:sub(blank, blank + 2)]
    or AFTER[line:sub(blank - 1, blank)]
    or AFTER[line:sub(blank - 2, blank)]
    or AFTER[line:sub(blank - 3, blank)]
end

---@param line string
---@param opener integer the position of a quote
---@return integer closer
local function skip_literal(line, opener)
  local quote, position = line:sub(opener, opener), opener + 1
  while position < #line and line:sub(position, position) ~= quote do
    position = position + (line:sub(position, position) == "\\" and 2 or 1)
  end
  return position
end

---The last blank within the width that is in the fewest brackets, and outside any literal.
---@param line string
---@return integer? position
local function find_break(line)
  local best, least, depth, position = nil, math.huge, 0, line:find("%S") or #line
  while position <= WIDTH + 1 do
    local character = line:sub(position, position)
    local cost = character == " " and cost_at(line, position)
    if character == '"' or character == "'" then
      position = skip_literal(line, position)
    elseif cost and depth * 10 + cost <= least then
      best, least = position, depth * 10 + cost
    end
    depth, position = depth + (DEPTH_CHANGES[character] or 0), position + 1
  end
  return best
end

---@param line string
---@return string? lines
local function break_line(line)
  if #line <= WIDTH or line:find("^%s*#") or line:find("\r") or line:find("/[/*]") then
    return nil
  end
  local pieces, indent = {}, line:match("^ *") .. CONTINUATION
  local blank = find_break(line)
  while blank do
    pieces[#pieces + 1], line = line:sub(1, blank - 1), indent .. line:sub(blank + 1)
    blank = #line > WIDTH and find_break(line) or nil
  end
  pieces[#pieces + 1] = line
  return table.concat(pieces, "\n")
end

---@param code string
---@return string
local function wrap(code)
  if #code <= WIDTH then
    return code
  end
  local pieces, copied, start = {}, 1, 1
  local stop = code:find("\n", start, true)
  while stop do
    local broken = stop - start > WIDTH and break_line(code:sub(start, stop - 1))
    if broken then
      pieces[#pieces + 1], copied = code:sub(copied, start - 1) .. broken, stop
    end
    start = stop + 1
    stop = code:find("\n", start, true)
  end
  return pieces[1] and table.concat(pieces) .. code:sub(copied) or code
end

return { wrap = wrap }

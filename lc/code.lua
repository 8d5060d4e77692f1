-- Turns generated C into items for the engine, so that each line counts as the right one.
--
-- A line that holds a place mark counts as that line of the source, which is where a compiler's
-- error in it must point. Any other line is lc's own, and counts as a line of the generated file.

local macro = require("macro")

local verbatim, generated = macro.verbatim, macro.generated

-- No source has a carriage return once it has been read.
local PLACE_MARK = "\r(%d*);?"

---@param token lc.Token
---@return string mark
local function at(token)
  return token.at and "\r" .. token.at .. ";" or ""
end

---@param text string
---@return string
local function without_places(text)
  return (text:gsub(PLACE_MARK, ""))
end

---Notes the support code that `text` uses.
---@param file lc.File
---@param text string
---@return string text
local function need(file, text)
  local needed, start = file.needed, text:find("lc_", 1, true) -- far faster than a pattern
  while start do
    local name = text:match("^[%w_]+", start)
    if not needed[name] then
      needed[name], needed[#needed + 1] = true, name
    end
    start = text:find("lc_", start + #name, true)
  end
  return text
end

---@param file lc.File
---@param text string lines of C; the last may be left open
---@return table[] items
local function items(file, text)
  local list, position = {}, 1
  need(file, text)
  while position <= #text do
    local mark = text:find("\r", position, true)
    local start = mark or #text + 1
    while mark and start > position and text:byte(start - 1) ~= 10 do
      start = start - 1
    end
    if start > position then
      list[#list + 1] = generated(text:sub(position, start - 1))
    end
    position = (mark and text:find("\n", mark, true) or #text) + 1
    if mark then
      local place, after = text:match(PLACE_MARK .. "()", mark)
      local line = text:sub(start, mark - 1) .. text:sub(after, position - 1)
      line = line:find("\r", 1, true) and without_places(line) or line
      list[#list + 1] = verbatim(line, { at = tonumber(place) })
    end
  end
  return list
end

---@param c_type string
---@param name string
---@return string declaration
local function declare(c_type, name)
  return c_type:byte(-1) == 42 and c_type .. name or c_type .. " " .. name -- 42 is "*"
end

---@param condition? lc.Condition
---@param lines string
---@return string lines compiled only if the form with that condition is
local function under(condition, lines)
  if not condition or lines == "" then
    return lines
  end
  return "#ifdef " .. condition.marker .. "\n" .. lines .. "#endif\n"
end

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t", ["?"] = "\\?" }

---Any bytes as a C string literal. Question marks are escaped because of trigraphs.
---@param text string
---@return string
local function literal(text)
  local escaped = text:gsub('[%c"\\?\127-\255]', function(byte)
    return ESCAPES[byte] or ("\\%03o"):format(byte:byte())
  end)
  return '"' .. escaped .. '"'
end

---A directive that lc has read, as items that keep it on a line of its own.
---@param token lc.Token
---@return table items
local function directive(token)
  return { token, verbatim("\n", token) }
end

---What `$flag[[...]]` in a template needs.
---@param holds any
---@return table
local function flag(holds)
  return holds and { "" } or {}
end

return {
  at = at,
  without_places = without_places,
  need = need,
  items = items,
  declare = declare,
  under = under,
  literal = literal,
  directive = directive,
  flag = flag,
}

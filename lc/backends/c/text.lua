-- Generated C as text, and how it becomes items for the engine.
--
-- A line that starts with a place mark counts as that line of the source, which is where a
-- compiler's error in it must point. Any other line is lc's own, and counts as a line of the
-- generated file.

local macro = require("macro")

-- No source has a carriage return once it has been read.
local PLACE_MARK = "\r(%d*);"

---@param token lc.Token
---@return string mark
local function at(token)
  return token.at and "\r" .. token.at .. ";" or ""
end

---@param text string lines of C; the last may be left open
---@return table[] items
local function items(text)
  local list, position = {}, 1
  while position <= #text do
    local mark = text:find("\r", position, true) or #text + 1
    if mark > position then
      list[#list + 1] = macro.generated(text:sub(position, mark - 1))
    end
    local place, start = text:match(PLACE_MARK .. "()", mark)
    position = (text:find("\n", mark, true) or #text) + 1
    if place then
      local token = place ~= "" and { at = tonumber(place) } or nil
      list[#list + 1] = macro.verbatim(text:sub(start, position - 1), token)
    end
  end
  return list
end

---@param marker? string a macro that is defined if some form is compiled
---@param lines string
---@return string lines compiled only then
local function under(marker, lines)
  if not marker or lines == "" then
    return lines
  end
  return "#ifdef " .. marker .. "\n" .. lines .. "#endif\n"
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

---@param token lc.Token a directive that stood between the items of a list
---@return string line
local function directive(token)
  return token.text .. "\n"
end

---@param form lc.Declaration|lc.Function
---@return string what goes before the type of a function that it offers to the user's C
local function linkage(form)
  return form.export and not (form --[[@as lc.Declaration]]).origin and "" or "LUAM_SUPPORT "
end

---@param guard string
---@param lines string
---@return string lines that are compiled only the first time
local function once(guard, lines)
  return ("#ifndef %s\n#define %s\n%s#endif\n"):format(guard, guard, lines)
end

---@param declaration lc.Declaration an exported one
---@return string macro that is defined with its C type
local function guard_of(declaration)
  return ("LUAM_HAS_%s_%s"):format(declaration.name, declaration.export.digest)
end

---@param declaration lc.Declaration an exported one, or a copy from another file
---@return string? macro that says whether it is there, if it may not be
local function marker_of(declaration)
  local is_conditional = (declaration.origin or declaration).condition and declaration.export
  return is_conditional and guard_of(declaration) or declaration.guard
end

---@param lines string
---@return string lines for another file than the source's C
local function without_places(lines)
  return (lines:gsub(PLACE_MARK, ""))
end

---What `$flag[[...]]` in a template needs.
---@param holds any
---@return table
local function flag(holds)
  return holds and { "" } or {}
end

---Joins blocks of lines with one blank line between them.
---@param blocks string[] some may be empty
---@return string
local function paragraphs(blocks)
  local filled = {}
  for _, block in ipairs(blocks) do
    filled[#filled + 1] = block ~= "" and block or nil
  end
  return table.concat(filled, "\n")
end

---The set of the names in each type's text. There are few types, and many uses of each.
---@type table<string, table<string, boolean>>
local words_in = setmetatable({}, {
  __index = function(known, c_type)
    local words = {}
    for word in c_type:gmatch("[%w_$\128-\255]+") do
      words[word] = true
    end
    known[c_type] = words
    return words
  end,
})

---Replaces identifiers, but not the names of members or what is inside literals.
---@param text string C
---@param replace fun(name: string, before: string, after: string): string?
---@return string
local function rename(text, replace)
  local pieces, before, position = {}, "", 1
  for kind, token in require("macro.clexer").scan_c(text) do
    position = position + #token
    local is_name = kind == "iden" and before ~= "." and before ~= "->"
    pieces[#pieces + 1] = is_name and replace(token, before, text:match("^%s*(.?.?)", position))
      or token
    before = kind == "space" and before or token
  end
  return table.concat(pieces)
end

---The statements of one function.
---@class lc.Lines
---@field [integer] string
local Lines = {}
Lines.__index = Lines

---@return lc.Lines
local function new_lines()
  return setmetatable({}, Lines)
end

---@param format string
---@param ... any
function Lines:add(format, ...)
  self[#self + 1] = "  " .. format:format(...) .. "\n"
end

---Adds a line that has C of the user's in it.
---@param token? lc.Token
---@param format string
---@param ... any
function Lines:add_at(token, format, ...)
  self[#self + 1] = (token and at(token) or "") .. "  " .. format:format(...) .. "\n"
end

---@param lines string whole lines
function Lines:append(lines)
  self[#self + 1] = lines
end

---@return string
function Lines:text()
  return table.concat(self)
end

return {
  AFTER_BODY = "\r;\n\r;\n", -- ends the line of a body, and leaves one blank
  at = at,
  items = items,
  under = under,
  literal = literal,
  directive = directive,
  linkage = linkage,
  once = once,
  guard_of = guard_of,
  marker_of = marker_of,
  without_places = without_places,
  flag = flag,
  paragraphs = paragraphs,
  words_in = words_in,
  rename = rename,
  new_lines = new_lines,
}

-- Compiles a file of `templates/` into a Lua module, when luam is built.
--
-- A line `//// name` starts a section, and the module maps each name to a function from an
-- environment to text. Text before the first section is a comment. A section loses its trailing
-- blank lines and ends in one line end, or in none after `//// name inline`. A file without
-- sections is the one section `text`, byte for byte.

local compiler = require("cosmo.compiler")

---@class cosmo.Section
---@field name string
---@field line integer of its first line of text
---@field inline boolean
---@field lines string[]

---@param line string
---@param number integer
---@param filename string
---@return cosmo.Section? section the one that `line` starts, if any
local function read_heading(line, number, filename)
  local name, option = line:match("^//// +(%S+)%s*(.-)%s*$")
  if name and option ~= "" and option ~= "inline" then
    error(("%s:%d: expected '//// NAME' or '//// NAME inline'"):format(filename, number), 0)
  end
  return name and { name = name, line = number + 1, inline = option == "inline", lines = {} }
end

---@param text string
---@param filename string
---@return cosmo.Section[]
local function split(text, filename)
  local sections, seen, number = {}, {}, 0
  for line in (text .. "\n"):gmatch("(.-)\r?\n") do
    number = number + 1
    local section = read_heading(line, number, filename)
    if section and seen[section.name] then
      error(("%s:%d: there is already a section '%s'"):format(filename, number, section.name), 0)
    elseif section then
      sections[#sections + 1], seen[section.name] = section, true
    elseif sections[1] then
      table.insert(sections[#sections].lines, line)
    end
  end
  return sections
end

---@param section cosmo.Section
---@return string template
local function section_text(section)
  local last = #section.lines
  while last > 0 and not section.lines[last]:find("%S") do
    last = last - 1
  end
  return table.concat(section.lines, "\n", 1, last)
    .. ((section.inline or last == 0) and "" or "\n")
end

---Raises `FILENAME:LINE: cause` for a malformed template.
---@param text string the contents of a `.tmpl` file
---@param filename string
---@return string source of the module
local function to_lua(text, filename)
  local fields = {}
  for i, section in ipairs(split(text, filename)) do
    local code = compiler.to_function(section_text(section), filename, section.line)
    fields[i] = ("[%q] = %s,\n"):format(section.name, code)
  end
  fields[1] = fields[1] or ("text = %s,\n"):format(compiler.to_function(text, filename))
  return compiler.PRELUDE .. "return {\n" .. table.concat(fields) .. "}\n"
end

return { to_lua = to_lua }

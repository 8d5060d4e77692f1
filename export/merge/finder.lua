-- Finds the source whose header an `#include` names. The headers themselves need not exist.

local destination = require("export.destination")
local directives = require("macro.c.directives")
local paths = require("export.paths")

---@param part ExportPart
---@return string path of its header, were that beside the source
local function header_of(part)
  return paths.absolute(paths.split(part.source) .. part.name)
end

---@param candidates ExportPart[]
---@param tail string
---@return ExportPart[]
local function ending_with(candidates, tail)
  local found = {}
  for _, part in ipairs(candidates) do
    found[#found + 1] = paths.ends_with(header_of(part), tail) and part or nil
  end
  return found
end

---@param candidates ExportPart[] those whose header has the right base name
---@param name string as the `#include` spells it
---@param quoted? boolean
---@param includer string
---@return ExportPart[]
local function matches(candidates, name, quoted, includer)
  if not quoted then -- `<time.h>` is the system's, whatever the sources are called
    return name:find("/", 1, true) and ending_with(candidates, name) or {}
  end
  local text, path = paths.read_beside(includer, name)
  if text and not destination.origin_of(text) then
    return {}
  end
  local found = ending_with(candidates, paths.absolute(path):sub(2))
  if #found == 0 then
    found = ending_with(candidates, name)
  end
  if #found > 0 then
    return found
  end
  -- Headers are often made in a folder of their own, as in "mylib/point.h".
  text = paths.read_included(includer, name, true)
  local is_foreign = text and not destination.origin_of(text)
  local has_own_source = paths.read_beside(includer, (name:gsub("%.h$", ".lc")))
  return (is_foreign or has_own_source) and {} or candidates
end

---@param parts ExportPart[]
---@return fun(directive: string, includer: string): ExportPart?, ExportPart? find gives a second
---part if the directive fits both
local function new(parts)
  local by_name = {}
  for _, part in ipairs(parts) do
    by_name[part.name] = by_name[part.name] or {}
    table.insert(by_name[part.name], part)
  end
  return function(directive, includer)
    local name, quoted = directives.included(directive)
    local candidates = name and by_name[select(2, paths.split(name))]
    if not name or not candidates then
      return nil
    end
    local found = matches(candidates, name, quoted, includer)
    return found[1], found[2]
  end
end

return { new = new }

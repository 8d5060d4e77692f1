-- Gathers the support code that a file uses, each part after the parts it uses in turn.
--
-- A name that starts with `lc_` is either a piece, made for one of the user's types and placed
-- after that type, or a section of a template in templates/lc/support, placed in the head.

local code = require("lc.code")

-- The commonest first: a template is loaded only if those before it lack a name.
local TEMPLATES = { "core", "objects", "values", "calls", "lives", "callbacks" }
local FEATURES =
  { "paths", "leftovers", "bases", "findables", "class_table", "guards", "lives", "callbacks" }

---@class lc.Gathering
---@field file lc.File
---@field environment table for the templates
---@field seen table<string, boolean>
---@field headers string[] in order and as a set
---@field sections string[]
---@field pieces string[] those that belong in the head

---@param name string
---@return function? section
local function find_section(name)
  for _, template in ipairs(TEMPLATES) do
    local section = require("templates.lc.support." .. template)[name]
    if section then
      return section
    end
  end
end

---@param gathering lc.Gathering
---@param header string
---@return string nothing
local function include(gathering, header)
  local headers = gathering.headers
  if not headers[header] then
    headers[header], headers[#headers + 1] = true, header
  end
  return ""
end

---@param gathering lc.Gathering
---@param text string
---@return string text without the `#include` lines that it starts with
local function hoist_headers(gathering, text)
  local header, rest = text:match("^#include <(.-)>\n+()")
  if not header then
    return text
  end
  include(gathering, header)
  return hoist_headers(gathering, text:sub(rest))
end

---@param gathering lc.Gathering
---@param name string
local function gather(gathering, name)
  if gathering.seen[name] then
    return
  end
  gathering.seen[name] = true
  local piece = gathering.file.pieces[name]
  local section = not piece and find_section(name)
  local text = piece and piece.make(name) or section and section(gathering.environment)
  if not text then
    return
  end
  for start, used in text:gmatch("()(lc_[%w_]+)") do
    if text:sub(start - 7, start - 1) ~= "struct " then -- a tag needs no definition
      gather(gathering, used)
    end
  end
  local texts = piece and (piece.home and piece.home.texts or gathering.pieces)
    or gathering.sections
  texts[#texts + 1] = "\n" .. code.without_places(hoist_headers(gathering, text))
end

---@param file lc.File
---@return table environment
local function environment_of(file)
  local features = file.features
  features.class_table = features.bases or features.lives or features.findables
  local environment = { upvalues = file.upvalues }
  for _, feature in ipairs(FEATURES) do
    environment[feature] = code.flag(features[feature])
  end
  environment.no_bases = code.flag(not features.bases)
  environment.no_lives = code.flag(not features.lives)
  return environment
end

---Fills the homes of the file's types, and returns what belongs in its head.
---@param file lc.File
---@return string text
---@return string[] headers
local function collect(file)
  local gathering = { file = file, environment = environment_of(file) }
  gathering.seen, gathering.headers, gathering.sections, gathering.pieces = {}, {}, {}, {}
  if file.is_typed then
    include(gathering, "stdbool.h")
    include(gathering, "stdint.h")
  end
  if file.features.guards then
    gathering.sections[1] = "\n" .. find_section("prelude")(gathering.environment)
    code.need(file, "lc_error")
  end
  for _, name in ipairs(file.needed) do
    gather(gathering, name)
  end
  local ahead = file.ahead[1] and "\n" .. table.concat(file.ahead) or ""
  return table.concat(gathering.sections) .. ahead .. table.concat(gathering.pieces),
    gathering.headers
end

return { collect = collect }

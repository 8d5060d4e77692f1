-- Makes the source include its own header, which has taken the types and prototypes out of it.

local clexer = require("macro.clexer")
local directives = require("macro.c.directives")
local macro = require("macro")
local paths = require("export.paths")

---Whether `name` leads to the header from the folder of the source, or of the output.
---@param name string
---@param header ExportHeader
---@return boolean
local function leads_to(name, header)
  for _, includer in pairs({ macro.options.input, macro.options.output }) do
    if paths.absolute(paths.split(includer) .. name) == paths.absolute(header.path) then
      return true
    end
  end
  return false
end

---Whether a directive includes the header. With the base name alone in angle brackets it does not:
---`time.lc` may well include <time.h>.
---@param directive string
---@param header ExportHeader
---@return boolean
local function names_header(directive, header)
  local name, quoted = directives.included(directive)
  if not name or not (quoted or name:find("/", 1, true)) then
    return false
  end
  local tail = name:gsub("^.*%./", "")
  if tail == header.name and name:find("../", 1, true) then
    return leads_to(name, header)
  end
  return paths.ends_with(header.path, tail)
end

---Whether the source includes the header, before this point or in the rest of the text being read.
---@param get table
---@param header ExportHeader
---@return boolean
local function is_included(get, header)
  for _, directive in ipairs(header.history.includes) do
    if names_header(directive, header) then
      return true
    end
  end
  local text, position = get:raw()
  if not text or not text:find(header.name, position, true) then
    return false
  end
  local groups = { depth = 0 }
  for type, word in clexer.scan_c(text, position) do
    if type == "prepro" then
      directives.follow(groups, word)
      if not groups.dead_depth and names_header(word, header) then
        return true
      end
    end
  end
  return false
end

---The lines that this export needs before it, if any. An `#include` that an earlier export put
---inside an `#if` does not serve the exports outside that branch.
---@param get table
---@param state ExportState
---@return table[]? tokens
local function lines(get, state)
  local header = state.header --[[@as ExportHeader]]
  state.included = state.included or { [header.file] = is_included(get, header) }
  local branch = header.history.branch ---@type ExportBranch?
  while branch and not state.included[branch] do
    branch = branch.parent
  end
  state.included[header.history.branch] = true
  if branch then
    return nil
  end
  local name = header.name
  if name:find('["%c]') or name:find("%?%?[=()<>!'-]") then
    macro.fail(nil, ("C cannot #include '%s'; choose another name with --header FILE"):format(name))
  end
  local tokens = {}
  for index, line in ipairs(header.history.pragmas:around_include('#include "' .. name .. '"')) do
    tokens[index] = { "prepro", line }
  end
  return tokens
end

return { names_header = names_header, lines = lines }

-- Makes the source include its own header, which has taken the types and prototypes out of it.

local clexer = require("macro.clexer")
local directives = require("macro.c.directives")
local macro = require("macro")

---Whether a directive includes the header. With the base name alone in angle brackets it does not:
---`time.lc` may well include <time.h>.
---@param directive string
---@param header ExportHeader
---@return boolean
local function names_header(directive, header)
  local path, quoted = directives.included(directive)
  if not path or not (quoted or path:find("/", 1, true)) then
    return false
  end
  local tail = "/" .. path:gsub("^.*%./", "")
  return ("/" .. header.path):sub(-#tail) == tail
end

---@param tokens fun(): string?, string? an iterator
---@param header ExportHeader
---@return boolean
local function any_includes(tokens, header)
  local groups = { depth = 0 }
  for type, text in tokens do
    if type == "prepro" then
      directives.follow(groups, text)
      if not groups.dead_depth and names_header(text, header) then
        return true
      end
    end
  end
  return false
end

---Whether the source includes the header, before this point or in the rest of the text being read.
---@param get table
---@param header ExportHeader
---@return boolean
local function is_included(get, header)
  local index = 0
  ---@return string?, string?
  local function output_so_far()
    index = index + 1
    return macro.output_token(index)
  end
  if any_includes(output_so_far, header) then
    return true
  end
  local text, position = get:raw()
  return text ~= nil
    and text:find(header.name, position, true) ~= nil
    and any_includes(clexer.scan_c(text, position), header)
end

---A name for the innermost of the first `depth` conditions, and its branch.
---@param conditions table[]
---@param depth integer
---@return string
local function branch_key(conditions, depth)
  return depth == 0 and "" or conditions[depth].id .. ":" .. #conditions[depth]
end

---The `#include` that this export needs before it, if any. One that an earlier export put inside an
---`#if` does not serve the exports outside that branch.
---@param get table
---@param state ExportState
---@param conditions table[]
---@return table? token
local function directive(get, state, conditions)
  state.included = state.included or { [""] = is_included(get, state.header) }
  for depth = 0, #conditions do
    if state.included[branch_key(conditions, depth)] then
      return nil
    end
  end
  local name = state.header.name
  if name:find('["%c]') or name:find("%?%?[=()<>!'-]") then
    macro.fail(nil, ("C cannot #include '%s'; choose another name with --header FILE"):format(name))
  end
  state.included[branch_key(conditions, #conditions)] = true
  return { "prepro", '#include "' .. name .. '"' }
end

return { directive = directive }

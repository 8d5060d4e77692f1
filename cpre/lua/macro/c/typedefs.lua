-- Which names the C that has been output so far declares with `typedef`.

local macro = require("macro")

local DEPTH_CHANGES = { ["{"] = 1, ["}"] = -1 }

---@class CTypedefs
---@field next integer the first output index not yet searched for a typedef
---@field places table<string, integer[]> where each name's typedefs end, in order
---@field searched table<string, integer|true> how far a name is known to be absent; true if present
---@field scans table<integer, { next: integer, depth: integer }> for `is_in_scope`

---@return CTypedefs
local function file_typedefs()
  local state = macro.file_state("macro.c.typedefs")
  state.known = state.known or { next = 1, places = {}, searched = {}, scans = {} }
  return state.known
end

---Reads the declaration that starts with the `typedef` at `index`.
---@param index integer
---@return table[]? tokens nil if its `;` is yet to come
local function read_typedef(index)
  local tokens, depth = {}, 0
  repeat
    local kind, text = macro.output_token(index + #tokens)
    if not kind then
      return nil
    end
    tokens[#tokens + 1] = { kind, text }
    depth = depth + (DEPTH_CHANGES[kind] or 0)
  until kind == ";" and depth <= 0
  return tokens
end

---@return integer index that the next token to be output will have
local function end_of_output()
  return (select(3, macro.output_token(-1, true)) or 0) + 1
end

---@param known CTypedefs
local function catch_up(known)
  local declarations = require("macro.c.declarations")
  local index = macro.find_output("typedef", known.next)
  while index do
    local tokens = macro.output_token(index) == "keyword" and read_typedef(index)
    if tokens == nil then
      known.next = index
      return
    end
    local last = index + (tokens and #tokens - 1 or 0)
    local parsed = tokens and declarations.parse(tokens, { skip_parameters = true })
    for _, declarator in ipairs(parsed and parsed.declarators or {}) do
      local name = declarator.name or ""
      known.places[name] = known.places[name] or {}
      table.insert(known.places[name], last)
    end
    index = macro.find_output("typedef", last + 1)
  end
  known.next = end_of_output()
end

---Most names that are asked about were never output, and then no typedef need be parsed.
---@param known CTypedefs
---@param name string
---@return boolean
local function was_output(known, name)
  local from = known.searched[name] or 1
  if from ~= true then
    local index = macro.find_output(name, from)
    while index and select(2, macro.output_token(index)) ~= name do
      index = macro.find_output(name, index + 1)
    end
    known.searched[name] = index and true or end_of_output()
  end
  return known.searched[name] == true
end

---Whether the block that holds the token at `place` is still open.
---@param known CTypedefs
---@param place integer
---@return boolean
local function is_in_scope(known, place)
  local scan = known.scans[place] or { next = place, depth = 0 }
  known.scans[place] = scan
  local last = end_of_output() - 1
  while scan.depth >= 0 and scan.next <= last do
    scan.depth = scan.depth + (DEPTH_CHANGES[macro.output_token(scan.next)] or 0)
    scan.next = scan.next + 1
  end
  return scan.depth >= 0
end

---Whether a typedef of this name is in scope. Those of headers are not seen.
---@param name string
---@return boolean
local function is_declared(name)
  local known = file_typedefs()
  if not was_output(known, name) then
    return false
  end
  catch_up(known)
  local places = known.places[name] or {}
  while #places > 0 and not is_in_scope(known, places[#places]) do
    table.remove(places)
  end
  return #places > 0
end

return { is_declared = is_declared }

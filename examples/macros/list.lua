-- `list a = {1, 2, 3}` declares a Penlight List that can be sliced: `a[2:]`, `a[1:2] = {0}`.
-- Shows: variables that are macros, and pass through when they have nothing to do.
local macro = require("macro")

local NESTING = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }

---Whether the colon that is `at` tokens ahead belongs to a method call, as in `a[s:len()]`.
---@param get table
---@param at integer
---@return boolean
local function is_method_call(get, at)
  return get:peek(at - 1) == "iden" and get:peek(at + 1) == "iden" and get:peek(at + 2) == "("
end

---Looks ahead for `[i:j]`.
---@param get table
---@return integer? colon how many tokens ahead the colon is
---@return integer? closer and the closing bracket
local function find_slice(get)
  if get:peek(1) ~= "[" then
    return nil
  end
  local at, depth, colon = 1, 1, nil
  while depth > 0 do
    at = at + 1
    local kind = macro.assert(get:peek(at), "the '[' is never closed")
    depth = depth + (NESTING[kind] or 0)
    if kind == ":" and depth == 1 and not colon and not is_method_call(get, at) then
      colon = at
    end
  end
  return colon, at
end

---Reads `count` tokens and the one that ends them.
---@param get table
---@param count integer
---@param default string the index if there are none
---@return string index
local function read_index(get, count, default)
  local texts = {}
  for i = 1, count do
    texts[i] = select(2, get:next())
  end
  get:next()
  return count > 0 and table.concat(texts, " ") or default
end

---The macro behind each declared name. Its result follows the name.
---@param get table
---@return string? call
---@return boolean pass_through
local function list_variable(get)
  local colon, closer = find_slice(get)
  if not colon then
    return nil, true
  end
  get:expecting("[")
  local first = read_index(get, colon - 2, "1")
  local last = read_index(get, closer - colon - 1, "-1")
  if get:peek(1) ~= "=" then
    return (":slice(%s, %s)"):format(first, last), true
  end
  get:next()
  local value, line_end = get:line()
  return (":slice_assign(%s, %s, %s)%s"):format(first, last, value, line_end), true
end

---@param get table
---@return string code
local function list(get)
  local line, line_end = get:line()
  -- With a spare "=" the names always end, and the values are read from what is left.
  local names = get.from_tl(macro.Putter():tokens(line)("=")):idens("=")
  local read = get.from_tl(line)
  local values = read:list("=") and read:list("\n") or {}
  local lists = {}
  for i, name in ipairs(names) do
    lists[i] = ('require("pl.List")(%s)'):format(values[i] or "")
    macro.define_scoped(name, list_variable)
  end
  -- Each line at the prompt is a chunk of its own, where a local would be lost.
  local scope = macro._interactive and "" or "local "
  return ("%s%s = %s%s"):format(
    scope,
    table.concat(names, ", "),
    table.concat(lists, ", "),
    line_end
  )
end

macro.define("list", list)

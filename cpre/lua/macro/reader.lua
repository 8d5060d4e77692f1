-- Reader macros: a prefix character that applies a macro to the operand after it.
-- docs/reader.md is the manual.
--
-- A prefix is an ordinary macro on its operator token, and so has the scope of one. The readtable
-- is a view of those macros.

local code = require("macro.code")
local macro = require("macro")
local operand = require("macro.reader.operand")
local position = require("macro.reader.position")

---The name of a macro, a macro as a value, or a function from the operand's tokens to code.
---@alias Target string|table|function

---@type table<function, { target: Target, hidden: table? }> by the body of a prefix's macro
local entries = setmetatable({}, { __mode = "k" })

---@type table<string, true> whatever has been a prefix
local candidates = {}

local readtable = {}

---@param prefix any
---@return { target: Target, hidden: table? }? entry
local function entry_of(prefix)
  local definition = candidates[prefix] and macro.get(prefix)
  return definition and entries[definition.subst] or nil
end

---The backquote's target, when no string follows.
---@param tokens table
---@return string literal
local function source_text(tokens)
  return code.string_literal(tostring(tokens))
end

---@param get table
---@param prefix string
---@param target Target
---@return Code
local function apply(get, prefix, target)
  if target == source_text and macro.language() == "lua" and get:peek(1) == "string" then
    return require("macro.reader.interpolation").interpolate(get:next_token(), readtable)
  end
  local tokens = operand.read(get, prefix, readtable)
  if type(target) ~= "string" then
    return target(tokens)
  end
  -- The blank keeps the name apart from a word before it, as in `return^x`.
  return { " " .. target .. "(", tokens, ")" }
end

---@param prefix any
---@return boolean
local function can_be_prefix(prefix)
  local kind, text = code.scan(type(prefix) == "string" and prefix or "")()
  return kind ~= nil and kind == prefix and text == prefix and not prefix:find("[][(){},;]")
end

---@param prefix string
---@param target Target
---@return function body of the prefix's macro
local function new_prefix(prefix, target)
  local earlier = entry_of(prefix)
  local entry = { target = target, hidden = earlier and earlier.hidden }
  entry.hidden = not earlier and macro.get(prefix) or entry.hidden
  ---@param get table
  ---@param put table
  ---@return Code? result
  ---@return boolean? passes_through
  local function body(get, put)
    local is_splice = prefix == "-" and entry.hidden and get:peek(1, true) == "{"
    if position.is_prefix_here(prefix) and not is_splice then
      return apply(get, prefix, target)
    end
    return code.fall_back(entry.hidden, get, put)
  end
  entries[body], candidates[prefix] = entry, true
  return body
end

setmetatable(readtable, {
  __index = function(_, prefix)
    return (entry_of(prefix) or {}).target
  end,

  __newindex = function(_, prefix, target)
    if not can_be_prefix(prefix) then
      error(("a prefix must be one operator, such as ^ or !, not '%s'"):format(prefix), 2)
    elseif target ~= nil then
      macro.set_macro(prefix, new_prefix(prefix, target))
    elseif entry_of(prefix) then
      macro.set_macro(prefix, entry_of(prefix).hidden)
    end
  end,

  __pairs = function()
    local current = {}
    for prefix in pairs(candidates) do
      current[prefix] = readtable[prefix]
    end
    return next, current
  end,
})

---`reader_ PREFIX NAME`
---@param get table
local function define_prefix(get)
  local prefix, name = get:next_token(), get:next_token()
  if not (name and can_be_prefix(prefix[2]) and name[1] == "iden") then
    macro.fail(nil, "write an operator and the name of a macro, as in: reader_ ^ traced")
  end
  macro.define_scoped(prefix[2], new_prefix(prefix[2], name[2]))
end

---@param text string
---@return string expansion with the macros and prefixes that are defined now
local function read(text)
  return macro.substitute_tostring(text, nil, nil, true)
end

macro.set_macro("reader_", define_prefix)
readtable["`"] = source_text
rawset(macro, "read", read)
rawset(macro, "readtable", readtable)

return { read = read, readtable = readtable }

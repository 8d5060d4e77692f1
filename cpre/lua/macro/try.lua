-- `try BODY except(NAME) HANDLER end`, on top of pcall.
--
-- The body becomes a function. All that pcall returns for it is packed in a table, so that the
-- values of a `return` can be passed on, nils included. The code runs on Lua 5.1 too.
local macro = require("macro")
local phrase = require("macro.phrase")

local USAGE = "write 'try ... except(err) ... end'"
local PACK = 'local _luam_try = (function(...) return { n = select("#", ...), ... } end)'
local PASS_ON = "return (table.unpack or unpack)(_luam_try, 2, _luam_try.n)"

---The levels of this file's try bodies that still wait for their `except`, as a set.
---@return table<integer, boolean>
local function open_bodies()
  return macro.file_state("macro.try")
end

---@param get table
---@param put table
---@return table? put
---@return boolean? pass_through
local function try(get, put)
  if phrase.is_plain_name(get) then
    return nil, true
  end
  local call, bodies = macro.call(), open_bodies()
  local level = macro.level() + 2 -- inside the `do` and the `function`
  bodies[level] = true
  macro.block_handler(1, function()
    if bodies[level] then
      macro.fail(call, "this try has no except; " .. USAGE)
    end
  end)
  return phrase.write(put, "do ", { macro.verbatim(PACK) }, "(pcall(function() ")
end

---@param get table
---@param put table
---@return table? put
---@return boolean? pass_through
local function except(get, put)
  local bodies, level = open_bodies(), macro.level()
  local called = get:peek(1) == "("
  if phrase.is_plain_name(get) or not (called or bodies[level]) then
    return nil, true
  elseif not bodies[level] then
    macro.fail(nil, "except is not directly inside a try; is an 'end' missing before it?")
  elseif not called or get:peek(2) ~= "iden" or get:peek(3) ~= ")" then
    macro.fail(nil, "except needs a name for the error; " .. USAGE)
  end
  bodies[level] = nil
  get:next()
  local name = get:next_token()
  get:next()
  phrase.write(put, " end)) if _luam_try[1] and _luam_try.n > 1 then ", PASS_ON)
  phrase.write(put, " elseif not _luam_try[1] then local ", { name }, " = _luam_try[2]; ")
  return phrase.write(put, "_END_END_ ")
end

macro.define("try", try)
macro.define("except", except)

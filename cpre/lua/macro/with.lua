-- `with EXPR do .field = 1 end` for Lua. The C form is in macro.c.with.
local macro = require("macro")
local phrase = require("macro.phrase")

local ENDS_A_PREFIX = { iden = true, string = true, [")"] = true, ["]"] = true, ["}"] = true }

---The macro `.` inside the block.
---@param get table
---@return table? field
---@return boolean? pass_through
local function dot(get)
  -- A dot that starts a macro's result follows whatever was output last.
  local before = get:peek(-1, true) or macro.output_token(-1, true)
  if ENDS_A_PREFIX[before] then
    return nil, true
  end
  return { macro.verbatim(" _var.") }
end

---Runs after EXPR, which so still sees the meaning that a dot has outside.
local function enter_body()
  macro.define_scoped(".", dot)
end

---@param get table
---@param put table
---@return table? put
---@return boolean? pass_through
local function with(get, put)
  if macro.language() == "c" then
    return require("macro.c.with")(get, put)
  elseif phrase.is_plain_name(get, ".") then
    return nil, true
  end
  local subject = phrase.read_expression(
    get,
    { ["do"] = true },
    "with has no 'do'; write 'with VALUE do ... end'"
  )
  return phrase.write(put, "do local _var = ", subject, "; _WITH_BODY_ ")
end

macro.define("with", with)
macro.define("_WITH_BODY_", enter_body)

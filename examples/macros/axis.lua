-- Inside `do_`, AXIS is "x", "y" or "z", as the innermost counter is 1, 2 or 3.
-- Shows: consulting a macro stack and another macro's value, which is also how `tuple` works.
local macro = require("macro")
require("macro.do")

local AXES = { "x", "y", "z" }

---@param _ table
---@param put table
---@return table put
local function axis(_, put)
  local counter = macro.assert(macro.value_of_macro_stack("do_"), "AXIS is only for use in do_")
  local round = tonumber(macro.get_macro_value(counter))
  return put:string(macro.assert(AXES[round], "AXIS needs a counter from 1 to 3"))
end

macro.define("AXIS", axis)

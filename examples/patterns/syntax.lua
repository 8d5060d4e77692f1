-- Pieces of Lua's grammar, for the patterns of the macros in this folder.

local lpeg = require("lpeg")
local parser = require("leg.parser")
local scanner = require("leg.scanner")
local P, V = lpeg.P, lpeg.V

local _, identifier = scanner.IGNORED, scanner.IDENTIFIER
local word_end = -(lpeg.R("az", "AZ", "09") + "_")

---@param name string
---@return Pattern construct that the rule of this name matches
local function rule(name)
  return P(parser.apply(V(name)))
end

---A block that a bare `return` may end, although a word of the macro follows.
---@param clause Pattern how the macro's next clause starts
---@return Pattern
local function block_before(clause)
  local last = V("RETURN") * (_ * -clause * V("ExpList")) ^ -1
  return P(parser.apply({ V("Block"), LastStat = last }))
end

-- `...` captures itself, and a function drops the captures inside it.
local own_varargs = P(parser.apply(V("Block"), { ["..."] = "%0", FuncBody = 0 }))

---@param block string
---@return boolean uses whether a function wrapped round the block must be given `...`
local function uses_varargs(block)
  return own_varargs:match(block) == "..."
end

---@param own? table a macro's own definitions
---@return table defs those, and the constructs that most macros need
local function defs(own)
  local common = {
    block = rule("Block"),
    exp = rule("Exp"),
    id = identifier,
    module = identifier * ("." * identifier) ^ 0,
    word_end = word_end * _,
  }
  return setmetatable(own or {}, { __index = common })
end

return {
  block_before = block_before,
  defs = defs,
  rule = rule,
  uses_varargs = uses_varargs,
  word_end = word_end,
}

-- Tells an assignment from a call before either is parsed.
--
-- Both start with a name and any number of suffixes. Trying one and then the other would parse
-- the functions inside those suffixes twice, and so take time exponential in their nesting.
-- These patterns only step over brackets.

local brackets = require("cosmo.brackets")
local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local P, R, S, V = lpeg.P, lpeg.R, lpeg.S, lpeg.V

local _, name, symbols = scanner.IGNORED, scanner.IDENTIFIER, scanner.symbols

-- The text of a macro application, in which `[[ ]]` nest.
local macro_text = lpeg.Cmt("[[", function(subject, position)
  local closer = brackets.find_balanced(subject, position)
  return closer and closer + 2
end)

local word = (R("az", "AZ", "09") + "_") ^ 1

local group = P({
  "group",
  group = S("({") * V("contents") * S(")}") + symbols["["] * V("contents") * "]",
  operand = (name + scanner.STRING + V("group")) * (_ * macro_text) ^ 0,
  contents = (V("operand") + word + scanner.COMMENT + (1 - S("(){}[]'\""))) ^ 0,
})

local dot_name = symbols["."] * _ * name
local index = dot_name + #P("[") * group
local call = (symbols[":"] * _ * name * _) ^ -1 * (macro_text + scanner.STRING + #S("({") * group)
local indexed = (name + #P("(") * group) * (_ * (call * _) ^ 0 * index) ^ 0

return {
  group = group,
  macro_text = macro_text,
  -- The first target of an assignment, and the sign after it.
  assignment = indexed * _ * (symbols["="] + ","),
  -- The start of a statement, up to a bracket that could hold further statements.
  bracket = P("(") + name * (_ * S(".:") * _ * name) ^ 0 * _ * S("([{"),
}

-- Parses the text of a pattern into a tree.
--
-- What a bare name means depends on the rules that follow it, so patterns cannot be built while
-- they are parsed.

local attempt = require("leg.attempt")
local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local C, Cc, Cg, Ct, P, R, S, V = lpeg.C, lpeg.Cc, lpeg.Cg, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S, lpeg.V

---The parts of a node are its array items. luma.re.builder has a function for each kind.
---@class luma.Node
---@field kind string

---@param kind string
---@param parts Pattern|string
---@return Pattern node whose parts are the captures
local function node(kind, parts)
  return Ct(Cg(Cc(kind), "kind") * parts)
end

---@param text string
---@return Pattern
local function closer(text)
  return attempt.expect(P(text), "'" .. text .. "'")
end

local _ = (scanner.SPACE + "--" * (1 - P("\n")) ^ 0) ^ 0
local word = (R("az", "AZ") + "_") * (R("az", "AZ", "09") + "_") ^ 0
local name = C(word)
local arrow = _ * "<-"
local digits = R("09") ^ 1
local text = "'" * C((1 - P("'")) ^ 0) * closer("'") + '"' * C((1 - P('"')) ^ 0) * closer('"')
local key = name * ":" * -P("}") + Cc(false)
local definition = node("definition", "%" * name)
local member = definition + node("range", C(1) * "-" * C(1 - P("]"))) + node("literal", C(1))
local members = node("choice", member * (member - "]") ^ 0) * closer("]")

-- stylua: ignore
local syntax = P({
  "Expression",
  Expression = _ * (V("Grammar") + V("Choice")),
  Grammar = node("grammar", Ct(name * arrow * _ * V("Choice")) ^ 1),
  Choice = node("choice", V("Sequence") * ("/" * _ * V("Sequence")) ^ 0),
  Sequence = node("sequence", V("Prefixed") ^ 0),
  Prefixed = node("followed_by", "&" * _ * V("Prefixed"))
           + node("not_followed_by", "!" * _ * V("Prefixed"))
           + node("suffixed", V("Primary") * _ * (V("Suffix") * _) ^ 0),
  Suffix = node("repetition", "*" * Cc(0) + "+" * Cc(1) + "?" * Cc(-1))
         + node("repetition", "^" * (S("+-") * digits / tonumber))
         + node("exactly", "^" * (digits / tonumber))
         + "->" * _ * (node("into_table", "{}")
                     + node("replace", text + digits / tonumber)
                     + node("transform", name))
         + node("match_time", "=>" * _ * name)
         + node("fold", "~>" * _ * name),
  Primary = "(" * V("Expression") * closer(")")
          + node("literal", text)
          + node("complement", "[^" * members)
          + "[" * -P("^") * members
          + node("any", ".")
          + definition
          + node("rule", "<" * name * ">")
          + node("name", name * -arrow)
          + node("back_reference", "=" * name)
          + node("position", "{}")
          + node("group", "{:" * key * V("Expression") * closer(":}"))
          + node("substitution", "{~" * V("Expression") * closer("~}"))
          + node("table", "{|" * V("Expression") * closer("|}"))
          + node("capture", "{" * -S(":~|") * V("Expression") * closer("}")),
}) * attempt.finish

---Raises an error if the syntax is bad.
---@param source string
---@return luma.Node
local function parse(source)
  local outcome, results = attempt.match(syntax, source, "lua")
  if not results[1] then
    local problem = outcome.expected and outcome.expected .. " expected" or "syntax error"
    error(("%s in the pattern %s"):format(problem, scanner.near(source, outcome.furthest)), 0)
  end
  return results[1]
end

return { parse = parse }

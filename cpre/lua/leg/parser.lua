-- The grammar of Lua 5.4.
--
-- Each rule takes the longest prefix that is valid and skips no blanks before or after it, except
-- for `Chunk` and `Block`. Nothing captures. Operators have no precedence here, as it does not
-- change where an expression ends.

local attempt = require("leg.attempt")
local grammar = require("leg.grammar")
local lookahead = require("leg.lookahead")
local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local P, V = lpeg.P, lpeg.V

local _ = V("IGNORED")

---@param name string a keyword in capitals, or a symbol
---@return Pattern rule that must match where it stands
local function need(name)
  return attempt.expect(V(name), "'" .. name:lower() .. "'")
end

---@param item Pattern
---@return Pattern items between commas
local function list(item)
  return grammar.listOf(item, _ * V(",") * _)
end

---@param names string rules, between blanks
---@return Pattern choice
local function any(names)
  local choice = P(false)
  for name in names:gmatch("%S+") do
    choice = choice + V(name)
  end
  return choice
end

local exp = attempt.expect(V("Exp"), "an expression")
local exp_list = attempt.expect(V("ExpList"), "an expression")
local name = attempt.expect(V("Name"), "a name")
local binding = attempt.expect(V("Binding"), "a name")
local loop_body = need("DO") * V("Block") * need("END")
local operand = (V("UnOp") * _) ^ 0 * V("SimpleExp")
local parentheses = V("(") * _ * (V("ExpList") * _) ^ -1 * need(")")

-- stylua: ignore
local rules = {
  V("Chunk"),

  Chunk = _ * (any("Stat ;") * _) ^ 0 * (V("LastStat") * _ * (V(";") * _) ^ -1) ^ -1,
  Block = V("Chunk"),
  LastStat = V("RETURN") * (_ * V("ExpList")) ^ -1 + V("BREAK"),
  Stat = any("LocalFunction LocalAssign If NumericFor GenericFor GlobalFunction")
       + any("While Do Repeat BREAK Goto Label")
       + (-P("(") + attempt.not_bad_parenthesis) * V("CallOrAssign"),
  CallOrAssign = -V("AssignAhead") * V("FunctionCall")
               + (#V("AssignAhead") + -lookahead.bracket) * V("Assign"),
  AssignAhead = lookahead.assignment,

  Assign = V("VarList") * _ * V("=") * _ * exp_list,
  LocalAssign = V("LOCAL") * _ * list(binding * (_ * V("Attrib")) ^ -1)
              * (_ * V("=") * _ * exp_list) ^ -1,
  Attrib = V("<") * _ * (P("const") + "close") * _ * V(">"),
  Do = V("DO") * V("Block") * need("END"),
  While = V("WHILE") * _ * exp * _ * loop_body,
  Repeat = V("REPEAT") * V("Block") * need("UNTIL") * _ * exp,
  If = V("IF") * grammar.listOf(_ * exp * _ * need("THEN") * V("Block"), V("ELSEIF"))
     * (V("ELSE") * V("Block")) ^ -1 * need("END"),
  NumericFor = V("FOR") * _ * binding * _ * V("=") * _ * exp * _ * need(",") * _ * exp * _
             * (V(",") * _ * exp * _) ^ -1 * loop_body,
  GenericFor = V("FOR") * _ * V("NameList") * _ * need("IN") * _ * exp_list * _ * loop_body,
  GlobalFunction = V("FUNCTION") * _ * V("FuncName") * _ * V("FuncBody"),
  LocalFunction = V("LOCAL") * _ * V("FUNCTION") * _ * binding * _ * V("FuncBody"),
  Goto = V("GOTO") * _ * name,
  Label = V("::") * _ * name * _ * need("::"),

  Function = V("FUNCTION") * _ * V("FuncBody"),
  FuncName = V("Reference") * (_ * V(".") * _ * name) ^ 0 * (_ * V("Method")) ^ -1,
  FuncBody = V("(") * _ * (V("ParList") * _) ^ -1 * need(")") * V("Block") * need("END"),
  ParList = V("NameList") * (_ * V(",") * _ * V("...")) ^ -1 + V("..."),

  Exp = operand * (_ * V("BinOp") * _ * attempt.expect(operand, "an expression")) ^ 0,
  SimpleExp = V("Prefix") * (_ * any("Index Call")) ^ 0
            + any("NUMBER STRING TableConstructor Function NIL TRUE FALSE ..."),
  BinOp = any("+ - * / // % ^ .. < <= > >= == ~= AND OR")
        + any("| & ~ << >>") * attempt.operator_is_on,
  UnOp = any("- # ~ NOT"),

  Var = V("Prefix") * (_ * (V("Call") * _) ^ 0 * V("Index")) ^ 1 + V("Reference"),
  FunctionCall = V("Prefix") * (_ * (V("Index") * _) ^ 0 * V("Call")) ^ 1,
  Prefix = V("Reference") + V("(") * _ * exp * _ * need(")"),
  Index = V(".") * _ * name + V("[") * _ * exp * _ * need("]"),
  Call = (V("Method") * _) ^ -1 * V("Args"),
  Method = V(":") * _ * V("Name"),
  Args = lookahead.macro_text + any("STRING TableConstructor")
       + #P("(") * (parentheses + attempt.note_bad_parenthesis),

  TableConstructor = V("{") * _ * (V("FieldList") * _) ^ -1 * need("}"),
  FieldList = grammar.listOf(V("Field"), _ * V("FieldSep") * _) * (_ * V("FieldSep")) ^ -1,
  FieldSep = any(", ;"),
  Field = V("[") * _ * exp * _ * need("]") * _ * need("=") * _ * exp
        + V("Name") * _ * V("=") * _ * exp
        + V("Exp"),

  VarList = list(V("Var")),
  NameList = list(V("Binding")),
  ExpList = list(V("Exp")),
  Binding = V("Name"), -- declares a variable
  Reference = V("Name"), -- uses one
  Name = V("ID"),

  ID = scanner.IDENTIFIER,
  NUMBER = scanner.NUMBER,
  STRING = scanner.STRING,
  IGNORED = scanner.IGNORED,
  EOF = scanner.EOF,
}

for word, pattern in pairs(scanner.keywords) do
  rules[word:upper()] = pattern
end
grammar.complete(rules, scanner.symbols)

---@param extra? Pattern|table a start pattern, or rules that replace those of the same name
---@param captures? table maps the name of a rule to `f`, which makes it `rule / f`
---@return table grammar for `lpeg.P`
local function apply(extra, captures)
  return grammar.apply(rules, extra, captures)
end

local whole_file

---Checks the syntax of a chunk, but not what its labels, `break`s and `...`s refer to.
---@param source string
---@return boolean is_valid
---@return string? message
local function check(source)
  whole_file = whole_file or scanner.BANG ^ -1 * P(apply()) * attempt.finish
  local finished, outcome, results = pcall(attempt.match, whole_file, source, "lua")
  if not finished then
    return false, outcome
  elseif results[1] then
    return true
  end
  local problem = outcome.expected and outcome.expected .. " expected" or "syntax error"
  local line = scanner.count_lines(source:sub(1, outcome.furthest - 1)) + 1
  return false, ("line %d: %s %s"):format(line, problem, scanner.near(source, outcome.furthest))
end

return { apply = apply, check = check, rules = rules }

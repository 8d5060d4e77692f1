-- Parses the tokens of an expansion with the Lua grammar, into a tree of what matters for scope.
--
-- An expansion need not be a chunk. It may be an expression, some fields of a table, or the
-- opening of a loop, so it is tried in several surroundings. The user's arguments may hold macros
-- with a syntax of their own, so if all those fail, each argument becomes a hole: a name that is
-- also a statement.

local code = require("macro.code")
local lpeg = require("lpeg")
local parser = require("leg.parser")

---Its array items are its children.
---@class SyntaxNode
---@field rule string
---@field first? integer an index of `units`; nil if it starts in the surroundings
---@field last? integer

---@class SyntaxTree: SyntaxNode
---@field units table[] the tokens that are not blank; of a hole, only the first
---@field holes table<table, true>
---@field is_chunk boolean whether it needed no surroundings

local RULES = [[Attrib Binding Block FuncBody FuncName GenericFor GlobalFunction Goto Label
  LocalAssign LocalFunction Method NumericFor Reference Repeat Stat Var ...]]
local PROLOGUES = { "", "return ", "return { ", "return x ", "if x then ", "repeat ", "x ( " }
local FILLERS = { "", "x ", "do end " }
local CLOSERS = {
  ["("] = ")",
  ["["] = "]",
  ["{"] = "}",
  ["do"] = "end",
  ["if"] = "end",
  ["function"] = "end",
  ["repeat"] = "until x",
}
local IS_CLOSER = { [")"] = true, ["]"] = true, ["}"] = true, ["end"] = true, ["until"] = true }
local STAND_INS = { string = '""', number = "0", iden = "x", marker = ";" }

-- LPeg limits how deep captures nest, so a node is three in a row: rule and start, then its end.
local grammar = parser.apply({ Stat = parser.rules.Stat + "hole" })
for rule in RULES:gmatch("%S+") do
  grammar[rule] = lpeg.Cc(rule) * lpeg.Cp() * grammar[rule] * lpeg.Cp()
end
local events_of = lpeg.Ct(grammar) * -1

---@param events (string|integer)[]
---@param starts table<integer, integer> from a position in the text to the unit that starts there
---@param ends table<integer, integer> and to the unit that ends there
---@return SyntaxNode
local function to_tree(events, starts, ends)
  local open, index = { { rule = "Block" } }, 1
  while events[index] do
    if type(events[index]) == "string" then
      local node = { rule = events[index], first = starts[events[index + 1]] }
      table.insert(open[#open], node)
      open[#open + 1], index = node, index + 2
    else
      table.remove(open).last, index = ends[events[index]], index + 1
    end
  end
  return open[1]
end

---@param text string words between single blanks
---@return string epilogue that closes what the text leaves open
local function closers_of(text)
  local open = {}
  for word in text:gmatch("%S+") do
    if IS_CLOSER[word] then
      open[#open] = nil
    else
      open[#open + 1] = CLOSERS[word]
    end
  end
  local reversed = {}
  for index = #open, 1, -1 do
    reversed[#reversed + 1] = open[index]
  end
  return table.concat(reversed, " ")
end

---Literals and names are all alike to the grammar, and so LuaJIT's are accepted too.
---@param units table[]
---@param index integer
---@return string
local function word_of(units, index)
  local token, before, after = units[index], units[index - 1] or {}, units[index + 1] or {}
  local is_attribute = before[1] == "<" and (token[2] == "const" or token[2] == "close")
  local is_goto = token[2] == "goto" and after[1] == "iden" and before[1] ~= "."
  return not (is_attribute or is_goto) and STAND_INS[token[1]] or token[2]
end

---@param words string[]
---@param prologue string
---@param filler string
---@return SyntaxNode? tree
---@return boolean? is_chunk
local function parse_within(words, prologue, filler)
  local text = prologue .. table.concat(words, " ") .. " " .. filler
  local epilogue = closers_of(text)
  local events = events_of:match(text .. epilogue)
  if not events then
    return nil
  end
  local starts, ends, position = {}, {}, #prologue + 1
  for index, word in ipairs(words) do
    starts[position], ends[position + #word] = index, index
    position = position + #word + 1
  end
  return to_tree(events, starts, ends), prologue .. filler .. epilogue == ""
end

---@param units table[]
---@param holes table<table, true>
---@return SyntaxTree?
local function parse_units(units, holes)
  local words = {}
  for index, token in ipairs(units) do
    words[index] = holes[token] and "hole" or word_of(units, index)
  end
  for _, filler in ipairs(FILLERS) do
    for _, prologue in ipairs(PROLOGUES) do
      local tree, is_chunk = parse_within(words, prologue, filler)
      if tree then
        tree.units, tree.holes, tree.is_chunk = units, holes, is_chunk
        return tree
      end
    end
  end
end

---@param solid table[] tokens
---@return table[] units
---@return table<table, true> holes
local function make_holes(solid)
  local units, holes = {}, {}
  for index, token in ipairs(solid) do
    if not token.user or token.user ~= (solid[index - 1] or {}).user then
      local is_long = token.user and token.user == (solid[index + 1] or {}).user
      units[#units + 1] = token
      holes[token] = (is_long or token[1] == "iden" and (token.user or code.is_macro(token))) or nil
    end
  end
  return units, holes
end

---@param tokens table[] in which the tokens of one argument have the same `user` field
---@return SyntaxTree? tree nil if they are no part of a Lua program
local function parse(tokens)
  local solid = tokens:strip_spaces()
  return parse_units(solid, {}) or parse_units(make_holes(solid))
end

return { parse = parse }

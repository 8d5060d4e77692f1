-- What the Lua grammar knows about the match in progress.
--
-- A macro builds its patterns long before it is applied, so the grammar cannot take arguments.
-- It consults the current attempt instead, through match-time captures that run only on a bitwise
-- operator, a statement that starts with `(`, or a syntax error.

local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local P = lpeg.P

-- Lua accepts 200 levels of nesting and each takes many entries, while LPeg's default is 400.
lpeg.setmaxstack(1000000)

---How the bitwise operators are read: `"off"` not at all, `"macro"` except for the bar in
---`| names <-`, and `"lua"` always.
---@alias leg.Operators "off"|"macro"|"lua"

---@class leg.Attempt
---@field operators leg.Operators
---@field furthest integer the furthest position reached, as far as is known
---@field expected? string what the grammar wanted there
---@field met_operator? boolean whether one was refused because they are off
---@field bad_subject? string
---@field bad_parenthesis? integer where in `bad_subject` a call's arguments last failed to parse

---@type leg.Attempt
local current = { operators = "lua", furthest = 1 }

---Matches a whole text.
---@param pattern Pattern
---@param text string
---@param operators leg.Operators
---@return leg.Attempt attempt
---@return table results those of `lpeg.match`, packed
local function match(pattern, text, operators)
  local outer, attempt = current, { operators = operators, furthest = 1 }
  current = attempt
  local results = table.pack(pcall(lpeg.match, pattern, text))
  current = outer
  if not results[1] then
    error(results[2], 0)
  end
  return attempt, table.pack(table.unpack(results, 2, results.n))
end

---@param position integer
---@param expected? string
local function note(position, expected)
  if position > current.furthest then
    current.furthest, current.expected = position, expected
  end
end

-- Matches the empty string, and notes that the match came this far.
local reached = P(function(_, position)
  note(position)
  return true
end)

-- Ends a pattern for `match`. The functions of its captures run after this, and whatever they
-- parse is ordinary Lua.
local finish = P(function(subject, position)
  note(position)
  if position > #subject then
    current.operators = "lua"
    return true
  end
end)

---@param pattern Pattern
---@param description string
---@return Pattern pattern the same, which notes `description` where it fails
local function expect(pattern, description)
  local failure = P(function(_, position)
    note(position, description)
  end)
  return pattern + failure * false
end

local blanks, name = scanner.IGNORED, scanner.IDENTIFIER
local names_and_arrow = lpeg.B("|")
  * blanks
  * name
  * (blanks * "," * blanks * name) ^ 0
  * blanks
  * "<-"

-- Follows a bitwise operator, and fails if the macro may mean it as punctuation.
local operator_is_on = P(function(subject, position)
  if current.operators == "off" then
    current.met_operator = true
    return false
  end
  return current.operators == "lua" or not names_and_arrow:match(subject, position)
end)

-- In `x = f(BAD)` the expression ends after `f`, and `(BAD)` would be parsed again as the start of
-- a statement, doubling the time at each level of nesting. This pair rules that out.
local note_bad_parenthesis = P(function(subject, position)
  current.bad_subject, current.bad_parenthesis = subject, position
end) * false

local not_bad_parenthesis = P(function(subject, position)
  local is_bad = position == current.bad_parenthesis and subject == current.bad_subject
  current.bad_subject = nil
  return not is_bad
end)

return {
  expect = expect,
  finish = finish,
  match = match,
  not_bad_parenthesis = not_bad_parenthesis,
  note_bad_parenthesis = note_bad_parenthesis,
  operator_is_on = operator_is_on,
  reached = reached,
}

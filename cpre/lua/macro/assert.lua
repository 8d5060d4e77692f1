-- `assert_ A == B` and its kin: one-line checks that become calls of macro.lib.test.
local macro = require("macro")
local phrase = require("macro.phrase")

local MAX_DECIMALS = 99 -- the most that string.format takes
local CHECKS = {
  ["=="] = "assert_eq",
  ["<"] = "assert_lt",
  [">"] = "assert_gt",
  matches = "assert_match",
  throws = "assert_match",
}

---The index of the first unnested operator. `matches` is a plain name at the start or after a dot.
---@param tokens table
---@return integer?
local function find_operator(tokens)
  local count, previous = phrase.depth_counter(), "."
  for i, token in ipairs(tokens) do
    if count(token) == 0 and CHECKS[token[2]] and previous ~= "." and previous ~= ":" then
      return i
    elseif not phrase.is_blank(token) then
      previous = token[1]
    end
  end
end

---@param tokens table
---@param first integer
---@param last integer
---@return table part without the blanks and semicolons round it
local function trimmed(tokens, first, last)
  while first <= last and phrase.is_blank(tokens[first]) do
    first = first + 1
  end
  while first <= last and (phrase.is_blank(tokens[last]) or tokens[last][1] == ";") do
    last = last - 1
  end
  return macro.Putter(table.move(tokens, first, last, 1, {}))
end

---@param tokens table
---@return boolean
local function is_wholly_bracketed(tokens)
  local count = phrase.depth_counter()
  for i, token in ipairs(tokens) do
    if count(token) == 0 then
      return i == #tokens and tokens[1][1] == "("
    end
  end
  return false
end

---@param tokens table
---@return integer? decimals how many the numeral has, if `tokens` is one with a decimal point
local function decimals_of(tokens)
  local text = tostring(tokens)
  local fraction, exponent = text:match("^%-?%d*%.(%d*)[eE]?([-+]?%d*)$")
  if fraction and tonumber(text) then
    return math.max(0, math.min(#fraction - (tonumber(exponent) or 0), MAX_DECIMALS))
  end
end

---@param put table
---@param left table
---@param operator string
---@param right table
---@return table put
local function write_check(put, left, operator, right)
  local decimals = operator == "==" and decimals_of(right)
  if decimals then
    return phrase.write(put, "T_.assert_rounded((", left, "), ", right, ", " .. decimals .. ");")
  end
  phrase.write(put, "T_." .. CHECKS[operator] .. "(")
  if operator == "==" and is_wholly_bracketed(right) then
    return phrase.write(put, "T_.tuple(", left, "), T_.tuple", right, ");")
  elseif operator == "throws" then
    local varargs = phrase.varargs(left)
    phrase.write(put, "tostring(T_.pcall_no(function(", varargs, ") return ", left, " end")
    return phrase.write(put, varargs == "" and "" or ", ...", ")), (", right, "));")
  end
  return phrase.write(put, "(", left, "), (", right, "));")
end

---@param get table any Getter
---@param put table
---@return table put
local function assertion(get, put)
  local line, line_end = get:line()
  local at = find_operator(line)
  if not at then
    macro.fail(nil, "assert_ needs two values with ==, <, >, matches or throws between them")
  end
  local left, right = trimmed(line, 1, at - 1), trimmed(line, at + 1, #line)
  if #right == 0 then
    macro.fail(line[at], ("a value is missing after '%s'"):format(line[at][2]))
  end
  return write_check(put, left, line[at][2], right):tokens({ line_end })
end

---The result of `require_ "assert"`.
---@return string
local function load_checks()
  return 'T_ = require("macro.lib.test");'
end

macro.define("assert_", assertion)

return load_checks

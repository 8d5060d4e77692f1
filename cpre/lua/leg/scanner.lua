-- The tokens of Lua 5.4 as LPeg patterns. None of them captures or skips blanks.

local lpeg = require("lpeg")
local P, R, S = lpeg.P, lpeg.R, lpeg.S

local digit = R("09")
local hex_digit = R("09", "af", "AF")
local letter = R("az", "AZ") + "_"
local word_end = -(letter + digit)
local newline = P("\r\n") + "\n\r" + S("\r\n")
local rest_of_line = (1 - S("\r\n")) ^ 0
local space = S(" \t\n\r\v\f")

local keywords, keyword = {}, P(false)
for word in
  ([[and break do else elseif end false for function goto if in local nil not or repeat
  return then true until while]]):gmatch("%a+")
do
  keywords[word] = word * word_end
  keyword = keyword + keywords[word]
end

local long_opener = "[" * P("=") ^ 0 * "["

-- What may not follow a symbol, since the two would be a longer token.
local NOT_BEFORE = {
  ["-"] = "-",
  ["/"] = "/",
  ["~"] = "=",
  ["="] = "=",
  ["<"] = S("<="),
  [">"] = S(">="),
  [":"] = ":",
  ["."] = "." + digit,
  [".."] = ".",
  ["["] = S("[="),
}

local symbols, symbol = {}, P(false)
for text in
  ("+ - * / // % ^ # & ~ | << >> == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ..."):gmatch("%S+")
do
  symbols[text] = P(text) * -P(NOT_BEFORE[text] or false)
  symbol = symbol + symbols[text]
end

---@param digits Pattern
---@param exponent string the letters that start one
---@return Pattern
local function numeral(digits, exponent)
  local mantissa = digits ^ 1 * ("." * digits ^ 0) ^ -1 + "." * digits ^ 1
  return mantissa * (S(exponent) * S("+-") ^ -1 * digit ^ 1) ^ -1
end

local number = ("0" * S("xX") * numeral(hex_digit, "pP") + numeral(digit, "eE"))
  * word_end
  * -P(".")

local long_string = lpeg.Cmt(lpeg.C(long_opener), function(subject, position, opener)
  local _, last = subject:find((opener:gsub("%[", "]")), position, true)
  return last and last + 1
end)

local byte_value = "25" * R("05")
  + "2" * R("04") * digit
  + R("01") * digit * digit
  + digit * digit ^ -1 * -digit
local code_point = #hex_digit * P("0") ^ 0 * (R("17") * hex_digit ^ -7 * "}" + hex_digit ^ -7 * "}")
local escape = "\\"
  * (
    S("abfnrtv\\\"'")
    + newline
    + "z" * space ^ 0
    + "x" * hex_digit * hex_digit
    + "u{" * code_point
    + byte_value
  )

---@param quote string
---@return Pattern
local function quoted(quote)
  return quote * (escape + (1 - S("\\\r\n" .. quote))) ^ 0 * quote
end

local string_literal = quoted('"') + quoted("'") + long_string
local comment = "--" * (long_string + -long_opener * rest_of_line)
local identifier = letter * (letter + digit) ^ 0 - keyword
local token = identifier + keyword + number + string_literal + symbol

local line_ends = lpeg.Ct((rest_of_line * newline * lpeg.Cc(true)) ^ 0)

---@param text string
---@return integer count of line ends, in any of the spellings that Lua accepts
local function count_lines(text)
  return #line_ends:match(text)
end

---@param text string
---@param position integer
---@return string phrase that shows the place in a message
local function near(text, position)
  local shown = text:match("^%s*([^\r\n]*)", position):sub(1, 24):gsub("%s+$", "")
  return shown == "" and "at the end" or ("near '%s'"):format(shown)
end

return {
  ANY = token + comment + space,
  BANG = "#!" * rest_of_line * newline ^ -1,
  BOF = -lpeg.B(1),
  COMMENT = comment,
  EOF = P(-1),
  IDENTIFIER = identifier,
  IGNORED = (space ^ 1 + comment) ^ 0,
  KEYWORD = keyword,
  LONG_STRING = long_string,
  NEWLINE = newline,
  NUMBER = number,
  SPACE = space,
  STRING = string_literal,
  SYMBOL = symbol,
  TOKEN = token,
  count_lines = count_lines,
  keywords = keywords,
  near = near,
  symbols = symbols,
}

-- The tokens that a macro's pattern may name, for each language. None captures or skips blanks.
-- They are laxer than the language, since the text of a macro need not be code.

local lpeg = require("lpeg")
local scanner = require("leg.scanner")
local P, R, S = lpeg.P, lpeg.R, lpeg.S

local digit = R("09")
local letter = R("az", "AZ", "\127\255") + "_"
local name = letter * (letter + digit) ^ 0
local number_start = #(P(".") ^ -1 * digit)

---@param quote string
---@param escape Pattern
---@return Pattern
local function quoted(quote, escape)
  return quote * (escape + (1 - S("\\\r\n" .. quote))) ^ 0 * quote
end

local c_escape = "\\" * (scanner.NEWLINE + 1)
local lua_escape = "\\z" * scanner.SPACE ^ 0 + c_escape
local short_string = quoted('"', lua_escape) + quoted("'", lua_escape)

local lua = {
  _ = scanner.IGNORED,
  name = name,
  number = number_start * (digit + ".") ^ 1 * (S("eE") * S("+-") ^ -1) ^ -1 * (letter + digit) ^ 0,
  shortstring = short_string,
  longstring = scanner.LONG_STRING,
  string = short_string + scanner.LONG_STRING,
}

local splice = "\\" * scanner.NEWLINE
local c_comment = "//" * (splice + (1 - S("\r\n"))) ^ 0 + "/*" * (1 - P("*/")) ^ 0 * "*/"
local encoding = (P("u8") + S("uUL")) ^ -1
local c_string = encoding * quoted('"', c_escape)

local c = {
  _ = (scanner.SPACE + splice + c_comment) ^ 0,
  name = name,
  number = number_start * (S("eEpP") * S("+-") + P("'") ^ -1 * (letter + digit) + ".") ^ 1,
  char = encoding * quoted("'", c_escape),
  shortstring = c_string,
  longstring = P(false),
  string = c_string,
}

return { c = c, lua = lua }

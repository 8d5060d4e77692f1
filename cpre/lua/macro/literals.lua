-- What the whole package does with single tokens: classify them, check them and get their values.

local core = require("macro.core")

---@param texts string between blanks
---@return table<string, boolean>
local function set_of(texts)
  local set = {}
  for text in texts:gmatch("%S+") do
    set[text] = true
  end
  return set
end

local BLANK = set_of("space comment")

---@param tokens Token[]
---@return TokenList copy without the blanks at its ends
local function trim(tokens)
  local first, last = 1, #tokens
  while first <= last and BLANK[tokens[first][1]] do
    first = first + 1
  end
  while first <= last and BLANK[tokens[last][1]] do
    last = last - 1
  end
  return table.move(tokens, first, last, 1, core.TokenList.new())
end

---Ends the expansion at the token last read; outside an expansion it is a plain error.
---@param message any
local function fail(message)
  if core.is_expanding() then
    core.fail_here(tostring(message))
  end
  error(message, 0)
end

---@param kind string the type wanted
---@param text string? the text wanted, if it matters
---@param found_kind string? nil if there was no token
---@param found_text string?
local function expect(kind, text, found_kind, found_text)
  if found_kind == kind and (text == nil or found_text == text) then
    return
  end
  local wanted = (text or not kind:find("^%a")) and ("'%s'"):format(text or kind) or kind
  local found = found_kind and ("'%s'"):format(found_text) or "nothing more"
  fail(("expected %s, but found %s"):format(wanted == "iden" and "a name (iden)" or wanted, found))
end

---Refuses a wrong argument of a public function, at the line that called that.
---@param value any
---@param wanted string a type of Lua's
---@param what string such as "the name"
---@param level? integer of that line, as for `error` in the function that checks; 2 by default
local function check_argument(value, wanted, what, level)
  if type(value) ~= wanted then
    error(("%s must be a %s, not a %s value"):format(what, wanted, type(value)), (level or 2) + 1)
  end
end

---@param text string|number a numeral of either language
---@return number
local function number_value(text)
  if type(text) == "number" then
    return text
  end
  local digits = text:gsub("'", ""):gsub("[uUlL]+$", "")
  local binary = digits:match("^0[bB]([01]+)$")
  local octal = core.language() == "c" and digits:match("^0[0-7]+$")
  local value = binary and tonumber(binary, 2) or octal and tonumber(octal, 8) or tonumber(digits)
  return value
    or tonumber(digits:match("^(.*)[fF]$"))
    or fail(("'%s' is not a number"):format(text))
end

---@param text string a string literal of either language
---@return string contents between its delimiters, with escapes as written
local function string_contents(text)
  local _, long = text:match("^%[(=*)%[(.*)%]%1%]$")
  local _, raw = text:match('^%w*R"([^(]*)%((.*)%)%1"$')
  return long or raw or text:match("^%w*.(.*).$")
end

return {
  BLANK = BLANK,
  set_of = set_of,
  trim = trim,
  fail = fail,
  expect = expect,
  check_argument = check_argument,
  number_value = number_value,
  string_contents = string_contents,
}

-- What Getter and TokenList both do with a single token: check it, and get its value.

local core = require("macro.core")

local BLANK = { space = true, comment = true }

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
  fail = fail,
  expect = expect,
  number_value = number_value,
  string_contents = string_contents,
}

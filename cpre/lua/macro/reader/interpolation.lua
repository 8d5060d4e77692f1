-- The backquote before a Lua string: `"~a and ^b"` becomes `(tostring((a)) .. " and " ..
-- tostring((^b)))`.

local code = require("macro.code")
local lookahead = require("leg.lookahead")
local lpeg = require("lpeg")
local macro = require("macro")
local scanner = require("leg.scanner")
local P, R, S = lpeg.P, lpeg.R, lpeg.S

-- In prose, a quote after a name is an apostrophe, and a colon or full stop is punctuation, so
-- only some of Lua's suffixes count.
local name, group = scanner.IDENTIFIER, lookahead.group
local suffix = "." * name + ":" * name * #S("({") * group + group
local constant = scanner.keywords["nil"] + scanner.keywords["true"] + scanner.keywords["false"]
local number = scanner.NUMBER * -lpeg.B(".") + R("09") ^ 1 * ("." * R("09") ^ 1) ^ -1
local operand = (name + #P("(") * group) * suffix ^ 0
  + (constant + number + scanner.STRING + "..." + #P("{") * group)

---@param text string
---@param position integer
---@param prefixes string[] longest first
---@return string? prefix the one that stands at `position`
local function prefix_at(text, position, prefixes)
  for _, prefix in ipairs(prefixes) do
    if text:sub(position, position + #prefix - 1) == prefix then
      return prefix
    end
  end
end

---@param text string
---@param position integer after a prefix
---@param prefixes string[]
---@return integer? after its operand
local function skip_operand(text, position, prefixes)
  local inner = prefix_at(text, position, prefixes)
  if inner and inner ~= "~" then
    return skip_operand(text, position + #inner, prefixes)
  end
  return operand:match(text, position)
end

---@param readtable table<string, any>
---@return string[] prefixes longest first
local function list_prefixes(readtable)
  local prefixes = { "~" }
  for prefix in pairs(readtable) do
    prefixes[#prefixes + 1] = prefix
  end
  table.sort(prefixes, function(a, b)
    return #a > #b
  end)
  return prefixes
end

---@param literal table a string token
---@param readtable table<string, any>
---@return string code an expression
local function interpolate(literal, readtable)
  local decode = load("return " .. literal[2], "=", "t", {})
    or macro.fail(literal, "this string has an invalid escape")
  local text, prefixes = decode(), list_prefixes(readtable)
  local pieces, plain, position = {}, {}, 1
  while position <= #text do
    local prefix = prefix_at(text, position, prefixes)
    local first = position + #(prefix or " ")
    if not prefix or prefix_at(text, first, { prefix }) then
      plain[#plain + 1] = prefix or text:sub(position, position)
      position = first + #(prefix or "")
    else
      local message = "the %s in this string has no operand; write %s%s for the character itself"
      local after = skip_operand(text, first, prefixes)
        or macro.fail(literal, message:format(prefix, prefix, prefix))
      pieces[#pieces + 1] = plain[1] and code.string_literal(table.concat(plain))
      local expression = text:sub(prefix == "~" and first or position, after - 1)
      pieces[#pieces + 1], plain, position = "tostring((" .. expression .. "))", {}, after
    end
  end
  pieces[#pieces + 1] = (plain[1] or not pieces[1]) and code.string_literal(table.concat(plain))
    or nil
  return "(" .. table.concat(pieces, " .. ") .. ")"
end

return { interpolate = interpolate }

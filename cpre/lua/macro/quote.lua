-- Compile-time code in the file that uses it: `-{ }`, `+{ }` and `$NAME(...)`.
-- docs/quotes.md is the manual.

local H = require("macro.hygiene")
local code = require("macro.code")
local macro = require("macro")
local parser = require("macro.quote.parser")
local values = require("macro.quote.values")

local PROLOGUE = "local H, dollar, macro, QUOTE_, USER_ = ...; return "

---@type table<string, fun(...): any>
local dollar = {}

---@param value any
---@return table tokens
local function splice_as_user(value)
  return H.user(values.to_splice(value))
end

---@param lua string an expression
---@param quotes Quote[]
---@param chunkname string
---@return boolean succeeded
---@return any value_or_error
local function run(lua, quotes, chunkname)
  local chunk, problem = load(PROLOGUE .. lua, "=" .. chunkname, "t")
  if not chunk then
    return false, problem
  end
  ---@param number integer
  ---@param ... any the values of its splices
  ---@return table tokens
  local function quote(number, ...)
    return values.fill(quotes[number], ...)
  end
  return pcall(chunk, H, dollar, macro, quote, splice_as_user)
end

---@param source string
---@param position integer
---@param count integer
---@return integer position of the first thing on the line that is `count` lines further down
local function lines_later(source, position, count)
  for _ = 1, count do
    position = source:match("\n[ \t]*()", position) or position
  end
  return position
end

---`-{ code }`
---@param get table
---@return Code
local function evaluate(get)
  local source, brace = get:raw()
  local lua, quotes, after = parser.parse(source, brace + 1, function(position, message)
    macro.fail(position > brace and code.token_at(get, position) or nil, message)
  end)
  -- A function may fail long after this, so its lines must be those of the file. Padding other
  -- code in the same way would take time quadratic in the length of the file.
  local file, line = macro.locate(macro.call())
  local first_line = lua:find("function", 1, true) and line or 1
  local chunkname = first_line == line and file or "-{ }"
  local succeeded, value = run(("\n"):rep(first_line - 1) .. lua, quotes, chunkname)
  if succeeded then
    get:skip_to(after)
    return values.in_place(value, get)
  end
  local name, number, message = tostring(value):match("^(.-):(%d+): (.*)")
  local offset = name == chunkname and tonumber(number) - first_line or -1
  local position = offset >= 0 and lines_later(source, brace, offset) or after
  if position >= after then
    error(value, 0)
  end
  macro.fail(
    offset > 0 and code.token_at(get, position) or nil,
    "in compile-time code: " .. message
  )
end

---Unlike `get:list`, this steps over the commas in square brackets and in blocks.
---@param get table after the `(`
---@return table[] arguments
local function read_arguments(get)
  local arguments, current, depth, parentheses = {}, {}, 0, 1
  repeat
    local token = get:token() or macro.fail(nil, "the arguments of this '$' are never closed")
    parentheses = parentheses + (token[1] == "(" and 1 or token[1] == ")" and -1 or 0)
    if parentheses == 0 or depth <= 0 and token[1] == "," then
      arguments[#arguments + 1], current, depth = code.trim(current), {}, 0
    else
      current[#current + 1], depth = token, depth + code.depth_change(token)
    end
  until parentheses == 0
  return (arguments[2] or arguments[1][1]) and arguments or {}
end

local hidden_minus, hidden_dollar = macro.get("-"), macro.get("$")

macro.set_macro("-", function(get, put)
  if get:peek(1, true) == "{" then
    return evaluate(get)
  end
  return code.fall_back(hidden_minus, get, put)
end)

macro.set_macro("$", function(get, put)
  local _, name, following = get:peek2()
  if hidden_dollar and not dollar[name] then
    return code.fall_back(hidden_dollar, get, put)
  elseif following ~= "(" then
    macro.fail(nil, "write a call of a function in 'dollar' as $NAME(arguments)")
  elseif not dollar[name] then
    macro.fail(nil, ("there is no dollar.%s; define it in a -{ block: ... } above"):format(name))
  end
  get:next()
  get:next()
  return values.in_place(dollar[name](table.unpack(read_arguments(get))), get)
end)

return { H = H, dollar = dollar }

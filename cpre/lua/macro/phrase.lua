-- Reading and writing short stretches of Lua, for the bundled libraries.
--
-- `get:list` nests only round and curly brackets. A library that looks for the end of an
-- expression must also step over `t[a | b]` and over the `if` inside a function.
local macro = require("macro")
local lexer = require("macro.lexer")

local OPENERS = { ["("] = true, ["["] = true, ["{"] = true, ["function"] = true }
local CLOSERS = { [")"] = true, ["]"] = true, ["}"] = true, ["end"] = true }
-- These also end a clause, so they open a block only where a statement can stand.
local STATEMENT_OPENERS = { ["if"] = true, ["do"] = true }
local BEFORE_A_NAME = { ["."] = true, [":"] = true, ["local"] = true, ["function"] = true }
local AFTER_A_NAME = { ["="] = true, [","] = true, ["."] = true, [":"] = true, [")"] = true }

---@param token table
---@return boolean
local function is_blank(token)
  return token[1] == "space" or token[1] == "comment"
end

---Makes a function that is shown each token in turn and says how many constructs are open after it.
---@return fun(token: table): integer
local function depth_counter()
  local open = {}
  ---@param token table
  ---@return integer
  return function(token)
    local text, inner = token[2], open[#open]
    if OPENERS[text] then
      open[#open + 1] = text
    elseif STATEMENT_OPENERS[text] and (inner == "function" or STATEMENT_OPENERS[inner]) then
      open[#open + 1] = text
    elseif CLOSERS[text] then
      open[#open] = nil
    end
    return #open
  end
end

---Reads up to the first unnested token whose text is in `stops`, and consumes that too.
---@param get table any Getter
---@param stops table<string, any>
---@param complaint string the error if the input or the enclosing construct ends first
---@return table tokens
---@return table stop
local function read(get, stops, complaint)
  local tokens, count, depth = macro.Putter(), depth_counter(), 0
  local token = get:token()
  while token and not (depth == 0 and (stops[token[2]] or CLOSERS[token[2]])) do
    tokens[#tokens + 1] = token
    depth = count(token)
    token = get:token()
  end
  if not (token and stops[token[2]]) then
    macro.fail(token, complaint)
  end
  return tokens, token
end

---Like `read`, where something must stand before the stop.
---@param get table any Getter
---@param stops table<string, any>
---@param complaint string
---@return table tokens
---@return table stop
local function read_expression(get, stops, complaint)
  local tokens, stop = read(get, stops, complaint)
  if #tokens:strip_spaces() == 0 then
    macro.fail(stop, ("an expression is missing before '%s'"):format(stop[2]))
  end
  return tokens, stop
end

---Appends texts, which are lexed, and token lists to `put`.
---@param put table
---@param ... string|table
---@return table put
local function write(put, ...)
  for _, piece in ipairs({ ... }) do
    put:tokens(type(piece) == "string" and lexer.scan_lua_tokenlist(piece) or piece)
  end
  return put
end

---What a function wrapped round `tokens` must take and be given, so that they can use `...`.
---@param tokens table
---@return string parameters "..." or ""
local function varargs(tokens)
  local count, depth = depth_counter(), 0
  local function_depth -- set while inside a function or a lambda, whose `...` is its own
  for _, token in ipairs(tokens) do
    local text = token[2]
    if not function_depth and text == "..." then
      return "..."
    elseif not function_depth and (text == "function" or text == "\\") then
      function_depth = depth
    end
    depth = count(token)
    if depth == function_depth and CLOSERS[text] then
      function_depth = nil
    end
  end
  return ""
end

---Whether the running macro's name is plainly a variable or a field, as in `t.try` or `with = 1`.
---@param get table the input's Getter
---@param may_follow string? a token that the macro's own syntax can start with
---@return boolean
local function is_plain_name(get, may_follow)
  local _, before = macro.output_token(-1)
  local after = get:peek(1)
  return BEFORE_A_NAME[before] or (after ~= may_follow and AFTER_A_NAME[after]) or false
end

return {
  depth_counter = depth_counter,
  is_blank = is_blank,
  is_plain_name = is_plain_name,
  read = read,
  read_expression = read_expression,
  varargs = varargs,
  write = write,
}

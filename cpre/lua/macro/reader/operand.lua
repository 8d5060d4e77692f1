-- Reads the operand of a prefix from the input. It may hold macros, so no grammar is applied:
-- brackets are only balanced.

local macro = require("macro")

local CLOSERS = { ["("] = ")", ["["] = "]", ["{"] = "}" }
local ATOMS = { iden = true, number = true, string = true, char = true, ["..."] = true }
local LUA_CONSTANTS = { ["nil"] = true, ["true"] = true, ["false"] = true }

-- How each suffix goes on after its first token.
local SUFFIXES = {
  lua = {
    ["."] = "name",
    [":"] = "name",
    string = "nothing",
    ["("] = "group",
    ["["] = "group",
    ["{"] = "group",
  },
  c = {
    ["."] = "name",
    ["->"] = "name",
    ["++"] = "nothing",
    ["--"] = "nothing",
    string = "nothing",
    ["("] = "group",
    ["["] = "group",
  },
}

---Moves the next token that is not blank to `tokens`, with the blanks before it.
---@param get table
---@param tokens table
---@return table? token
local function take(get, tokens)
  tokens:tokens(tokens[1] and get:matching() or {})
  tokens[#tokens + 1] = get:next_token()
  return tokens[#tokens]
end

---@param get table
---@param tokens table
local function take_group(get, tokens)
  local opener, depth = take(get, tokens), 1
  while depth > 0 do
    local token = get:token() or macro.fail(opener, ("this '%s' is never closed"):format(opener[1]))
    tokens[#tokens + 1] = token
    depth = depth + (token[1] == opener[1] and 1 or token[1] == CLOSERS[opener[1]] and -1 or 0)
  end
end

---@param get table
---@param tokens table
---@param is_literal boolean a call cannot follow one, so a `(` would start the next statement
local function take_suffixes(get, tokens, is_literal)
  while true do
    local kind, _, following = get:peek2()
    local rest = SUFFIXES[macro.language()][kind or get:peek(1)]
    if not rest or rest == "name" and following ~= "iden" or is_literal and kind == "(" then
      return
    elseif rest == "group" then
      take_group(get, tokens)
    else
      for _ = 1, rest == "name" and 2 or 1 do
        take(get, tokens)
      end
    end
    is_literal = false
  end
end

---@param get table
---@param prefix string the one that wants the operand
---@param readtable table<string, any>
---@return table tokens
local function read(get, prefix, readtable)
  local tokens, kind, text = macro.Putter(), get:peek(1)
  while kind and kind == text and readtable[text] do
    prefix = take(get, tokens)[2]
    kind, text = get:peek(1)
  end
  if kind == "(" or kind == "{" then
    take_group(get, tokens)
  elseif ATOMS[kind] or LUA_CONSTANTS[text] then
    take(get, tokens)
  else
    local found = kind and ("'%s'"):format(text) or "the end of the file"
    local message = "the prefix %s needs a name, a literal or something in brackets, not %s"
    macro.fail(nil, message:format(prefix, found))
  end
  take_suffixes(get, tokens, kind ~= "iden" and kind ~= "(")
  return tokens
end

return { read = read }

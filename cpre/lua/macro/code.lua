-- Code as a value: what hygiene, quotes and reader macros all do to token lists.

local literals = require("macro.literals")
local macro = require("macro")
local is_blank = require("macro.phrase").is_blank

---@alias Code string|number|table text, a token list, or a list of those

local LEXERS = {
  lua = require("macro.lexer").scan_lua,
  c = require("macro.clexer").scan_c,
}
local BRACKET_CHANGE = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }
local BLOCK_CHANGE =
  { ["do"] = 1, ["if"] = 1, ["function"] = 1, ["repeat"] = 1, ["end"] = -1, ["until"] = -1 }

---@param text string
---@param position? integer
---@param language? "lua"|"c" by default, that of the file
---@return fun(): string?, string? tokens an iterator of types and texts
local function scan(text, position, language)
  return LEXERS[language or macro.language()](text, position)
end

---@param value table
---@return boolean
local function is_token(value)
  return type(value[1]) == "string" and getmetatable(value) == nil and type(value[2]) ~= "table"
end

---@param tokens table
---@param code any
---@param is_item? boolean
local function append(tokens, code, is_item)
  if type(code) == "string" or type(code) == "number" then
    for kind, text in scan(tostring(code)) do
      tokens[#tokens + 1] = { kind, text }
    end
  elseif type(code) ~= "table" then
    macro.fail(nil, ("code is expected, not a %s value"):format(type(code)))
  elseif is_item and is_token(code) then
    tokens[#tokens + 1] = code
  else
    for _, item in ipairs(code) do
      append(tokens, item, true)
    end
  end
end

---@param code Code
---@return table tokens a new TokenList, which may share its tokens with `code`
local function to_tokens(code)
  local tokens = macro.Putter()
  append(tokens, code)
  return tokens
end

---@param token table
---@param text? string another text for it
---@return table copy
local function copy(token, text)
  if token[1] == "marker" then
    return token -- a placeholder is known by its identity
  end
  local result = {}
  for key, value in pairs(token) do
    result[key] = value
  end
  result[2] = text or token[2]
  return result
end

---@param tokens table
---@return table tokens a new TokenList without the blanks at either end
local function trim(tokens)
  local trimmed = literals.trim(tokens)
  return trimmed[1] and trimmed[#trimmed][1] == "prepro" and trimmed:space("\n") or trimmed
end

---@param token table
---@return boolean is_macro whether it would be expanded
local function is_macro(token)
  local may_be = token[1] == "iden" or token[1] == token[2]
  return may_be and not token.final and macro.get(token[2]) ~= nil
end

---@param token table
---@return integer change 1 if it opens a bracket or a Lua block, -1 if it closes one, or else 0
local function depth_change(token)
  local is_lua_keyword = token[1] == "keyword" and macro.language() == "lua"
  return is_lua_keyword and BLOCK_CHANGE[token[2]] or BRACKET_CHANGE[token[1]] or 0
end

---Does what a token meant before a macro was put over it.
---@param hidden? table the earlier definition, from `macro.get`
---@param get table
---@param put table
---@return any result
---@return boolean? passes_through
local function fall_back(hidden, get, put)
  if not hidden then
    return nil, true
  elseif hidden.parms then
    get:expecting("(")
    return hidden(table.unpack(macro.assert(get:list())))
  elseif type(hidden.subst) == "function" then
    return hidden.subst(get, put)
  end
  return hidden()
end

---Consumes the text being read up to `position`, in order to have a token to blame there.
---@param get table
---@param position integer in the text that `get:raw` gives
---@return table? token nil if what stands there is no token of the language
local function token_at(get, position)
  get:skip_to(position)
  local is_read, token = pcall(get.token, get)
  return is_read and token or nil
end

return {
  copy = copy,
  depth_change = depth_change,
  fall_back = fall_back,
  is_blank = is_blank,
  is_macro = is_macro,
  scan = scan,
  string_literal = require("macro.stringify").quote,
  to_tokens = to_tokens,
  token_at = token_at,
  trim = trim,
}

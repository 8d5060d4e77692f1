-- `qw(red green, blue)` is { "red", "green", "blue" }.
-- Shows: a result built by hand, as a plain array of {type, text} tokens.
local macro = require("macro")

---@param get table
---@return table tokens
local function quote_words(get)
  get:expecting("(")
  local tokens = { { "{", "{" } }
  for word in tostring(get:upto(")")):gmatch("[^%s,]+") do
    tokens[#tokens + 1] = { "string", ("%q"):format(word) }
    tokens[#tokens + 1] = { ",", "," }
  end
  tokens[#tokens + 1] = { "}", "}" }
  return tokens
end

macro.define("qw", quote_words)

-- _STR_(x): a string literal of x as it is written.

local core = require("macro.core")
local trim = require("macro.literals").trim

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }

---@param text string
---@return string literal in the current language
local function quote(text)
  local is_c = core.language() == "c"
  text = text:gsub('[%c"\\]', function(byte)
    return ESCAPES[byte] or (is_c and "\\%03o" or "\\%03d"):format(byte:byte())
  end)
  if is_c then
    text = text:gsub("%?%?+", function(marks) -- they could start a trigraph
      return ("\\?"):rep(#marks)
    end)
  end
  return '"' .. text .. '"'
end

---@param tokens TokenList
---@return boolean
local function is_constant(tokens)
  local definition = #tokens == 1 and tokens[1][1] == "iden" and core.get_definition(tokens[1][2])
  return definition and not definition.parms and type(definition.subst) ~= "function"
end

---@param get Getter
---@return Token[]
local function expand(get)
  get:expecting("(")
  local tokens = trim(get:upto(")"))
  if is_constant(tokens) then
    tokens = trim(core.expand(tokens, true))
  end
  return { { "string", quote(tostring(tokens)) } }
end

return { expand = expand, quote = quote }

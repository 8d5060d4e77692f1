-- Whether an operand may start after what has been output: `^` is a prefix in `f(^x)`, and a
-- power in `f(y ^ x)`.

local macro = require("macro")
local output = require("macro.c.output")
local words = require("macro.c.words")

local OPERAND_ENDS = { iden = true, number = true, string = true, char = true, ["]"] = true }
local LUA_VALUES =
  { ["nil"] = true, ["true"] = true, ["false"] = true, ["..."] = true, ["}"] = true }
local C_BEFORE_AN_OPERAND =
  { ["return"] = true, ["else"] = true, ["do"] = true, case = true, sizeof = true }
local C_HEADS = { ["if"] = true, ["for"] = true, ["while"] = true, switch = true }

---@param opener integer the index of a `(`
---@return boolean
local function opens_lua_parameters(opener)
  local kind, text, index = output.before(opener)
  while kind == "iden" do
    kind, text, index = output.before(index)
    if kind ~= "." and kind ~= ":" then
      break
    end
    kind, text, index = output.before(index)
  end
  return text == "function"
end

---@param opener integer the index of a `(`
---@return boolean
local function opens_c_head_or_cast(opener)
  local kind, text = output.before(opener)
  local _, first = macro.output_token(opener + 1)
  first = first:find("^%s") and select(2, macro.output_token(opener + 2)) or first
  local holds_type = words.kinds[first] and words.kinds[first] ~= "statement" or first:find("_t$")
  return C_HEADS[text] or holds_type and kind ~= "iden" and text ~= "sizeof" or false
end

---@param kind? string
---@param text? string
---@param index? integer
---@return boolean
local function ends_operand(kind, text, index)
  local in_lua = macro.language() == "lua"
  if kind == ")" then
    return not (in_lua and opens_lua_parameters or opens_c_head_or_cast)(output.opener(index))
  elseif kind == "++" or kind == "--" then
    return ends_operand(output.before(index))
  elseif in_lua then
    return OPERAND_ENDS[kind] or LUA_VALUES[text] or false
  end
  -- After a type's keyword, `*` and `&` belong to a declarator.
  return OPERAND_ENDS[kind] or kind == "keyword" and not C_BEFORE_AN_OPERAND[text]
end

---@param prefix string
---@return boolean is_infix whether the language lets it follow an operand
local function is_infix(prefix)
  local pattern = macro.language() == "lua" and "^[-+*/%%^&|~<>=.:]+$" or "^[-+*/%%^&|<>=.:?]+$"
  return prefix:find(pattern) ~= nil or prefix == "!="
end

---@param prefix string
---@return boolean acts whether it is a prefix here, and not a binary operator
local function is_prefix_here(prefix)
  return not (is_infix(prefix) and ends_operand(output.before(output.here())))
end

return { is_prefix_here = is_prefix_here }

-- Whether an operand may start after what has been output: `^` is a prefix in `f(^x)`, and a
-- power in `f(y ^ x)`.

local macro = require("macro")
local words = require("macro.c.words")

local OPERAND_ENDS = { iden = true, number = true, string = true, char = true, ["]"] = true }
local LUA_VALUES =
  { ["nil"] = true, ["true"] = true, ["false"] = true, ["..."] = true, ["}"] = true }
local C_BEFORE_AN_OPERAND =
  { ["return"] = true, ["else"] = true, ["do"] = true, case = true, sizeof = true }
local C_HEADS = { ["if"] = true, ["for"] = true, ["while"] = true, switch = true }

---@param index integer of an output token
---@param step? -1|1
---@return string? kind of the nearest token on that side that is not blank
---@return string? text
---@return integer? index
local function beside(index, step)
  local kind, text
  repeat
    index = index + (step or -1)
    if index < 1 then
      return nil
    end
    kind, text = macro.output_token(index)
  until kind ~= "space" and kind ~= "comment"
  return kind, text, index
end

---@param index integer of a `)`
---@return integer index of its `(`
local function opener_of(index)
  local depth = 1
  while depth > 0 and index > 1 do
    index = index - 1
    local kind = macro.output_token(index)
    depth = depth + (kind == ")" and 1 or kind == "(" and -1 or 0)
  end
  return index
end

---@param opener integer the index of a `(`
---@return boolean
local function opens_lua_parameters(opener)
  local kind, text, index = beside(opener)
  while kind == "iden" do
    kind, text, index = beside(index)
    if kind ~= "." and kind ~= ":" then
      break
    end
    kind, text, index = beside(index)
  end
  return text == "function"
end

---@param opener integer the index of a `(`
---@return boolean
local function opens_c_head_or_cast(opener)
  local kind, text = beside(opener)
  local _, first = beside(opener, 1)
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
    return not (in_lua and opens_lua_parameters or opens_c_head_or_cast)(opener_of(index))
  elseif kind == "++" or kind == "--" then
    return ends_operand(beside(index))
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
  return not (is_infix(prefix) and ends_operand(macro.output_token(-1)))
end

return { is_prefix_here = is_prefix_here }

-- Reads the arithmetic of a size, as in `out void pixels[width * height * 4]`, into a tree. A back
-- end can then compute it without overflow. Whatever is not such arithmetic stays one operand.

local tokens = require("lc.syntax.tokens")

-- From the loosest binding to the tightest.
local LEVELS = {
  { ["<<"] = true, [">>"] = true },
  { ["+"] = true, ["-"] = true },
  { ["*"] = true, ["/"] = true, ["%"] = true },
}
local LOOSER = {}
for operator in ("? , = < > <= >= == != & ^ | && ||"):gmatch("%S+") do
  LOOSER[operator] = true
end
local OPERAND_ENDS = { iden = true, number = true, char = true, string = true, ["["] = true }

---@param list lc.Token[]
---@param index integer of a `(`
---@return boolean whether it holds a type. One name alone counts if it ends in `_t`.
local function is_cast(list, index)
  local first, last = list[index + 1], list[index + list[index].closer - 1]
  if tokens.text_at(list, index - 1) == "sizeof" or first.text == "sizeof" then
    return false
  end
  local is_call = list[index - 1] and list[index - 1].kind == "iden"
  local is_type = first.kind == "keyword" or first.text == "unsigned" or last.text == "*"
  return not is_call and (is_type or first == last and first.text:find("_t$") ~= nil)
end

---@param list lc.Token[]
---@return integer[]? indices of the binary operators outside brackets; nil if one is too loose
local function binary_operators(list)
  local found, index, is_after_operand = {}, 1, false
  while list[index] do
    local token = list[index]
    if is_after_operand and LOOSER[token.text] then
      return nil
    elseif is_after_operand then
      found[#found + 1] = index
    end
    if token.kind == "(" then
      is_after_operand = not is_cast(list, index)
    else
      is_after_operand = OPERAND_ENDS[token.kind] and token.text ~= "sizeof" or false
    end
    index = tokens.after(list, index)
  end
  return found
end

---@param list lc.Token[] at least one
---@return lc.Expression
local function read(list)
  if list[1].kind == "(" and list[1].closer == #list - 1 and #list > 2 then
    local inner = read(tokens.slice(list, 2, #list - 1))
    return inner.operator and inner or tokens.expression(list)
  end
  local size, operators = tokens.expression(list), binary_operators(list) or {}
  for _, level in ipairs(LEVELS) do
    for position = #operators, 1, -1 do
      local index = operators[position]
      if level[list[index].text] and index < #list then
        size.operator = list[index].text
        size.left = read(tokens.slice(list, 1, index - 1))
        size.right = read(tokens.slice(list, index + 1))
        return size
      end
    end
  end
  return size
end

return { read = read }

-- Reads the arithmetic of a size, as in `out void pixels[width * height * 4]`, into a tree. A back
-- end can then compute it without overflow. Whatever is not such arithmetic stays one operand, and
-- lists the arithmetic inside it, such as that of a call's arguments.

local tokens = require("lc.syntax.tokens")

-- From the loosest binding to the tightest.
local LEVELS = {
  { ["|"] = true },
  { ["^"] = true },
  { ["&"] = true },
  { ["<<"] = true, [">>"] = true },
  { ["+"] = true, ["-"] = true },
  { ["*"] = true, ["/"] = true, ["%"] = true },
}
local LOOSER = {}
for operator in ("? : , = < > <= >= == != && ||"):gmatch("%S+") do
  LOOSER[operator] = true
end
local MAY_BE_UNARY = { ["*"] = true, ["-"] = true, ["+"] = true, ["&"] = true }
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

---`(name) * x` is a product, unless the name is that of a type.
---@param list lc.Token[]
---@param index integer of an operator
---@return string? name
local function doubtful_cast(list, index)
  local opener, name, before = list[index - 3], list[index - 2], list[index - 4]
  local is_alone = opener and opener.closer == 2 and opener.kind == "(" and name.kind == "iden"
  local is_call = before and (before.kind == "iden" or before.text == "sizeof")
  return is_alone and not is_call and MAY_BE_UNARY[list[index].text] and name.text or nil
end

local read

---@param list lc.Token[]
---@param size lc.Expression
---@return boolean whether it is `test ? left : right`, and has been read so
local function read_choice(list, size)
  local question = tokens.find(list, "?", 2)
  local colon = question and tokens.find(list, ":", question + 2)
  if not (question and colon and list[colon + 1]) then
    return false
  end
  local second = tokens.find(list, "?", question + 1)
  if second and second < colon then
    return false
  end
  size.operator, size.test = "?", tokens.expression(tokens.slice(list, 1, question - 1))
  size.left = read(tokens.slice(list, question + 1, colon - 1))
  size.right = read(tokens.slice(list, colon + 1))
  return true
end

---@param list lc.Token[]
---@return lc.Expression[] expressions those that stand in its parentheses
local function read_inner(list)
  local inner, index = {}, 1
  while list[index] do
    if list[index].kind == "(" and tokens.text_at(list, index - 1) ~= "sizeof" then
      for _, item in ipairs((tokens.arguments(list, index))) do
        inner[#inner + 1] = read(item)
      end
    end
    index = tokens.after(list, index)
  end
  return inner
end

---@param list lc.Token[] at least one
---@return lc.Expression
function read(list)
  if list[1].kind == "(" and list[1].closer == #list - 1 and #list > 2 then
    local inner = read(tokens.slice(list, 2, #list - 1))
    inner.text = inner.operator and inner.text or tokens.text(list)
    return inner
  end
  local size = tokens.expression(list)
  if not list[2] or read_choice(list, size) then
    return size
  end
  local operators = binary_operators(list) or {}
  for _, level in ipairs(LEVELS) do
    for position = #operators, 1, -1 do
      local index = operators[position]
      if level[list[index].text] and index < #list then
        size.operator, size.cast = list[index].text, doubtful_cast(list, index)
        size.left = read(tokens.slice(list, 1, index - 1))
        size.right = read(tokens.slice(list, index + 1))
        return size
      end
    end
  end
  size.inner = read_inner(list)
  return size
end

return { read = read }

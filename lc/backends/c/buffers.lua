-- C's own arrays, whose lengths come from other values.

local builtin = require("lc.model.builtin")
local types = require("lc.model.types")

local OPERATORS = { ["<<"] = "<", [">>"] = ">" }

---@param buffer lc.Type
---@return lc.Type type that has the same elements and a length: `Bytes` or an `Array`
local function with_length(buffer)
  if buffer.element then
    return types.derive(buffer, { kind = "array" })
  end
  return types.derive(builtin.types.Bytes, { is_optional = buffer.is_optional })
end

---@param unit lc.Unit
---@param buffer lc.Type
---@return string
local function element_size(unit, buffer)
  return buffer.element and ("sizeof(%s)"):format(unit:c_type(buffer.element)) or "1"
end

---@param size lc.Expression
---@param spell? fun(expression: lc.Expression): string
---@return string expression of type `long long`, computed so that it cannot overflow
local function compute(size, spell)
  if not size.operator then
    local text = spell and spell(size) or size.text
    return text:find("^%d+$") and text or ("LUAM_SIZE(%s)"):format(text)
  end
  local left, right = compute(size.left, spell), compute(size.right, spell)
  return ("luam_compute_size(%s, '%s', %s)"):format(
    left,
    OPERATORS[size.operator] or size.operator,
    right
  )
end

---@param unit lc.Unit
---@param buffer lc.Type
---@param pointer string
---@param count string
---@return string expression that pushes the elements, or nil for NULL
local function push(unit, buffer, pointer, count)
  if not buffer.element then
    return ("luam_push_bytes(L, luam_bytes(%s, %s))"):format(pointer, count)
  end
  local array = with_length(buffer)
  local value = ("(%s){(void *)(size_t)%s, %s}"):format(unit:c_type(array), pointer, count)
  return ("%s ? %s : lua_pushnil(L)"):format(pointer, unit:push(array, value))
end

return { with_length = with_length, element_size = element_size, compute = compute, push = push }

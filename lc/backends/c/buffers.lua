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

---What a size can know of the names in it.
---@class lc.SizeScope
---@field spell fun(code: string): string
---@field is_integer fun(name: string): boolean

---@type lc.SizeScope
local NO_PARAMETERS = {
  spell = function(code)
    return code
  end,
  is_integer = function()
    return false
  end,
}

---@param size lc.Expression
---@param scope lc.SizeScope
---@return boolean whether it surely has only integers in it, and no effects
local function is_plain_arithmetic(size, scope)
  if size.operator then
    return not size.test
      and is_plain_arithmetic(size.left, scope)
      and is_plain_arithmetic(size.right, scope)
  end
  local text = size.text:gsub("[()]", "")
  return text:find("^~?%d+[uUlL]*$") ~= nil or scope.is_integer(text)
end

local compute

---@param size lc.Expression a part of an operand
---@param scope lc.SizeScope
---@param tests string[] receives one for each piece of arithmetic in it that might overflow
local function find_overflows(size, scope, tests)
  if size.operator and size.names[1] and is_plain_arithmetic(size, scope) then
    tests[#tests + 1] = compute(size, scope) .. " == LUAM_BAD_SIZE"
  elseif not size.test then
    for _, part in ipairs(size.inner or { size.left, size.right }) do
      find_overflows(part, scope, tests)
    end
  end
end

---@param size lc.Expression
---@param scope? lc.SizeScope
---@return string expression of type `long long`, computed so that it cannot overflow
function compute(size, scope)
  scope = scope or NO_PARAMETERS
  if not size.operator or size.cast and not scope.is_integer(size.cast) then
    local text, tests = scope.spell(size.text), {}
    local value = text:find("^%d+$") and text or ("LUAM_SIZE(%s)"):format(text)
    find_overflows(size, scope, tests)
    return tests[1] and ("(%s ? LUAM_BAD_SIZE : %s)"):format(table.concat(tests, " || "), value)
      or value
  end
  local left, right = compute(size.left, scope), compute(size.right, scope)
  if size.test then
    return ("((%s) ? %s : %s)"):format(scope.spell(size.test.text), left, right)
  end
  local operator = OPERATORS[size.operator] or size.operator
  return ("luam_compute_size(%s, '%s', %s)"):format(left, operator, right)
end

---@param unit lc.Unit
---@param buffer lc.Type
---@param pointer string which is not NULL, unless its elements are bytes
---@param count string
---@return string expression
local function push_existing(unit, buffer, pointer, count)
  if not buffer.element then
    return ("luam_push_bytes(L, luam_bytes(%s, %s))"):format(pointer, count)
  end
  local array = with_length(buffer)
  local value = ("(%s){(void *)(size_t)%s, %s}"):format(unit:c_type(array), pointer, count)
  return unit:push(array, value)
end

---@param unit lc.Unit
---@param buffer lc.Type
---@param pointer string
---@param count string
---@return string expression that pushes the elements, or nil for NULL
local function push(unit, buffer, pointer, count)
  local existing = push_existing(unit, buffer, pointer, count)
  return buffer.element and ("%s ? %s : lua_pushnil(L)"):format(pointer, existing) or existing
end

return {
  with_length = with_length,
  element_size = element_size,
  compute = compute,
  push_existing = push_existing,
  push = push,
}

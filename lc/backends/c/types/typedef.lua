-- `type name = T;`. The real typedef may be narrower or wider than the user says, on this system or
-- the next. A value that it cannot hold is out of range, and all of its bits are pushed.

local templates = require("templates.lc.data")
local text = require("lc.backends.c.text")

local COMPARISONS = { integer = "LUAM_SAME_INTEGER", number = "LUAM_SAME_NUMBER" }

---@param type lc.Type
---@return lc.Type
local function root_of(type)
  return type.kind == "typedef" and root_of(type.base) or type
end

---@type lc.CKind
local typedef = {}

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function typedef.check(unit, type, index, path)
  local kind, c_type = root_of(type).kind, type.spelling
  if not COMPARISONS[kind] then
    return ("(%s)%s"):format(c_type, unit:check(type.base, index, path))
  end
  local name = unit.piece_name(type, "from_lua")
  unit:piece(type, name, function(variant)
    local own = variant and variant.type and variant.type.kind == "typedef" and variant.type or type
    return templates.check_typedef({
      at = text.at(own.declaration.token),
      name = name,
      c = c_type,
      base = unit:c_type(own.base),
      check = unit:check(own.base, "index", "path"),
      is_same = ("%s((%s)value, value)"):format(COMPARISONS[kind], c_type),
      noun = kind,
    })
  end)
  return ("%s(L, %s, %s)"):format(name, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function typedef.push(unit, type, value)
  local root = root_of(type)
  if root.kind == "integer" and not root.is_bits then
    return ("luam_push_integer(L, %s)"):format(value)
  elseif root.kind == "number" then
    return ("luam_push_real(L, %s)"):format(value)
  end
  return unit:push(root, ("(%s)%s"):format(unit:c_type(root), value))
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string?
function typedef.fits(unit, type, index)
  local root, test = root_of(type), unit:fits(type.base, index)
  if root.kind ~= "integer" or root.is_bits then
    return test
  end
  local format = "(%s && luam_is_in_range(L, %s, LUAM_LOWEST(%s), LUAM_HIGHEST(%s)))"
  return format:format(test, index, type.spelling, type.spelling)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value lc.Expression
---@return string
function typedef.default(unit, type, value)
  local is_named = root_of(type).declaration ~= nil and value.text:find('^"')
  return ("(%s)(%s)"):format(
    type.spelling,
    is_named and unit:default(root_of(type), value) or value.text
  )
end

return typedef

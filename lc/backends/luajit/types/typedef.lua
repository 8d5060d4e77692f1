-- `type name = T;`. It travels as T does, but the real typedef may be narrower or wider than that.
--
-- So its kind is made from that of its root: the type that it comes down to, through typedefs.

local COMPARISONS = { integer = "LUAM_SAME_INTEGER", number = "LUAM_SAME_NUMBER" }

---@param method? function of a kind, which takes a type first
---@param root lc.Type
---@return function? method that answers for the root, whichever type it is asked about
local function for_root(method, root)
  return method and function(_, ...)
    return method(root, ...)
  end
end

---@param typedef lc.FastKind receives what an argument needs
---@param kind lc.FastKind
---@param root lc.Type
local function add_argument(typedef, kind, root)
  ---@param unit lc.Unit
  ---@param type lc.Type the root, or any typedef on the way to it
  ---@param given lc.Given
  ---@return string
  function typedef.convert(unit, type, given)
    if type == root then
      return kind.convert(unit, root, given)
    end
    return ("(%s)%s"):format(type.spelling, typedef.convert(unit, type.base, given))
  end

  ---@param unit lc.Unit
  ---@param type lc.Type
  ---@param given lc.Given
  ---@return lc.Refusal[]
  function typedef.refusals(unit, type, given)
    if type == root then
      return kind.refusals and kind.refusals(unit, root, given) or {}
    end
    local list = typedef.refusals(unit, type.base, given)
    local after, before =
      typedef.convert(unit, type, given), typedef.convert(unit, type.base, given)
    if COMPARISONS[root.kind] then
      list[#list + 1] = { test = ("!%s(%s, %s)"):format(COMPARISONS[root.kind], after, before) }
    end
    return list
  end
end

---An integer or a number is given to Lua with all the bits that the real typedef has.
---@param typedef lc.FastKind receives what a result needs
---@param kind lc.FastKind
---@param root lc.Type
local function add_result(typedef, kind, root)
  local give = kind.number or kind.text
  ---@param unit lc.Unit
  ---@param value string
  ---@return string
  local function result(unit, _, value)
    if root.kind == "number" then
      return ("LUAM_REAL_RESULT(luam_exchange, %s)"):format(value)
    elseif root.kind ~= "integer" or root.is_bits then
      value = ("(%s)%s"):format(unit:c_type(root), value)
    end
    return assert(give)(unit, root, value)
  end
  typedef.number, typedef.text = kind.number and result, kind.text and result
end

---@param kind lc.FastKind
---@param root lc.Type a type of that kind
---@return lc.FastKind kind of the typedefs that come down to it
local function kind_over(kind, root)
  local typedef = {
    lua_type = kind.lua_type,
    test = for_root(kind.test, root),
    lookup = for_root(kind.lookup, root),
    may_fit = for_root(kind.may_fit, root),
    choices = for_root(kind.choices, root),
    inputs = for_root(kind.inputs, root),
  }
  add_argument(typedef, kind, root)
  add_result(typedef, kind, root)
  return typedef
end

return { kind_over = kind_over }

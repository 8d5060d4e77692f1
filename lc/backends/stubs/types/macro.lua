-- A type that the user's macros convert.

---@type lc.StubKind
return {
  name = function(type, of, is_result)
    return type.base and of(type.base, is_result) or "any"
  end,
}

-- A pointer to one value.

---@type lc.StubKind
return {
  name = function(type, of, is_result)
    return of(type.base, is_result)
  end,
}

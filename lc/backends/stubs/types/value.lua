-- `Value`, `Table` and `Function`.

---@type lc.StubKind
return {
  name = function(type)
    return type.lua_type or "any"
  end,
}

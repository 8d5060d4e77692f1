-- `Array(T)`.

---@type lc.StubKind
return {
  name = function(type, of, is_result)
    local element = of(type.element, is_result)
    return (element:find("[?|]") and "(" .. element .. ")" or element) .. "[]"
  end,
}

-- `Array(T)`.

---@type lc.StubKind
return {
  name = function(type, of, is_result)
    local element = of(type.element, is_result)
    if type.element.is_entry then
      local key, value = table.unpack(type.element.declaration.fields)
      return ("table<%s, %s>"):format(of(key.type, is_result), of(value.type, is_result))
    elseif type.element.kind == "variant" and type.element.is_optional and is_result then
      return ("{ [integer]: %s, n: integer }"):format(element)
    end
    return (element:find("[?|]") and "(" .. element .. ")" or element) .. "[]"
  end,
}

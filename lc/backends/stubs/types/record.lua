-- A `record`.

---@type lc.StubKind
return {
  name = function(type)
    return type.declaration.module.name .. "." .. type.declaration.name
  end,
  define = function(stubs, declaration)
    stubs:add("---@class %s.%s", declaration.module.name, declaration.name)
    for _, field in ipairs(declaration.fields) do
      if field.type then
        stubs:add_field(field, stubs.name_of(field.type), field.default and "?")
      end
    end
  end,
}

-- A `variant`.

---@type lc.StubKind
return {
  name = function(type)
    return type.declaration.module.name .. "." .. type.declaration.name
  end,
  define = function(stubs, declaration)
    stubs:add("---@alias %s.%s", declaration.module.name, declaration.name)
    for _, field in ipairs(declaration.fields) do
      if field.type then
        stubs:add("---| %s%s", stubs.name_of(field.type), field.doc and " # " .. field.doc or "")
      end
    end
  end,
}

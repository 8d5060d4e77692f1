-- A `callback`.

---@type lc.StubKind
return {
  name = function(type)
    return type.declaration.module.name .. "." .. type.declaration.name
  end,
  define = function(stubs, declaration)
    local signature = stubs.function_type(declaration.signature)
    stubs:add("---@alias %s.%s %s", declaration.module.name, declaration.name, signature)
  end,
}

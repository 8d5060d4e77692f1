-- An `option`.

---@type lc.StubKind
return {
  name = function(type)
    return type.declaration.module.name .. "." .. type.declaration.name
  end,
  define = function(stubs, declaration)
    stubs:add("---@alias %s.%s", declaration.module.name, declaration.name)
    for _, choice in ipairs(declaration.choices) do
      if choice.literal then
        stubs:add("---| %s%s", choice.literal, choice.doc and " # " .. choice.doc or "")
      end
    end
  end,
}

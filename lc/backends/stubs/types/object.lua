-- A pointer to the struct in an object.

---@type lc.StubKind
return {
  name = function(type, _, is_result)
    local name = type.class.module.name .. "." .. type.class.name
    return type.takes_table and not is_result and ("%s|%s.fields"):format(name, name) or name
  end,
}

-- A pointer to the struct in an object.

---@type lc.StubKind
return {
  name = function(type, _, is_result)
    local name = type.class.module.name .. "." .. type.class.name
    return type.takes_table and not is_result and name .. "|table" or name
  end,
}

-- One of C's own arrays.

local array = require("lc.backends.stubs.types.array")

---@type lc.StubKind
return {
  name = function(type, of, is_result)
    return type.element and array.name(type, of, is_result) or "string"
  end,
}

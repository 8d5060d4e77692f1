-- `flags`, whose alias stands for one of the names.

local option = require("lc.backends.stubs.types.option")

---@type lc.StubKind
return {
  name = function(type, of, is_result)
    local one = option.name(type, of) .. "|integer"
    return (is_result and "" or one .. "|") .. "(" .. one .. ")[]"
  end,
  define = option.define,
}

-- Tells lc's own macros from the user's, which may have the same names and then win.

local macro = require("macro")

---@type table<string, function>
local own = {}

---@param name string
---@param expand function
local function define_own(name, expand)
  own[name] = expand
  macro.set_macro(name, expand)
end

---@param name string
---@return boolean
local function has(name)
  local definition = macro.get(name)
  return definition ~= nil and definition.subst ~= own[name]
end

return { define_own = define_own, has = has }

-- Notes the macros that exist now. Returns a function that goes back to just those, since what a
-- random source defines at file level would outlast it.

local core = require("macro.core")
local macro = require("macro")

local original = {}
for name, definition in pairs(macro.macro_table) do
  original[name] = definition
end

return function()
  for _, name in ipairs(core.macro_names()) do
    macro.set_macro(name, nil)
  end
  for name, definition in pairs(original) do
    definition.stack = nil
    macro.set_macro(name, definition)
  end
end

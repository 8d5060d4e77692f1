-- Returns the function that tries one input for FUZZ_TARGET: "expander", "lc" or "export".
-- An input may be refused, but only with a message meant for users.

local core = require("macro.core")
local macro = require("macro")

local target = os.getenv("FUZZ_TARGET")

-- These would let random input run any code or read any file.
for _, name in ipairs({ "if_", "elseif_", "let_", "eval_", "require_", "include_" }) do
  macro.set_macro(name, nil)
end

if target ~= "expander" then
  core.configure({ language = "c" })
  macro.options.input, macro.options.stubs = "input.lc", "input.d.lua"
  macro.options.docs = "input.md"
  require(target .. ".init")
end

local folder = debug.getinfo(1, "S").source:match("^@(.*)/")
local restore_macros = dofile(folder .. "/../support/remember-macros.lua")

local function try(text, c)
  local output, message = macro.substitute_tostring(text, "input.lc", c)
  restore_macros()
  -- A fault in Lua code of ours comes with that code's own file and line.
  if not output and message:find("^input%.lc:%d+: [^\n]-[%w_]+/[%w_]+%.[lt][um][ap]l?:%d+: ") then
    error(message, 0)
  end
end

return function(text)
  try(text, "line")
  if target == "expander" then
    try(text, false)
  end
end

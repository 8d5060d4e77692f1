std = "lua54"
max_line_length = 100
globals = { "package.mpath" }

-- These run on every Lua that a generated module supports, with tests/support/check.lua loaded.
local on_every_lua = { std = "max", read_globals = { "raises", "show", "collect" } }
files["tests"] = on_every_lua
files["examples"] = { std = "max" }

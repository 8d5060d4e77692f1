-- A handle, which to Lua is an object like any other.

return require("lc.backends.stubs.types.object")

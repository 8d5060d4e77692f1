-- The struct of a class by value, which to Lua is an object too.

return require("lc.backends.stubs.types.object")

-- A handle travels as any other object: `luam_unwrap` takes the library's pointer out of it.

return require("lc.backends.luajit.types.object")

-- The Lua lexer, for text that is not the input.

local lexer = require("macro.scanner").for_language("lua")
lexer.flatten_lua = require("macro.core").flatten_lua

return lexer

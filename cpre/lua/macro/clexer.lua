-- The C lexer, for text that is not the input.

return require("macro.scanner").for_language("c")

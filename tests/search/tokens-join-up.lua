-- For random text: the tokens join up to the input, and the fast path, which makes no tokens,
-- finds exactly the macros that the lexer would.

local macro = require("macro")
local scanners = { lua = require("macro.lexer").scan_lua, c = require("macro.clexer").scan_c }

-- stylua: ignore
local PIECES = {
  "X", "X", "x", "L", "u8", "R", "e", "p", "0", "0x", "1", ".", "..", "+", "-", "--", "=", "<", ">",
  "/", "*", "/*", "*/", "//", "#", "%", ":", "'", '"', "\\", "\\z", "[", "]", "[[", "]]",
  "[=[", "]=]",
  "(", ")", "{", "}", " ", " ", "\n", "\n", "\t", "\f", "$", "\195\169", "do", "end", "!", "&", "|",
}

local function random_text()
  local pieces = {}
  for i = 1, math.random(30) do
    pieces[i] = PIECES[math.random(#PIECES)]
  end
  return " " .. table.concat(pieces)
end

local macros = {}

local function check(language, text)
  local pieces, expected = {}, {}
  for kind, piece in scanners[language](text) do
    assert(#piece > 0)
    pieces[#pieces + 1] = piece
    expected[#expected + 1] = (kind == "iden" or kind == piece) and macros[piece] or piece
  end
  assert(table.concat(pieces) == text, text)
  local output, message = macro.substitute_tostring(text, "random", language == "c")
  if not output then
    assert(message:find("never closed"), message)
    return 0
  end
  -- The emitter may start a new line for a directive that follows a macro.
  local got, wanted = output:gsub("\n", ""), table.concat(expected):gsub("\n", "")
  assert(got == wanted, ("%s: %q gave %q"):format(language, text, output))
  return 1
end

math.randomseed(1)
local expanded = 0
for _, name in ipairs({ "X", "L", "$", "=", ".", "<->" }) do
  require("macro.lexer").add_extra_tokens({ #name > 1 and name or "$" })
  require("macro.clexer").add_extra_tokens({ #name > 1 and name or "$" })
  macros[name] = "?"
  macro.set_macro(name, "?")
  for _ = 1, 2500 do
    expanded = expanded + check("lua", random_text()) + check("c", random_text())
  end
end
print(expanded > 15000)

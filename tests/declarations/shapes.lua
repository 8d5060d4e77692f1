-- Parses each line of standard input as C, and prints what the parser made of it.

local clexer = require("macro.clexer")
local declarations = require("macro.c.declarations")

local function describe(tokens, declaration)
  local parts = {}
  for _, specifier in ipairs(declaration.specifiers) do
    if specifier.kind == "storage" or specifier.kind == "macro" then
      parts[#parts + 1] = "<" .. specifier.text .. ">"
    end
  end
  for _, name in ipairs(declarations.names(declaration)) do
    local text = name.name
    if name.derivations then
      text = text .. ": " .. declarations.spell(declaration, name)
      text = text .. (name.width and " : " .. declarations.text(tokens, name.width) or "")
      text = text
        .. (name.initializer and " = " .. declarations.text(tokens, name.initializer) or "")
    end
    parts[#parts + 1] = text .. ";"
  end
  parts[#parts + 1] = declaration.old_style and "K&R" or declaration.body and "defined" or nil
  return #parts > 0 and table.concat(parts, " ") or "no names"
end

local MODES = {
  declaration = function(tokens)
    local declaration, message, token = declarations.parse(tokens)
    return declaration and describe(tokens, declaration) or ("at %s: %s"):format(token[2], message)
  end,
  parameter = function(tokens)
    local parameter, message = declarations.parse_parameter(tokens)
    local declarator = parameter and parameter.declarators[1]
    return parameter and declarations.spell(parameter, declarator, declarator.name) or message
  end,
  statement = function(tokens)
    return declarations.is_declaration(tokens) and "declaration" or "statement"
  end,
}

-- A line is `C => what should come of it`.
local mode, count = MODES[arg[1]], 0
for line in io.lines() do
  local source, expected = line:match("^(.-) +=> (.*)$")
  local actual = mode(clexer.scan_c_tokenlist(source))
  if actual ~= expected then
    print(source .. " => " .. actual)
  end
  count = count + 1
end
print(count .. " checked")

-- Copies standard input, C that has been through the preprocessor, with `export` before all that
-- is not static. Prototypes of the functions it defines are left out: the header must supply them.

local clexer = require("macro.clexer")
local declarations = require("macro.c.declarations")

local tokens = clexer.scan_c_tokenlist(io.read("a"))
local list, message, token = declarations.parse_all(tokens)
assert(list, message and ("line %d: %s"):format(token[3], message))

local function name_of(declaration)
  return declaration.declarators[1] and declaration.declarators[1].name
end

local static, defined = {}, {}
for _, declaration in ipairs(list) do
  local name = name_of(declaration)
  if name then
    static[name] = static[name] or declaration.storage.static
    defined[name] = defined[name] or declaration.body
  end
end

for _, declaration in ipairs(list) do
  local name = name_of(declaration)
  if not static[name] and defined[name] and not declaration.body then
    for index = declaration.first, declaration.last do
      tokens[index][2] = ""
    end
  elseif not static[name] then
    tokens[declaration.first][2] = "export " .. tokens[declaration.first][2]
  end
end
for _, each in ipairs(tokens) do
  io.write(each[2])
end

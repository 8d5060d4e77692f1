-- Prints the outline of the XML on standard input, reading it in small pieces.
local expat = require("expat")

local parser, depth = expat.Parser(), 0
function parser.on_start(name, attributes)
  print(("  "):rep(depth) .. name .. (attributes.id and " #" .. attributes.id or ""))
  depth = depth + 1
end
function parser.on_end()
  depth = depth - 1
end

repeat
  local piece = io.read(4096)
  local parsed, problem = parser:feed(piece or "", not piece)
  if not parsed then
    io.stderr:write(("%d:%d: %s\n"):format(parser.line, parser.column, problem))
    os.exit(1)
  end
until not piece

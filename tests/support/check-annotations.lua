-- Fails unless each named function in the given Lua files has a LuaCATS annotation for every
-- parameter. Run it with luam, whose lexer it uses.

local lexer = require("macro.lexer")

-- The comment lines directly above the line that tokens[position] is on.
local function comment_above(tokens, position)
  local line, lines = tokens[position][3], {}
  for i = position - 1, 1, -1 do
    local kind, text, token_line = table.unpack(tokens[i])
    if kind == "comment" and token_line == line - #lines - 1 then
      lines[#lines + 1] = text
    elseif kind ~= "space" and token_line < line then
      break
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

-- The name and parameters of the function statement whose keyword is tokens[position].
local function read_signature(tokens, position)
  local texts = {}
  repeat
    position = position + 1
    texts[#texts + 1] = tokens[position][2]
  until tokens[position][1] == ")"
  return table.concat(texts):match("^%s*([%w_.:]+)%((.*)%)$")
end

local function check_function(path, tokens, position)
  local name, parameters = read_signature(tokens, position)
  local comment = name and comment_above(tokens, position)
  if not name or comment:find("---@type ", 1, true) then
    return true
  end
  for parameter in parameters:gmatch("[%w_.]+") do
    if
      parameter ~= "_" and not comment:find("@param " .. parameter:gsub("%.", "%%.") .. "[? ]")
    then
      print(("%s:%d: %s lacks ---@param %s"):format(path, tokens[position][3], name, parameter))
      return false
    end
  end
  return true
end

local all_annotated = true
for _, path in ipairs(arg) do
  local file <close> = assert(io.open(path))
  local tokens = lexer.scan_lua_tokenlist(file)
  for position, token in ipairs(tokens) do
    if token[1] == "keyword" and token[2] == "function" then
      all_annotated = check_function(path, tokens, position) and all_annotated
    end
  end
end
os.exit(all_annotated)

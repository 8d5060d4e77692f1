-- `$NAME` is an environment variable, and `$(command)` is what the command prints.
-- Shows: a macro on punctuation, and reading text that is not Lua.
local macro = require("macro")

local READ_AND_CLOSE = 'function(pipe) local text = pipe:read("*a") pipe:close() return text end'

---@param get table
---@return string code
local function dollar(get)
  -- Not read as tokens: to Lua's lexer, the `--` of an option would start a comment.
  local source, position = get:raw()
  local command, after = source:match("^(%b())()", position)
  if command then
    get:skip_to(after)
    return ("(%s)(assert(io.popen(%q)))"):format(READ_AND_CLOSE, command:sub(2, -2))
  end
  return ("os.getenv(%q)"):format(get:iden())
end

macro.define("$", dollar)

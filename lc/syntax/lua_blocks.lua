-- The `lua` and `lua_tests` forms, whose blocks are read as Lua.

local macro = require("macro")
local diagnostics = require("lc.diagnostics")
local lexer = require("macro.lexer")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")

---@param text string
---@param start integer just after the `{`
---@return integer? position of the `}` that balances it
local function find_end(text, start)
  local position, depth = start, 1
  for kind, token in lexer.scan_lua(text, start) do
    if kind == "{" then
      depth = depth + 1
    elseif kind == "}" then
      depth = depth - 1
    end
    if depth == 0 then
      return position
    end
    position = position + #token
  end
end

---Reports Lua's complaint about the block that starts at `start`, at the line that it names.
---@param get table
---@param brace lc.Token
---@param block string
---@param start integer
---@param message string
local function refuse(get, brace, block, start, message)
  local line, cause = message:match("^block:(%d+): (.*)$")
  local _, first_line = macro.locate(brace)
  local offset = 1
  for _ = 2, tonumber(line) or 1 do
    offset = (block:find("\n", offset, true) or #block) + 1
  end
  get:skip_to(start - 1 + (block:find("[^ \t]", offset) or offset))
  cause = (cause or message):gsub("line (%d+)", function(number)
    return "line " .. first_line + tonumber(number) - 1
  end)
  if block:find("^%s*//", offset) then
    cause = cause .. "; this block is Lua, so a comment starts with --"
  end
  macro.fail(get:token() or brace, "in this Lua block: " .. cause)
end

---@param get table
---@return string block
---@return lc.Token brace
local function read_block(get)
  local brace = tokens.named(get:next_token())
  local text, start = get:raw()
  local is_lexed, stop = pcall(find_end, text, start)
  if not (is_lexed and stop) then
    local _, message = load(text:sub(start), "=block", "t")
    if message and message:find("unfinished") then
      refuse(get, brace, text:sub(start), start, message)
    end
    diagnostics.fail(brace, "this '{' is never closed; add the '}'")
  end
  local block = text:sub(start, stop - 1)
  local _, message = load(" " .. block, "=block", "t")
  if message then
    refuse(get, brace, block, start, message)
  end
  get:skip_to(stop + 1)
  tokens.skip_semicolon(get)
  return block, brace
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  local code, brace = read_block(reader.get)
  local step = reading.new_form(reader, brace, { name = "lua", kind = "lua", code = code })
  step.source, step.line = macro.locate(brace)
  table.insert(reader.module.steps, step)
  return reading.new_part(reader, "lua_block", step)
end

---@param reader lc.Reader
---@return table items
local function read_tests(reader)
  local block = read_block(reader.get)
  if macro.options.input == "-" then
    diagnostics.fail(nil, "lua_tests is written beside the input, so it needs one with a name")
  end
  if reader.tests then
    reader.tests = reader.tests .. "do " .. block .. "\nend\n"
  else
    reader.tests = block:gsub("^#", " #") .. "\n"
  end
  macro.stage(macro.filename .. ".lua", reader.tests)
  return {}
end

return { read = read, read_tests = read_tests }

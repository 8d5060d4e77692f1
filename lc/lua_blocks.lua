-- The `lua` and `lua_tests` forms, whose blocks are read as Lua.

local macro = require("macro")
local code = require("lc.code")
local lexer = require("macro.lexer")
local model = require("lc.model")
local reader = require("lc.reader")
local templates = require("templates.lc.module")

-- A C99 compiler need not take a longer string than 4095 bytes.
local LONGEST_PIECE = 1000

---@param text string
---@param start integer just after the `{`
---@return integer? position of the `}` that balances it
local function find_end(text, start)
  local position, depth = start, 1
  for type, token in lexer.scan_lua(text, start) do
    depth = depth + (type == "{" and 1 or type == "}" and -1 or 0)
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
  local first_line = select(2, macro.locate(brace))
  local offset = 1
  for _ = 2, tonumber(line) or 1 do
    offset = (block:find("\n", offset, true) or #block) + 1
  end
  get:skip_to(start - 1 + (block:find("[^ \t]", offset) or offset))
  cause = (cause or message):gsub("line (%d+)", function(number)
    return "line " .. first_line + tonumber(number) - 1
  end)
  local hint = block:find("^%s*//", offset) and "; this block is Lua, so a comment starts with --"
    or ""
  macro.fail(get:token() or brace, "in this Lua block: " .. cause .. hint)
end

---@param get table
---@return string block
---@return lc.Token brace
local function read_block(get)
  local brace = get:next_token()
  local text, start = get:raw()
  local is_lexed, stop = pcall(find_end, text, start)
  if not (is_lexed and stop) then
    local _, message = load(text:sub(start), "=block", "t")
    if message and message:find("unfinished") then
      refuse(get, brace, text:sub(start), start, message)
    end
    macro.fail(brace, "this '{' is never closed; add the '}'")
  end
  local block = text:sub(start, stop - 1)
  local is_valid, message = load(" " .. block, "=block", "t")
  if not is_valid then
    refuse(get, brace, block, start, message)
  end
  get:skip_to(stop + 1)
  reader.skip_semicolon(get)
  return block, brace
end

---@param text string
---@return string[] literals a line each, or less
local function pieces_of(text)
  local pieces = {}
  for line in text:gmatch("[^\n]*\n?") do
    for start = 1, #line, LONGEST_PIECE do
      pieces[#pieces + 1] = code.literal(line:sub(start, start + LONGEST_PIECE - 1))
    end
  end
  return pieces
end

---@param file lc.File
---@return table items
local function read(file)
  local block, brace = read_block(file.get)
  local source, line = macro.locate(brace)
  local name, prefix =
    model.fresh_name(file, "luam_lua"), "local " .. file.module.c_name .. " = ...; "
  local step = "  lc_run_lua(L, %s, %s, %d);\n"
  require("lc.module").add_step(file, step:format(name, code.literal("@" .. source), line))
  local text = (load(prefix) and prefix or " ") .. block -- the name may be one of Lua's keywords
  return { macro.generated(templates.lua_block({ name = name, pieces = pieces_of(text) })) }
end

---@param file lc.File
---@return table items
local function read_tests(file)
  local block = read_block(file.get)
  if macro.options.input == "-" then
    macro.fail(nil, "lua_tests is written beside the input, so it needs one with a name")
  end
  file.tests = file.tests and file.tests .. "do " .. block .. "\nend\n"
    or block:gsub("^#", " #") .. "\n"
  macro.stage(macro.filename .. ".lua", file.tests)
  return {}
end

return { read = read, read_tests = read_tests }

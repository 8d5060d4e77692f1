-- The interactive prompt of `luam -i`.

local core = require("macro.core")
local failures = require("luam.failures")
local files = require("macro.files")
local macro = require("macro")
local terminal = require("luam.terminal")

local NAME = "stdin"

---@param prompt string
---@return string? line
local function read_plain_line(prompt)
  io.stdout:write(prompt)
  io.stdout:flush()
  return io.stdin:read("l")
end

---@param message string
local function complain(message)
  io.stdout:flush()
  io.stderr:write(core.report(message) or message .. "\n")
end

---@param text string what has been typed so far
---@param options Options
---@return function? chunk, string? message, any unfinished whether more lines could make it whole
local function compile(text, options)
  local job = { name = NAME, text = text, language = "lua" }
  local result, message, ran_out = files.expand(job)
  if not result then
    return nil, message, ran_out
  end
  local code = core.take_text(result)
  local chunk = files.compile(job.prefix .. "return " .. code:sub(#job.prefix + 1), NAME)
  if not chunk then
    chunk, message = files.compile(code, NAME)
  end
  local unfinished = not chunk and message:find("<eof>$")
  if options.dump and not unfinished then
    io.stdout:write(code)
  end
  return chunk, message, unfinished
end

---Macros may open blocks and read on, so the whole text is expanded again with each further line.
---@param first_line string
---@param read_line fun(prompt: string): string?
---@param options Options
---@return function? chunk, string? message
local function read_chunk(first_line, read_line, options)
  local text = first_line:gsub("^%s*=", "return ") .. "\n"
  while true do
    local chunk, message, unfinished = compile(text, options)
    local line = unfinished and read_line(tostring(rawget(_G, "_PROMPT2") or ">> "))
    if not line then
      return chunk, message
    end
    text = text .. line .. "\n"
  end
end

---@param ... any
local function print_results(...)
  if select("#", ...) > 0 then
    print(...)
  end
end

---@param line string
---@param read_line fun(prompt: string): string?
---@param options Options
local function answer(line, read_line, options)
  local chunk, message = read_chunk(line, read_line, options)
  if not chunk then
    error(message, 0)
  end
  print_results(chunk())
end

local function quit()
  os.exit(true)
end

---@param options Options
local function run(options)
  io.stdout:write(("luam %s (%s). Type quit to leave.\n"):format(core.version, _VERSION))
  io.stdout:flush()
  require("macro.all")
  _G.macro, macro._interactive = macro, true
  macro.define("quit", quit)
  local read_line = terminal.load_editor() or read_plain_line
  while true do
    local line = read_line(tostring(rawget(_G, "_PROMPT") or "> "))
    if not line then
      break
    end
    local succeeded, message = xpcall(answer, failures.message_of, line, read_line, options)
    if not succeeded then
      complain(tostring(message))
    end
  end
  io.stdout:write("\n")
end

return { run = run }

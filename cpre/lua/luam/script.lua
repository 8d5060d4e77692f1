-- Runs an expanded Lua script.

local core = require("macro.core")
local failures = require("luam.failures")
local files = require("macro.files")

local format = string.format

local DEFAULT_CONTEXT = 2
local MAX_SHOWN_BYTES = 400

---Shows the expansion, since the mistake may be in what a macro made.
---@param code string
---@param bad_line integer
---@param context number
---@return string
local function excerpt(code, bad_line, context)
  local shown, number = {}, 0
  code = string.gsub(string.gsub(code, "\r\n?", "\n"), "\n$", "")
  for line in string.gmatch(code, "([^\n]*)\n?") do
    number = number + 1
    if math.abs(number - bad_line) <= context then
      local pointer = number == bad_line and ">" or " "
      shown[#shown + 1] =
        format("%s%4d | %s\n", pointer, number, string.sub(line, 1, MAX_SHOWN_BYTES))
    end
  end
  return table.concat(shown)
end

---@param code string
---@param name string
---@param message string from Lua's compiler, which may have shortened the name
---@param options Options
---@return string
local function describe_syntax_error(code, name, message, options)
  local line, cause = string.match(message, ":(%d+): (.*)$")
  if not line then
    return format("%s: error: %s\n", name, message)
  end
  local context = tonumber(options.context) or DEFAULT_CONTEXT
  return format("%s:%s: error: %s\n", name, line, cause) .. excerpt(code, tonumber(line), context)
end

---@param name string
---@return string place "FILE:LINE: " of the innermost running function of that file, or ""
local function running_place(name)
  for level = 1, math.huge do
    local frame = debug.getinfo(level, "Sl")
    if not frame then
      return ""
    elseif frame.source == "@" .. name then
      return format("%s:%d: ", name, frame.currentline)
    end
  end
end

---@param failure any
---@param name string
---@param options Options
---@return string
local function describe_run_time_error(failure, name, options)
  local message = failures.message_of(failure)
  local located = core.report(message)
  -- An error from another file, or raised as a value, does not say where the script was.
  if not string.find(message, name .. ":", 1, true) then
    message = running_place(name) .. message
  end
  return located or format("luam: %s\n", options.verbose and debug.traceback(message, 3) or message)
end

---@param code string
---@param job Job
---@param options Options
local function run(code, job, options)
  local chunk, message = files.compile(code, job.name)
  if not chunk then
    error(failures.report(describe_syntax_error(code, job.name, message, options)))
  end
  local arguments = job.text and {} or options.arguments
  local succeeded, report = xpcall(chunk, function(failure)
    return describe_run_time_error(failure, job.name, options)
  end, table.unpack(arguments))
  if not succeeded then
    error(failures.report(report))
  end
end

return { run = run }

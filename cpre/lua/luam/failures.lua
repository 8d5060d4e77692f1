-- Turns whatever was raised into what the user reads.

local core = require("macro.core")

---An error whose text is complete already.
local Report = {}

---@param text string
---@return table failure to raise
local function report(text)
  return setmetatable({ text = text }, Report)
end

---@param failure any
---@return string
local function message_of(failure)
  local metatable = getmetatable(failure)
  local is_text = type(failure) == "string" or type(failure) == "number"
  if is_text or (type(metatable) == "table" and metatable.__tostring) then
    return tostring(failure)
  end
  return ("(the error is a %s value)"):format(type(failure))
end

---A message handler.
---@param failure any
---@param with_traceback boolean?
---@return string text
local function describe(failure, with_traceback)
  if getmetatable(failure) == Report then
    return failure.text
  end
  local message = message_of(failure)
  local located = core.report(message)
  if located then
    return located
  end
  return ("luam: error: %s\n"):format(with_traceback and debug.traceback(message, 3) or message)
end

return { report = report, message_of = message_of, describe = describe }

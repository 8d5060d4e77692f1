-- Turns whatever was raised into what the user reads.
--
-- This file and script.lua call no method of a string, since those are the user's to replace.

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
  return "(the error is a " .. type(failure) .. " value)"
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
  return "luam: error: " .. (with_traceback and debug.traceback(message, 3) or message) .. "\n"
end

return { report = report, message_of = message_of, describe = describe }

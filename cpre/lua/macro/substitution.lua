-- Expanding a string or an open file from Lua code.

local core = require("macro.core")
local files = require("macro.files")
local literals = require("macro.literals")

---@param name any given to the function that calls this one
local function check_name(name)
  if name then
    literals.check_argument(name, "string", "the name of the text", 3)
  end
end

---@param source string|file*
---@return string
local function take_text(source)
  if io.type(source) then
    local stream <close> = source
    return assert(stream:read("a"))
  end
  if type(source) ~= "string" then
    error("a string or an open file is needed to expand, not a " .. type(source), 3)
  end
  return source
end

---@param text string
---@return string? text, string? message
local function expand_nested(text)
  local succeeded, result = pcall(core.expand, text)
  if not succeeded then
    return nil, result
  end
  return result
end

---@param source string|file*
---@param name? string without one, inside a macro, the text is part of the current file
---@param c? boolean|"line"
---@param throw? boolean
---@return string? text, string? message
local function substitute_tostring(source, name, c, throw)
  check_name(name)
  local text = take_text(source)
  local message
  if name == nil and core.is_expanding() then
    text, message = expand_nested(text)
  else
    local language = c and "c" or name and "lua" or core.language()
    local job = { name = name or "<text>", text = text, language = language, lines = c == "line" }
    text, message = files.expand_to_text(job)
  end
  if text then
    return text
  end
  return nil, throw and error(message, 0) or message
end

---@param source string|file*
---@param name? string
---@param c? boolean|"line"
---@return string[] pieces
local function substitute(source, name, c)
  check_name(name)
  return { substitute_tostring(source, name, c, true) }
end

---@param source string|file*
---@param name? string
---@param environment? table
---@return function? chunk, string? message
local function load_expanded(source, name, environment)
  check_name(name)
  name = name and name:gsub("^[@=]", "") or "<text>"
  local code, message = substitute_tostring(source, name)
  if not code then
    return nil, message
  end
  return files.compile(code, name, environment)
end

---@param source string|file*
---@param environment? table
---@return boolean? succeeded, any ...
local function eval(source, environment)
  local chunk, message = load_expanded(source, nil, environment)
  if not chunk then
    return nil, message
  end
  return pcall(chunk)
end

return {
  substitute_tostring = substitute_tostring,
  substitute = substitute,
  load = load_expanded,
  eval = eval,
}

-- Expands the pattern macros in Lua source.
--
-- Applications are taken left to right. A macro gets its text unexpanded, and its result is
-- expanded by itself before it is spliced in. That recursion need not end, so each application in
-- a file has an allowance, which all that comes of it shares.

local applications = require("luma.applications")
local count_lines = require("leg.scanner").count_lines
local lines = require("luma.lines")
local macros = require("luma.macros")

local MAX_DEPTH = 1000
local MAX_APPLICATIONS = 250000
local MAX_BYTES = 32 * 1024 * 1024

local NEVER_CLOSED = "its '[[' has no matching ']]'"

---A text that is being expanded.
---@class luma.Context
---@field file string
---@field line integer of the place reached
---@field depth integer the number of applications around the text
---@field in_result? boolean if so, `line` is that of the outermost application, and stays
---@field spent? { applications: integer, bytes: integer } by the outermost application

local expand_in

---@param context luma.Context
---@param selector string
---@param reason string
local function fail(context, selector, reason)
  error(("%s:%d: macro '%s': %s"):format(context.file, context.line, selector, reason), 0)
end

---@param context luma.Context
---@param text string that follows the place reached
---@return integer line the one that the text ends on
local function line_after(context, text)
  return context.line + (context.in_result and 0 or count_lines(text))
end

---@param context luma.Context
---@param selector string
---@param result string
local function charge(context, selector, result)
  local spent = context.spent
  spent.applications, spent.bytes = spent.applications + 1, spent.bytes + #result
  local excess = context.depth > MAX_DEPTH and ("is over %d levels deep"):format(MAX_DEPTH)
    or spent.applications > MAX_APPLICATIONS and ("takes over %d steps"):format(MAX_APPLICATIONS)
    or spent.bytes > MAX_BYTES and ("makes over %d MB of text"):format(MAX_BYTES >> 20)
  if excess then
    fail(context, selector, "the expansion " .. excess .. "; does it ever end?")
  end
end

---@param context luma.Context
---@param line integer
---@param in_result boolean?
---@return luma.Context
local function nested(context, line, in_result)
  local depth, spent = context.depth + 1, context.spent or { applications = 0, bytes = 0 }
  return { file = context.file, line = line, depth = depth, in_result = in_result, spent = spent }
end

---@param application luma.Application
---@param source string
---@param context luma.Context at the selector
---@return string result not yet expanded
local function apply(application, source, context)
  local selector, text = application.selector, application.text
  if not text then
    fail(context, selector, NEVER_CLOSED)
  end
  local definition = macros.defined[selector]
  local line = line_after(context, source:sub(application.first, application.text_first - 1))
  if definition.takes_lua then
    text = expand_in(text, nested(context, line, context.in_result))
  end
  local site = { file = context.file, line = line, language = "lua" }
  local result, reason, position = macros.apply(definition, text, site)
  if position and not context.in_result then
    local blamed = line + count_lines(text:sub(1, position - 1))
    reason = blamed == context.line and reason or ("%s on line %d"):format(reason, blamed)
  end
  return result or fail(context, selector, reason)
end

---@param application luma.Application
---@param source string
---@param context luma.Context at the selector; it is moved past the application
---@return string expansion
local function replace(application, source, context)
  local result, inner = apply(application, source, context), nested(context, context.line, true)
  charge(inner, application.selector, result)
  result = expand_in(lines.end_comment(result), inner)
  if context.in_result then
    return result
  end
  local original = source:sub(application.first, application.after - 1)
  context.line = line_after(context, original)
  return lines.fit(result, original)
end

---@param source string
---@param context luma.Context
---@return string
function expand_in(source, context)
  local parts, position = {}, 1
  local application = source:find("[[", 1, true) and applications.find(source, 1, macros.defined)
  while application do
    local before = source:sub(position, application.first - 1)
    context.line = line_after(context, before)
    parts[#parts + 1] = before
    parts[#parts + 1] = replace(application, source, context)
    position = application.after
    application = applications.find(source, position, macros.defined)
  end
  return table.concat(parts) .. source:sub(position)
end

---Raises `FILE:LINE: macro 'NAME': REASON` on failure.
---@param source string
---@param filename? string
---@param first_line? integer
---@return string
local function expand(source, filename, first_line)
  if type(source) ~= "string" then
    error(("bad text to expand (string expected, got %s)"):format(type(source)), 2)
  end
  return expand_in(source, { file = filename or "[string]", line = first_line or 1, depth = 0 })
end

return { NEVER_CLOSED = NEVER_CLOSED, expand = expand }

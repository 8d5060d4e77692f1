-- Gets the exports of one source for a merged header.
--
-- Each source is expanded by a luam process of its own, as it is when its C is made. In one Lua
-- state, the macros and globals of one source would reach the next, and their order would matter.
-- That process is started with --merge-part. It writes no file, and ends its standard output with a
-- zero byte and a Lua table.

local macro = require("macro")

---@class ExportPart
---@field source string
---@field name string the base name of the source's own header
---@field declarations string
---@field includes string[] the `#include` lines that the source keeps to itself
---@field places table<string, string> "file:line:column" of each exported `#include`, by its text
---@field dependencies string[]

local REPEATED_OPTIONS = {
  { field = "include_dirs", flag = "-I" },
  { field = "libraries", flag = "-l" },
  { field = "variables", flag = "-V" },
  { field = "statements", flag = "-e" },
  { field = "cflags", flag = "--cflags" },
}

local own_part = nil

---@param value string|table
---@return string
local function serialize(value)
  if type(value) ~= "table" then
    return ("%q"):format(value)
  end
  local fields = {}
  for key, item in pairs(value) do
    fields[#fields + 1] = ("[%q]=%s"):format(key, serialize(item))
  end
  return "{" .. table.concat(fields, ",") .. "}"
end

---In the source's own process: keeps what it has exported.
---@param part table
local function keep(part)
  own_part = part
end

---In the source's own process: hands the part over, once the whole run has succeeded.
---@param dependencies string[]
local function send(dependencies)
  local name = macro.stem(macro.options.input) .. ".h"
  local part = own_part or { name = name, declarations = "", includes = {}, places = {} }
  part.dependencies = dependencies
  io.stdout:write("\0", serialize(part))
end

---@param source string
---@return string command for the shell
local function command_for(source)
  local options = macro.options --[[@as table]]
  -- The source's own header is not written, so whatever is in its place does not matter.
  local words = { options.program, "-C", "--merge-part", "--force", source }
  words[#words + 1] = options.verbose and "-v" or nil
  words[#words + 1] = options.cc and "--cc=" .. options.cc or nil
  words[#words + 1] = options.trace and "--trace" or nil
  for _, option in ipairs(REPEATED_OPTIONS) do
    for _, value in ipairs(options[option.field]) do
      words[#words + 1] = option.flag
      words[#words + 1] = value
    end
  end
  for index, word in ipairs(words) do
    words[index] = "'" .. word:gsub("'", [['\'']]) .. "'"
  end
  return "exec " .. table.concat(words, " ")
end

---@param source string
---@return ExportPart? part nil if the source has an error, which has then been printed
local function read(source)
  local process = assert(io.popen(command_for(source)))
  local output = process:read("a")
  local succeeded, ending, status = process:close()
  if ending == "exit" and status == 1 then
    return nil
  end
  local printed, serialized = output:match("^(.*)\0(.*)$")
  local chunk = succeeded and serialized and load("return " .. serialized, source, "t", {})
  if not chunk then
    error(("the expansion of '%s' ended early (%s %d)"):format(source, ending, status), 0)
  end
  io.stdout:write(printed)
  local part = chunk()
  part.source = source
  return part
end

return { keep = keep, send = send, read = read }

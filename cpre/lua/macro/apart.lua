-- Expands another source only to learn something from it, as `use` and `--merge-header` do.
--
-- That is done by a luam process of its own, as it is when the source's C is made. In one Lua
-- state, the macros and globals of one source would reach the next, and their order would matter.
-- The process is started with --apart. It writes no file, and ends its standard output with a zero
-- byte and the values that its macros have handed over.

local macro = require("macro")
local staging = require("macro.staging")

local REPEATED_OPTIONS = {
  { field = "include_dirs", flag = "-I" },
  { field = "libraries", flag = "-l" },
  { field = "variables", flag = "-V" },
  { field = "statements", flag = "-e" },
  { field = "cflags", flag = "--cflags" },
}

local IS_DATA = { string = true, number = true, boolean = true, table = true }

---@type string[] a field of a table's constructor for each value
local handed_over = {}

---Writes a table as a list of all the tables in it. One that stands in another is `{ its index }`.
---@param root table
---@return string code
local function serialize(root)
  local tables, indices, lines = { root }, { [root] = 1 }, {}
  for position, current in ipairs(tables) do
    local fields = {}
    for key, value in pairs(current) do
      if type(value) == "table" and not indices[value] then
        tables[#tables + 1] = value
        indices[value] = #tables
      end
      if key == "at" then
        fields[#fields + 1] = ("place=%q"):format(table.concat({ macro.locate(current) }, ":"))
      elseif IS_DATA[type(value)] and type(key) ~= "table" then
        local code = indices[value] and "{" .. indices[value] .. "}" or ("%q"):format(value)
        fields[#fields + 1] = ("[%q]=%s"):format(key, code)
      end
    end
    lines[position] = "{" .. table.concat(fields, ",") .. "}"
  end
  return "{" .. table.concat(lines, ",\n") .. "}"
end

---@param tables table[] as `serialize` has written them
---@param token? table
---@return table root
local function deserialize(tables, token)
  for _, current in ipairs(tables) do
    for key, value in pairs(current) do
      if type(value) == "table" then
        current[key] = tables[value[1]]
      end
    end
    current.at = current.place and token and token.at
  end
  return tables[1]
end

---In the source's own process: gives a table to the process that has started it. Functions and
---metatables are left out, and a token has `place`, its "file:line:column", in place of `at`.
---@param key string
---@param value table
local function hand_over(key, value)
  handed_over[#handed_over + 1] = ("[%q]=%s"):format(key, serialize(value))
end

---In the source's own process, once the whole run has succeeded.
local function send()
  hand_over("dependencies", staging.dependencies)
  io.stdout:write("\0{", table.concat(handed_over, ","), "}")
end

---@param source string
---@param purpose string
---@return string command for the shell
local function command_for(source, purpose)
  local options = macro.options --[[@as table]]
  -- The source's own header is not written, so whatever is in its place does not matter.
  local words = { options.program, "-C", "--apart=" .. purpose, "--force" }
  words[#words + 1] = options.verbose and "-v" or nil
  words[#words + 1] = options.cc and "--cc=" .. options.cc or nil
  words[#words + 1] = options.trace and "--trace" or nil
  for _, option in ipairs(REPEATED_OPTIONS) do
    for _, value in ipairs(options[option.field]) do
      words[#words + 1] = option.flag
      words[#words + 1] = value
    end
  end
  words[#words + 1] = source:gsub("^%-", "./-")
  for index, word in ipairs(words) do
    words[index] = "'" .. word:gsub("'", [['\'']]) .. "'"
  end
  return "exec " .. table.concat(words, " ")
end

---Expands a source, in which `macro.options.apart` is `purpose`. All that it reads becomes a
---dependency of this run.
---@param source string
---@param purpose string
---@param token? table the place that the tokens in the values count as
---@return table<string, table>? values nil if the source has an error, which has then been printed
---@return string? printed what its macros have written to standard output
local function expand(source, purpose, token)
  local process = assert(io.popen(command_for(source, purpose)))
  local output = process:read("a")
  local succeeded, ending, status = process:close()
  if ending == "exit" and status == 1 then
    return nil
  end
  local printed, code = output:match("^(.*)\0(.*)$")
  local chunk = succeeded and code and load("return " .. code, source, "t", {})
  if not chunk then
    error(("the expansion of '%s' ended early (%s %d)"):format(source, ending, status), 0)
  end
  local values = chunk()
  for key, tables in pairs(values) do
    values[key] = deserialize(tables, token)
  end
  for _, path in ipairs(values.dependencies) do
    macro.depend(path)
  end
  return values, printed
end

return { hand_over = hand_over, send = send, expand = expand }

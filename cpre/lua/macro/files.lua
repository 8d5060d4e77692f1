-- Expanding a whole file: the BEGIN and END handlers around it, and what lasts as long as it does.

local core = require("macro.core")
local paths = require("macro.paths")

---@class FileState
---@field end_handler? function the END handler
---@field at_end function[] those that macro.at_end added
---@field states table what macro.file_state gives out

---@return FileState
local function new_state()
  return { at_end = {}, states = {} }
end

local begin_handler
local waiting = new_state() -- what was set up between files, for the next one
local current, current_job

---@return FileState
local function state()
  return current or waiting
end

---@param word "BEGIN"|"END"
---@param handler function?
---@return function? former
local function set_handler(word, handler)
  local former
  if word == "BEGIN" then
    former, begin_handler = begin_handler, handler
  else
    former, state().end_handler = state().end_handler, handler
  end
  return former
end

---@param handler fun(get: Getter, put: TokenList): any
local function at_end(handler)
  table.insert(state().at_end, handler)
end

---@param key any
---@return table
local function file_state(key)
  if key == nil then
    error("macro.file_state needs a key", 2)
  end
  local states = state().states
  states[key] = states[key] or {}
  return states[key]
end

---@param text string
local function prepend(text)
  local job = current_job or error("macro.prepend works only while a file is being expanded", 2)
  local line = job.language == "lua" and core.flatten_lua(text) .. " " or text .. "\n"
  job.prefix = job.prefix .. line
end

---@param file FileState
---@return fun(): function? next_handler
local function end_handlers(file)
  local taken = 0
  return function()
    local handler = file.end_handler
    file.end_handler = nil
    if not handler and taken < #file.at_end then
      taken = taken + 1
      handler = file.at_end[taken]
    end
    return handler
  end
end

---The name that #line gives to text that comes from no source line.
---@param input string
---@return string
local function generated_name(input)
  local name = paths.stem(input) .. ".c"
  return name ~= paths.base_name(input) and name or "<generated>"
end

---@class Job
---@field name string for messages and #line
---@field text? string
---@field path? string read if there is no text; with neither, standard input is
---@field language "lua"|"c"
---@field lines? boolean whether C gets #line
---@field aside? boolean true if what waits for the next file is not meant for this one
---@field begin_handler? function
---@field prefix? string what macro.prepend has added; set by `expand`

---@param job Job
---@return userdata? result, string? message, boolean? ran_out whether it failed for lack of input
local function expand(job)
  local macro = require("macro")
  local outer, outer_job, outer_name = current, current_job, macro.filename
  local file = new_state()
  if not outer and not job.aside and job.language == core.language() then
    file, waiting = waiting, file
  end
  job.begin_handler = job.begin_handler or begin_handler
  job.next_end_handler = end_handlers(file)
  job.generated_name = generated_name(job.name)
  job.prefix = ""
  current, current_job, macro.filename = file, job, job.name
  local called, result, message, ran_out = pcall(core.expand_file, job)
  current, current_job, macro.filename = outer, outer_job, outer and outer_name or job.name
  if not called then
    return nil, result
  end
  return result, message, ran_out
end

---@param job Job
---@return string? text, string? message
local function expand_to_text(job)
  local result, message = expand(job)
  if not result then
    return nil, message
  end
  return core.take_text(result)
end

---Compiles expanded Lua under its source's name.
---@param code string
---@param name string
---@param environment table?
---@return function? chunk, string? message
local function compile(code, name, environment)
  code = code:gsub("^\239\187\191", ""):gsub("^#![^\n\r]*", "")
  return load(code, "@" .. name, "t", environment or _G)
end

return {
  set_handler = set_handler,
  at_end = at_end,
  file_state = file_state,
  prepend = prepend,
  expand = expand,
  expand_to_text = expand_to_text,
  compile = compile,
}

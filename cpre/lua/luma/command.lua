-- The commands `luma` and `luma-expand`.

local environment = require("luma.environment")
local loading = require("luma.loading")
local luma = require("luma")

local USAGE = [[
usage: luma [-l MODULE | SCRIPT]...         expand each script's pattern macros, and run it
       luma-expand [-l MODULE | SCRIPT]...  print the expansions instead

'luam --luma' is the same as luma, and 'luam --luma -d' as luma-expand.
]]

---@class luma.Step
---@field module? string
---@field script? string

---@param arguments string[]
---@return luma.Step[]? steps nil if a module's name is missing
---@return boolean? has_d
local function parse(arguments)
  local steps, has_d, index = {}, false, 1
  while arguments[index] do
    local word = arguments[index]
    if word == "-l" and not arguments[index + 1] then
      return nil
    elseif word == "-l" then
      index = index + 1
      steps[#steps + 1] = { module = arguments[index] }
    elseif word == "-d" then
      has_d = true
    else
      steps[#steps + 1] = word:find("^%-l") and { module = word:sub(3) } or { script = word }
    end
    index = index + 1
  end
  return steps, has_d
end

---@param script string
local function print_expansion(script)
  local written, problem = io.stdout:write(luma.expand(loading.read_source(script), script), "\n")
  if written then
    written, problem = io.stdout:flush()
  end
  if not written then
    error("cannot write to stdout: " .. problem, 0)
  end
end

---@param script string
local function run_script(script)
  rawset(_G, "arg", { [0] = script })
  luma.dofile(script)
end

---@param steps luma.Step[]
---@param expand_only boolean
local function perform(steps, expand_only)
  environment.install(luma.loader)
  for _, name in ipairs(expand_only and {} or { "loadstring", "dostring", "loadfile", "dofile" }) do
    rawset(_G, name, luma[name])
  end
  local take_script = expand_only and print_expansion or run_script
  for _, step in ipairs(steps) do
    if step.module then
      require(step.module)
    else
      take_script(step.script)
    end
  end
end

---@param arguments string[] the words of the command line
---@param expand_only boolean
---@return integer status
local function run(arguments, expand_only)
  local steps, has_d = parse(arguments)
  if not steps then
    io.stderr:write("luma: -l needs the name of a module\n", USAGE)
    return 2
  elseif #steps == 0 or arguments[1] == "--help" then
    io.stdout:write(USAGE)
    return 0
  end
  local finished, problem = pcall(perform, steps, expand_only or has_d)
  if not finished then
    io.stdout:flush()
    io.stderr:write(tostring(problem), "\n")
  end
  return finished and 0 or 1
end

return { run = run }

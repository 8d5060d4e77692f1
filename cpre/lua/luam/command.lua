-- What the luam command does, in order, once main.c has read its options.

local core = require("macro.core")
local files = require("macro.files")
local macro = require("macro")
local outputs = require("luam.outputs")
local searchers = require("macro.searchers")
local terminal = require("luam.terminal")

---@class Options the command line; the fields are named in options.c
---@field input? string
---@field output? string
---@field arguments string[]
---@field draft? boolean
---@field new? string
---@field import? string
---@field public package? string
---@field merge_header? string
---@field apart? string in the runs that macro.apart starts, what they are for

local SUCCESS, FAILURE, WRONG_USAGE = 0, 1, 2

-- A C run is short and nobody feels its pauses, so it collects seldom and in large steps.
local GC_PAUSE, GC_STEP_MULTIPLIER, GC_STEP_SIZE = 400, 1000, 20

local NOT_WITH_MERGE = {
  { field = "output", flag = "-o" },
  { field = "header", flag = "--header" },
  { field = "stubs", flag = "--stubs" },
  { field = "docs", flag = "--docs" },
  { field = "draft", flag = "--draft" },
  { field = "dump", flag = "-d" },
  { field = "interactive", flag = "-i" },
  { field = "new", flag = "--new" },
  { field = "luma", flag = "--luma" },
}

---@param options Options
---@return string[] sources of --merge-header
local function sources_of(options)
  return table.move(options.arguments, 1, #options.arguments, 2, { options.input })
end

---@param options Options
---@return string? problem
local function merge_problem(options)
  for _, option in ipairs(NOT_WITH_MERGE) do
    if options[option.field] then
      return ("%s cannot go with --merge-header"):format(option.flag)
    end
  end
  for _, source in ipairs(sources_of(options)) do
    if source == "-" then
      return "--merge-header needs named sources, not standard input"
    elseif source:find("^%-") then
      return ("unknown option '%s'"):format(source)
    end
  end
  return nil
end

---@param options Options
---@return string? problem
local function usage_problem(options)
  local runs = not (options.c or options.output or options.dump)
  local writes_more = options.header or options.stubs or options.docs
  if options.import and not options.new then
    return "--import needs --new NAME"
  elseif options.package and not options.import then
    return "--package needs --import HEADER"
  elseif options.cc and not options.cc:find("%S") then
    return "--cc needs a command"
  elseif options.merge_header then
    return merge_problem(options)
  elseif options.draft and (not options.input or options.new or writes_more) then
    return "--draft needs a source, and writes nothing but its draft"
  elseif options.c and options.arguments[1] then
    local word = options.arguments[1]
    return (word:find("^%-.") and "unknown option '%s'" or "'%s' is a second input"):format(word)
  elseif options.luma then
    return "--luma must come first"
  elseif options.context and not options.context:find("^%d+$") then
    return ("-c needs a number of lines, not '%s'"):format(options.context)
  elseif options.c and options.interactive then
    return "the prompt is for Lua; -i cannot go with -C"
  elseif options.check and (runs or not options.output and not options.c) then
    return "--check needs -o FILE"
  elseif (options.dependencies or options.dependency_file) and not outputs.has_target(options) then
    return "a dependency file needs the name of its target: add -o FILE or -MT TARGET"
  end
  return nil
end

---@param assignments string[] as given to -V
local function set_variables(assignments)
  for _, list in ipairs(assignments) do
    for assignment in list:gmatch("[^;]+") do
      local name, text = assignment:match("^(.-)=(.*)$")
      _G[name or assignment] = text or true
    end
  end
end

---@param options Options
local function load_macros(options)
  if options.c then
    collectgarbage("incremental", GC_PAUSE, GC_STEP_MULTIPLIER, GC_STEP_SIZE)
    require("lc.init")
    require("export.init")
  end
  for _, name in ipairs(options.libraries) do
    require(name)
  end
end

---@param options Options
---@return Job[] jobs each -e, and then the input
local function jobs_of(options)
  local jobs = {}
  for i, text in ipairs(options.statements) do
    jobs[i] = { name = "(command line)", text = text, aside = options.input ~= nil }
  end
  if options.input == "-" then
    jobs[#jobs + 1] = { name = "stdin" }
  elseif options.input then
    jobs[#jobs + 1] = { name = options.input, path = options.input }
    macro.depend(options.input)
  end
  for _, job in ipairs(jobs) do
    job.language, job.lines = macro.language(), not options.no_lines
  end
  return jobs
end

---@param job Job
---@return userdata result
local function expand(job)
  local result, message = files.expand(job)
  return result or error(message, 0)
end

---@param jobs Job[]
---@return userdata|string result of them all, one after the other
local function expand_all(jobs)
  if #jobs == 1 then
    return expand(jobs[1])
  end
  local texts = {}
  for i, job in ipairs(jobs) do
    texts[i] = core.take_text(expand(job))
  end
  return table.concat(texts, "\n")
end

---@param options Options
local function work(options)
  if options.merge_header then
    require("export.merge.init").stage(options.merge_header, sources_of(options))
    outputs.commit(options, nil)
    return
  end
  _G.arg = { [-1] = options.program, [0] = options.input, table.unpack(options.arguments) }
  _G.unpack, _G.loadstring = table.unpack, load
  searchers.add_command_searchers()
  set_variables(options.variables)
  load_macros(options)
  local jobs = jobs_of(options)
  if options.apart then
    expand_all(jobs)
    require("macro.apart").send()
  elseif options.draft then
    expand_all(jobs)
    local draft = require("lc.driver").last_draft()
    outputs.commit_alone(options, draft or error("--draft needs a source with a module", 0))
  elseif options.c or options.output or (options.dump and #jobs > 0) then
    outputs.commit(options, expand_all(jobs))
  else
    for _, job in ipairs(jobs) do
      local code = core.take_text(expand(job))
      outputs.commit(options, nil)
      require("luam.script").run(code, job, options)
    end
  end
  if options.interactive then
    require("luam.prompt").run(options)
  end
end

---@param options Options
local function create_project(options)
  local created, message = require("luam.new").create(options, function(name, text)
    load_macros(options)
    expand({ name = name, text = text, language = "c" })
  end)
  if not created then
    error(message, 0)
  end
end

---@param options Options
---@return integer status
local function run(options)
  if options.luma_command then
    return require("luma.command").run(options.arguments, options.dump)
  end
  local input = options.input or ""
  local is_named_as_c = input:find("%.lc$") ~= nil or input:find("%.l%.c$") ~= nil
  local implies_c = options.merge_header or options.draft or options.import
  options.c = options.c or is_named_as_c or implies_c ~= nil
  local problem = usage_problem(options)
  if problem then
    io.stderr:write("luam: error: ", problem, "; see luam --help\n")
    return WRONG_USAGE
  end
  macro.options = options
  core.configure({
    language = options.c and "c" or "lua",
    colour = terminal.shows_colour(),
    trace = options.trace,
    tracebacks = options.verbose,
  })
  local succeeded, report = xpcall(options.new and create_project or work, function(failure)
    return require("luam.failures").describe(failure, options.verbose)
  end, options)
  if not succeeded then
    io.stdout:flush()
    io.stderr:write(report)
  end
  return succeeded and SUCCESS or FAILURE
end

return { run = run }

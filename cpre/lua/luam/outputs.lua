-- Writes what a successful run has made: the expansion, staged files and the dependency file.

local core = require("macro.core")
local paths = require("macro.paths")
local staging = require("macro.staging")

---@alias OutputFile { [1]: string|false, [2]: string|userdata } its path, or false for stdout

---@param options Options
---@return boolean whether a dependency file would have a target to name
local function has_target(options)
  return options.output ~= nil or #options.dependency_targets > 0
end

---@param path string
---@return string? identity the same for every name of a file, existing or not; nil for a device
local function identify(path)
  local kind, identity = core.identify(path)
  if kind then
    return kind == "file" and identity or nil
  end
  local _, folder_identity = core.identify(paths.folder(path) .. ".")
  return folder_identity and folder_identity .. "/" .. paths.base_name(path)
end

---@param outputs OutputFile[]
local function refuse_clashes(outputs)
  local uses = {}
  for _, path in ipairs(staging.dependencies) do
    uses[identify(path) or path] = ("the input '%s'"):format(path)
  end
  for _, output in ipairs(outputs) do
    local identity = output[1] and identify(output[1])
    if uses[identity] then
      error(("the output '%s' would overwrite %s"):format(output[1], uses[identity]), 0)
    elseif identity then
      uses[identity] = ("another output, '%s'"):format(output[1])
    end
  end
end

---@param outputs OutputFile[]
local function check(outputs)
  local complaints = {}
  for _, output in ipairs(outputs) do
    local path = output[1]
    if path and not core.is_current(output) then
      local state = core.identify(path) and "differs from what its source gives" or "is missing"
      complaints[#complaints + 1] = ("%s: error: this generated file %s\n"):format(path, state)
    end
  end
  if #complaints > 0 then
    error(require("luam.failures").report(table.concat(complaints)))
  end
end

---@param options Options
---@param expansion string|userdata|nil nil if it is to be run, or only a merged header is made
local function commit(options, expansion)
  -- Make takes the main output's time for that of the whole run, so it is replaced last.
  local outputs = table.move(staging.outputs, 1, #staging.outputs, 1, {})
  local wants_depfile = (options.dependencies or options.dependency_file) and not options.check
  if wants_depfile and (expansion or options.merge_header) then
    local depfile = require("luam.depfile").describe(options, staging.dependencies)
    table.insert(outputs, expansion and #outputs + 1 or 1, depfile)
  end
  if expansion then
    outputs[#outputs + 1] = { options.output ~= "-" and options.output or false, expansion }
  end
  refuse_clashes(outputs)
  if options.check then
    check(outputs)
    return
  end
  local written, message = core.write_files(outputs)
  if not written then
    error(message, 0)
  end
end

---Writes this text in the place of the expansion, and none of the staged files.
---@param options Options
---@param text string
local function commit_alone(options, text)
  for index in ipairs(staging.outputs) do
    staging.outputs[index] = nil
  end
  commit(options, text)
end

return { has_target = has_target, commit = commit, commit_alone = commit_alone }

-- The dependency file of -MD, in the dialect that make, Ninja and CMake all read.

local paths = require("macro.paths")

-- What make takes for syntax differs between the two sides of a rule.
local SPECIAL_IN_TARGETS, SPECIAL_IN_PREREQUISITES = "[ \t#:;%%]", "[ \t#:;|]"

---@param path string
---@param special string a pattern for one character
---@return string
local function escape(path, special)
  if path:find("[\n\r]") then
    error(("a dependency file cannot name %q, which holds a line end"):format(path), 0)
  end
  -- A backslash is special only before a character that needs one itself.
  path = path:gsub("(\\*);", "%1%1\\;") -- make unescapes a semicolon twice
  return (path:gsub("(\\*)(" .. special .. ")", "%1%1\\%2"):gsub("%$", "$$"))
end

---@param names string[]
---@param special string
---@param separator string
---@return string
local function join(names, special, separator)
  local escaped = {}
  for i, name in ipairs(names) do
    escaped[i] = escape(name, special)
  end
  return table.concat(escaped, separator)
end

---@param options Options
---@param dependencies string[]
---@return OutputFile
local function describe(options, dependencies)
  local main_output = options.merge_header or options.output
  local targets = options.dependency_targets[1] and options.dependency_targets or { main_output }
  -- Any source of a merged header may leave its list one day.
  local needed = not options.merge_header and (options.input or ""):gsub("^%./", "")
  local prerequisites = join(dependencies, SPECIAL_IN_PREREQUISITES, " \\\n  ")
  local rules = { ("%s: %s\n"):format(join(targets, SPECIAL_IN_TARGETS, " "), prerequisites) }
  -- With a rule of its own, a dependency that has been deleted does not stop make. But make reads
  -- any rule whose target holds "=" as an assignment.
  for _, path in ipairs(dependencies) do
    if path ~= needed and not path:find("=") then
      rules[#rules + 1] = escape(path, SPECIAL_IN_TARGETS) .. ":\n"
    end
  end
  local output = main_output or targets[1]
  local beside_output = paths.folder(output) .. paths.base_name(output):gsub("%.[^.]*$", "") .. ".d"
  return { options.dependency_file or beside_output, table.concat(rules, "\n") }
end

return { describe = describe }

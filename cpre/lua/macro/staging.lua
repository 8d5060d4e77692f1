-- The files that a run has read, and those that it will write if it succeeds.

---@type { [1]: string, [2]: string }[] path and text, in the order first staged
local outputs = {}
---@type string[]
local dependencies = {}

local output_of_path, is_dependency = {}, {}

---@param path string
---@param text string
local function stage(path, text)
  if type(path) ~= "string" or type(text) ~= "string" then
    error("macro.stage takes a path and a text, both strings", 2)
  end
  if not output_of_path[path] then
    output_of_path[path] = { path }
    outputs[#outputs + 1] = output_of_path[path]
  end
  output_of_path[path][2] = text
end

---@param path string
local function depend(path)
  if type(path) ~= "string" then
    error("macro.depend takes a path, which is a string", 2)
  end
  path = path:gsub("^%./", "")
  if not is_dependency[path] then
    is_dependency[path] = true
    dependencies[#dependencies + 1] = path
  end
end

return { stage = stage, depend = depend, outputs = outputs, dependencies = dependencies }

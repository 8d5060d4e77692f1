-- Completes a `script`. Its values travel as those of a callback do: arguments go to Lua, and
-- results come back.

local callbacks = require("lc.analysis.callbacks")
local conditions = require("lc.model.conditions")
local diagnostics = require("lc.diagnostics")
local types = require("lc.analysis.types")

local fail = diagnostics.fail

local NO_RESULTS = { pointer = true, file = true, callback = true }

---@param index lc.TypeIndex
---@param script lc.Function
---@param value lc.Value its result, or an `out` parameter
---@param spelling lc.Spelling
local function complete_output(index, script, value, spelling)
  local declared = assert(value.declared)
  local type = types.resolve(index, declared, "parameter", script, spelling)
  if type.is_index or type.is_indirect or type.is_spread or NO_RESULTS[type.kind] then
    fail(declared.token, "a '%s' would not outlive the script; return a value", type.name)
  elseif value.ownership then
    fail(value.token, "a script's result stays Lua's; remove '%s'", value.ownership)
  end
  value.type = type
  table.insert(script.outputs, value)
end

---@param file lc.File
---@param script lc.Function
local function check_is_new(file, script)
  for _, other in ipairs(file.scripts) do
    if other == script then
      return
    elseif
      other.name == script.name and conditions.go_together(other.condition, script.condition)
    then
      local message = "there is already a script '%s'; rename one, and keep its Lua name with 'as'"
      diagnostics.fail_as_second(script.token, other.token, message, script.name)
    end
  end
end

---@param index lc.TypeIndex
---@param script lc.Function
local function complete(index, script)
  local result = script.result
  check_is_new(index.file, script)
  script.outputs = {}
  if result and result.declared.spelling.text ~= "void" then
    complete_output(index, script, result, result.declared.spelling)
  end
  for _, parameter in ipairs(script.parameters) do
    local spelling = parameter.declared.spelling
    if parameter.direction == "in" then
      parameter.type = callbacks.argument_type(index, script, parameter)
    elseif spelling.pointee then
      complete_output(index, script, parameter, spelling.pointee)
    else
      fail(
        parameter.token,
        "an 'out' parameter is a pointer; write out %s *%s",
        spelling.text,
        parameter.name
      )
    end
  end
end

return { complete = complete }

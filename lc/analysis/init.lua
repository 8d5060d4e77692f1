-- Completes the model once the whole file has been read: resolves each type, reports mistakes, and
-- decides what each function and class needs at run time.

local callbacks = require("lc.analysis.callbacks")
local declarations = require("lc.analysis.declarations")
local features = require("lc.analysis.features")
local functions = require("lc.analysis.functions")
local leaves = require("lc.analysis.leaves")
local lifetimes = require("lc.analysis.lifetimes")
local members = require("lc.analysis.members")
local names = require("lc.analysis.names")
local types = require("lc.analysis.types")

---@param index lc.TypeIndex
---@param step lc.Step
local function complete_constants(index, step)
  for _, constant in ipairs(step.constants or {}) do
    local declared = constant.declared
    local hook = declared and declared.spelling.text .. "_set"
    if
      declared
      and index.file.c_macros[hook]
      and not types.find(index, declared, "constant", step)
    then
      constant.setter = ('%s("%s", %s)'):format(hook, constant.name, constant.value.text)
    elseif declared then
      constant.type = types.resolve(index, declared, "constant", step)
    end
  end
end

---A function that has no marks, and only lc's own types, needs nothing worked out.
---@param index lc.TypeIndex
---@param fn lc.Function
---@return boolean whether it is such a one
local function complete_bare(index, fn)
  local result, none = fn.result, {}
  for _, parameter in ipairs(fn.parameters) do
    parameter.type = types.built_in(index, assert(parameter.declared))
    if not parameter.type then
      return false
    end
  end
  if result then
    result.type = types.built_in(index, assert(result.declared))
    result.is_output = result.type ~= nil
  end
  fn.outputs = { result and result.type and result }
  fn.derived, fn.consumed, fn.gifts, fn.callbacks = none, none, none, none
  return not result or result.type ~= nil or result.declared.spelling.text == "void"
end

---@param file lc.File
local function complete_forms(file)
  local index = declarations.index(file)
  declarations.complete(index)
  for _, declaration in ipairs(file.declarations) do
    if declaration.signature then
      callbacks.complete_signature(index, declaration.signature)
    end
  end
  for _, fn in ipairs(file.functions) do
    if not (fn.bare_signature and complete_bare(index, fn)) then
      fn.bare_signature = nil
      functions.complete(index, fn)
    end
  end
  for _, script in ipairs(file.scripts) do
    require("lc.analysis.scripts").complete(index, script)
  end
  for _, class in ipairs(file.classes) do
    members.complete(index, class)
  end
  for _, module in ipairs(file.modules) do
    members.complete(index, module)
    for _, step in ipairs(module.steps) do
      complete_constants(index, step)
    end
  end
  for _, step in ipairs(file.assignments) do
    complete_constants(index, step)
  end
  for _, use in ipairs(file.array_uses) do
    use.type = types.resolve(index, use.declared, "element", use.part.subject)
  end
  if file.exports[1] then
    require("lc.analysis.sharing").check_exports(index)
  end
end

---@param files lc.File[] a source, and all that it uses
local function complete(files)
  for _, file in ipairs(files[2] and files or {}) do
    require("lc.analysis.sharing").add_used_types(file)
  end
  for _, file in ipairs(files) do
    complete_forms(file)
  end
  lifetimes.complete(files)
  for _, file in ipairs(files) do
    names.complete(file)
  end
  for _, file in ipairs(files) do
    leaves.complete(file)
    features.complete(file)
  end
end

return { complete = complete }

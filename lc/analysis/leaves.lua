-- Checks what `leaf` promises, as far as the forms show it, and finds the classes that have leaves.

local classes = require("lc.model.classes")
local diagnostics = require("lc.diagnostics")
local walk = require("lc.analysis.walk")

local fail = diagnostics.fail

---The body of a leaf is not given `L`, so the compiler refuses any use that is not seen here.
---@param fn lc.Function
local function check_state(fn)
  if fn.state_use then
    fail(fn.state_use, "a leaf has no 'L'; report errors with 'raises(...)', or remove 'leaf'")
  end
  for _, parameter in ipairs(fn.parameters) do
    local value = parameter.passed or parameter.fixed
    if value and value.text == "L" then
      fail(value.token, "a leaf cannot give 'L' to C, which could run Lua with it; remove 'leaf'")
    end
  end
end

---@type lc.Visitor
local function refuse_callback(type, use)
  if type.kind == "callback" and use.is_read then
    fail(use.token, "a leaf never runs Lua, so it takes no callback; remove 'leaf'")
  end
end

---@param scope lc.Scope
---@return boolean whether one of its own functions or properties is a leaf
local function has_own_leaf(scope)
  for _, group in ipairs(scope.groups) do
    for _, fn in ipairs(group.functions) do
      if fn.leaf then
        return true
      end
    end
  end
  for _, member in ipairs(scope.members) do
    if member.getter and member.getter.leaf or member.setter and member.setter.leaf then
      return true
    end
  end
  return false
end

---@param class lc.Class
---@return boolean whether it has or inherits a leaf, in this file or in the one that it comes from
local function has_leaves(class)
  for _, base in ipairs(classes.bases_of(class)) do
    if has_leaves(base) then
      return true
    end
  end
  return has_own_leaf((class.origin or class) --[[@as lc.Class]])
end

---@param file lc.File
local function complete(file)
  for _, fn in ipairs(walk.functions(file)) do
    if fn.leaf then
      file.features.leaves = true
      check_state(fn)
      walk.function_types(fn, refuse_callback)
    end
  end
  for _, class in ipairs(file.classes) do
    class.has_leaves = has_leaves(class)
    for _, member in ipairs(class.has_leaves and classes.all_members(class) or {}) do
      member.is_in_leaf_class = true
    end
    -- A class that is derived from another file's must let LuaJIT find the leaves that it inherits.
    if class.has_leaves and not class.origin then
      file.features.leaves = true
    end
  end
end

return { complete = complete }

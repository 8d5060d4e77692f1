-- Gives each form the stem of its names in C. A stem is made of the form's own name and types, so
-- it stays as it is when a neighbour is added.

local conditions = require("lc.model.conditions")
local files = require("lc.model.file")
local functions = require("lc.model.functions")
local types = require("lc.model.types")

---@class lc.Names
---@field stems table<table, string>
---@field markers table<table, string> of the forms that may not be compiled
---@field branches table<table, string> of the functions whose bodies end outside their `#if`
---@field twins table<table, string> of the overloads that share a marker, but not a signature
---@field holders table<string, lc.Form[]> the forms that have each stem
local Names = {}
Names.__index = Names

-- With `l_` before them, these are macros of Lua's own headers.
local TAKEN_BY_LUA =
  { floor = true, floatatt = true, mathlim = true, mathop = true, sprintf = true }

---Functions that are never compiled together share a name, so that C code can call either.
---@param fn lc.Function
---@param other lc.Function
---@return boolean
local function can_share(fn, other)
  if fn.form ~= other.form then
    return false
  elseif conditions.are_exclusive(fn.condition, other.condition) then
    return true
  end
  local is_twin = fn.module == other.module
    and functions.signature(fn) == functions.signature(other)
  return is_twin and not conditions.go_together(fn.condition, other.condition)
end

---@param form lc.Form
---@param stem string
---@param space string names of different sorts cannot clash
---@return boolean has_taken
function Names:take(form, stem, space)
  local holders = self.holders[space .. stem] or {}
  for _, other in ipairs(holders) do
    if
      space ~= "function " or not can_share(form --[[@as lc.Function]], other --[[@as lc.Function]])
    then
      return false
    end
  end
  holders[#holders + 1] = form
  self.holders[space .. stem], self.stems[form] = holders, stem
  return true
end

---@param form lc.Form
---@param stem string
---@param space string
---@param module? lc.Module its condition is no reason for a marker
function Names:add(form, stem, space, module)
  local count = 1
  while not self:take(form, count == 1 and stem or stem .. "_" .. count, space) do
    count = count + 1
  end
  local outer = module and module.condition
  if form.condition and not (outer and outer.key == form.condition.key) then
    local sort = space == "function " and "" or space:gsub(" ", "_")
    self.markers[form] = "LUAM_HAS_" .. sort .. self.stems[form]
  end
end

---@param fn lc.Function
function Names:add_function(fn)
  local alias = fn.form == "bind" and fn.aliases and fn.aliases[1]
  local owner = alias and alias.class and alias.class.text or fn.class and fn.class.name
  local stem = alias and alias.token.text or fn.name
  if fn.form == "constructor" then
    stem = "new_" .. stem
  elseif owner then
    stem = owner .. "_" .. stem
  end
  local holder = (self.holders["function " .. stem] or {})[1] --[[@as lc.Function?]]
  if holder and not can_share(fn, holder) then
    local suffix = types.word_for(functions.signature(fn))
    local is_overload = holder.module == fn.module
    stem = is_overload and stem .. "_" .. (suffix ~= "" and suffix or "void")
      or files.flat_name(fn.module) .. "_" .. stem
  end
  self:add(fn, stem, "function ", fn.module)
end

---A dispatcher must test the arguments for the one that is compiled, of those that share a name.
---@param fn lc.Function
function Names:add_twin(fn)
  local place, differs = 0, false
  for index, other in ipairs(self.holders["function " .. self.stems[fn]] or {}) do
    place = other == fn and index or place
    differs = differs or functions.signature(other --[[@as lc.Function]]) ~= functions.signature(fn)
  end
  self.twins[fn] = differs and ("LUAM_TWIN_%d_%s"):format(place, self.stems[fn]) or nil
end

---@param scope lc.Scope
---@param stem string
---@param module lc.Module
function Names:add_members(scope, stem, module)
  for _, member in ipairs(scope.members) do
    self:add(member, stem .. "_" .. member.name, "member ", module)
    for _, accessor in ipairs({ member.getter, member.setter }) do
      self.stems[accessor], self.markers[accessor] = self.stems[member], self.markers[member]
    end
  end
end

---@param module lc.Module
function Names:add_module(module)
  local stem = files.flat_name(module)
  self:add(module, stem, "module ", module)
  self:add_members(module, stem, module)
  for _, step in ipairs(module.steps) do
    local first = step.constants and step.constants[1] and step.constants[1].name
    self:add(step, step.kind == "initial" and step.name or first or stem, step.kind .. " ", module)
  end
  for _, class in ipairs(module.classes) do
    self:add(class, class.name, "class ") -- a later module of the file registers it too
    self:add_members(class, class.name, module)
    for name, hooks in pairs(class.hooks) do
      for _, hook in ipairs(hooks) do
        self:add(hook, class.name, name .. " ", module)
      end
    end
  end
end

---@param file lc.File
---@return lc.Names
local function new(file)
  local names = { stems = {}, markers = {}, branches = {}, twins = {}, holders = {} }
  setmetatable(names, Names)
  for _, module in ipairs(file.modules) do
    names:add_module(module)
  end
  for _, fn in ipairs(file.functions) do
    names:add_function(fn)
  end
  for _, fn in ipairs(file.functions) do
    if names.markers[fn] then
      names:add_twin(fn)
    end
  end
  for _, part in ipairs(file.parts) do
    if part.kind == "wrapper" then
      names:add_branch(part)
    end
  end
  return names
end

---The C function that converts a function's arguments and results.
---@param fn lc.Function
---@return string
function Names:wrapper(fn)
  if fn.form == "getter" then
    return "luam_getter_" .. self.stems[fn]
  end
  local stem = self.stems[fn]
  if fn.uses_call then
    return "luam_wrap_" .. stem
  end
  return "l_" .. stem .. (TAKEN_BY_LUA[stem] and "_" or "")
end

---A macro may be defined or undefined later in the file, so a condition is not tested a second
---time. The form defines a marker where it stands, and its registration tests that.
---@param form table
---@return string line
function Names:define_marker(form)
  local marker, branch, twin = self.markers[form], self.branches[form], self.twins[form]
  return (marker and "#define " .. marker .. "\n" or "")
    .. (branch and "#define " .. branch .. "\n" or "")
    .. (twin and "#define " .. twin .. "\n" or "")
end

---The branches of an `#if` may each have a head, and share the body. The wrappers then follow that,
---outside the `#if`, and each needs a marker that its twins do not have.
---@param part lc.Part a wrapper's
function Names:add_branch(part)
  local fn, depth = part.subject, part.condition and part.condition.depth or 0
  if fn.condition and depth < fn.condition.depth then
    local branch = { name = fn.name, token = fn.token, position = fn.position }
    self:add(branch, self.stems[fn], "branch ")
    self.branches[fn] = "LUAM_IN_BRANCH_" .. self.stems[branch]
  end
end

return { new = new }

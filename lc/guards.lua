-- Decides which functions are registered behind a guard (templates/lc/support/calls.tmpl).
--
-- A guard costs a protected call, so a function gets one only if it owns memory, can run a
-- callback, or can run Lua code (if only a finalizer) while it uses an object that can be closed.
-- If the one reason is that its C code might call back, the guard is wary: it steps aside while no
-- callback exists.

local bodies = require("lc.bodies")
local code = require("lc.code")

local NO_BODY = { own_count = 0 }

---@param fn lc.Function
---@param test fun(parameter: lc.Parameter): any
---@return boolean
local function any_argument(fn, test)
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and test(parameter) then
      return true
    end
  end
  return false
end

---@param parameter lc.Parameter
---@return boolean?
local function can_be_closed(parameter)
  return parameter.type.class and parameter.type.class.can_be_closed
end

---@param parameter lc.Parameter
---@return boolean whether reading it can run Lua code
local function is_eventful(parameter)
  return parameter.keep or not (parameter.type.is_simple or parameter.type.class)
end

---@param parameter lc.Parameter
---@return boolean?
local function needs_undoing(parameter)
  return parameter.type.needs_guard
end

---@param file lc.File
---@param fn lc.Function
---@param body lc.Body
---@return "guarded"|"wary"|nil
local function guard_of(file, fn, body)
  if fn.needs_guard or body.own_count > 0 or any_argument(fn, needs_undoing) then
    return "guarded"
  elseif body.yields then -- no yield crosses a protected call
    return nil
  end
  local calls = body.calls or fn.binds and not require("lc.standard_functions")[fn.binds]
  local runs_lua = body.uses_state or fn.uses_state or any_argument(fn, is_eventful)
  local uses_objects_late = runs_lua or fn.reads_after or fn.fails
  local can_lose_an_object = body.fetches or uses_objects_late and any_argument(fn, can_be_closed)
  if file.owns_in_helpers and calls or file.features.lives and can_lose_an_object then
    return "guarded"
  elseif file.features.callbacks and calls then
    return runs_lua and "guarded" or "wary"
  end
end

---@param file lc.File
---@return boolean whether lc_own is used in a place that any function might reach
local function owns_in_helpers(file)
  local count = 0
  for _, fn in ipairs(file.functions) do
    count = count + (fn.start and bodies.of(fn).own_count or 0)
  end
  local is_in_macro = file.source:find("#%s*define[^\n]*lc_own")
    or file.source:find("\\\n[^\n]*lc_own")
  return count < (file.own_count or 0) or is_in_macro ~= nil
end

---A derived object may be closed while a method of its base is running.
---@param file lc.File
local function find_closable_classes(file)
  for _, class in ipairs(file.classes) do
    class.has_life = class.has_life or class.base and class.base.has_life
    local ancestor = class.has_life and class
    while ancestor and not ancestor.can_be_closed do
      ancestor.can_be_closed, ancestor = true, ancestor.base
    end
  end
end

---Sets `guard` on each function.
---@param file lc.File
local function decide(file)
  find_closable_classes(file)
  local features = file.features
  if file.mentions_own then
    code.need(file, "lc_own")
    file.owns_in_helpers = owns_in_helpers(file)
  end
  local bodies_matter = file.mentions_own or features.callbacks or features.lives
  for _, fn in ipairs(file.functions) do
    local body = bodies_matter and fn.start and bodies.of(fn) or NO_BODY
    fn.guard = guard_of(file, fn, body)
    features.guards = features.guards or fn.guard
  end
end

return { decide = decide }

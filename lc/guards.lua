-- Decides which functions are registered behind a guard (templates/lc/support/calls.tmpl).
--
-- A guard costs a protected call, so a function gets one only if it owns memory, can run a
-- callback, or can run Lua code (if only a finalizer) while it uses an object that can be closed.

local bodies = require("lc.bodies")
local code = require("lc.code")

local NO_BODY = { own_count = 0 }

---@param fn lc.Function
---@param body lc.Body
---@return boolean
local function can_lose_an_object(fn, body)
  local has_closable, runs_lua = false, body.uses_state or fn.uses_state or fn.reads_after
  for _, parameter in ipairs(fn.parameters) do
    local type = parameter.index and parameter.type
    if type then
      has_closable = has_closable or type.class and type.class.can_be_closed
      runs_lua = runs_lua or parameter.keep or not (type.is_simple or type.class)
    end
  end
  return has_closable and (runs_lua or fn.fails ~= nil) or body.fetches or false
end

---@param file lc.File
---@param fn lc.Function
---@param body lc.Body
---@return boolean
local function needs_guard(file, fn, body)
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and parameter.type.needs_guard then
      return true
    end
  end
  if fn.needs_guard or body.own_count > 0 then
    return true
  elseif body.yields then -- no yield crosses a protected call
    return false
  end
  local calls = body.calls or fn.calls
  return (file.features.callbacks and calls or file.owns_in_helpers and calls)
    or file.features.lives and can_lose_an_object(fn, body)
    or false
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

---Sets `is_guarded` on each function.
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
    fn.is_guarded = needs_guard(file, fn, body)
    features.guards = features.guards or fn.is_guarded
  end
end

return { decide = decide }

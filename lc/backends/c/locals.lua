-- The names of the variables in one wrapper.
--
-- A parameter keeps its name, so that the user's expressions can see it. Only if that would hide a
-- name that the wrapper needs, such as that of a type or of the function that it calls, does it get
-- another; those expressions are then changed to match.

local text = require("lc.backends.c.text")

local NEEDED = { L = true, errno = true, size_t = true, NULL = true }

---@class lc.Locals
---@field fn lc.Function
---@field result string the variable for the function's result
---@field renamed? table<string, string>
---@field taken? table<string, boolean> made when a further variable is first asked for
---@field extras table<string, string>
local Locals = {}
Locals.__index = Locals

---@param unit lc.Unit
---@param fn lc.Function
---@return table<string, boolean> names of its callee, and in its types
local function needed_words(unit, fn)
  local words = { [fn.callee and fn.callee:match("[^(][^)]*") or "L"] = true }
  for position = 0, #fn.parameters do
    local value = fn.parameters[position] or fn.result
    local c_type = value.type and unit:c_type(value.type)
      or position > 0 and value.declared and value.declared.spelling.base
    for word in pairs(text.words_in[c_type or ""]) do
      words[word] = true
    end
  end
  return words
end

---@param unit lc.Unit
---@param fn lc.Function
---@return lc.Locals
local function new(unit, fn)
  local locals = setmetatable({ fn = fn, result = "result", extras = {} }, Locals)
  if not fn.result then
    return locals
  end
  local words = needed_words(unit, fn)
  for _, parameter in ipairs(fn.parameters) do
    local name = parameter.name
    local is_hiding = NEEDED[name] or words[name] or name:find("^lua[_mL]") and not parameter.passed
    if name == "result" and (parameter.direction ~= "in" or fn.is_status) then
      is_hiding = fn.result.type ~= nil
    elseif name == "result" then
      locals.result = "luam_result" -- as released, the user's expressions see the parameter
    end
    if is_hiding then
      locals.renamed = locals.renamed or {}
      locals.renamed[name] = locals:fresh(name .. "_")
    end
  end
  return locals
end

---@param name string
---@return string name that no parameter has, and no expression mentions
function Locals:fresh(name)
  if not self.taken then
    self.taken = { [self.fn.callee or ""] = true }
    for _, parameter in ipairs(self.fn.parameters) do
      local value = parameter.default or parameter.fixed or parameter.passed
      for _, used in ipairs(value and value.names or {}) do
        self.taken[used] = true
      end
      self.taken[parameter.name] = true
    end
  end
  while self.taken[name] do
    name = name .. "_"
  end
  self.taken[name] = true
  return name
end

---@param value lc.Value a parameter or the result
---@return string
function Locals:name(value)
  local name = (value --[[@as lc.Parameter]]).name
  return name and (self.renamed and self.renamed[name] or name) or self.result
end

---A further variable that belongs to a value, such as `buffer_count`.
---@param value lc.Value
---@param suffix string
---@return string
function Locals:extra(value, suffix)
  local wanted = (
    (value --[[@as lc.Parameter]]).name or "result"
  )
    .. "_"
    .. suffix
  local key = value == self.fn.result and "-> " .. wanted or wanted
  self.extras[key] = self.extras[key] or self:fresh(wanted)
  return self.extras[key]
end

---A parameter named `result` that is a pointer is told from the result by being followed.
---@param code string of the user's
---@return string
function Locals:spell(code)
  local renamed = self.renamed
  return not renamed and code
    or text.rename(code, function(name, before, after)
      local is_followed = before == "*" or after == "->" or after:sub(1, 1) == "["
      if name == "L" or name == "result" and not is_followed or after:sub(1, 1) == "(" then
        return nil
      end
      return renamed and renamed[name]
    end)
end

return { new = new }

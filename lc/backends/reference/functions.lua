-- The entry of a function: its signatures, its comments, and what the signatures leave unsaid.

local functions = require("lc.model.functions")
local markdown = require("lc.backends.reference.markdown")
local signatures = require("lc.backends.stubs.signatures")

local code = markdown.code

local YIELDS_NOTE = "It yields, and returns what its coroutine is next resumed with."

---@param type string as the stubs have it
---@param module lc.Module
---@return string type without the name of the module, on whose page it stands
local function shortened(type, module)
  local prefix = "%f[%w_.]" .. module.name:gsub("%p", "%%%0") .. "%."
  return (type:gsub(prefix, ""))
end

---@param fn lc.Function
---@param name string as it is called, such as "m.open" or "File:read"
---@return string
local function signature_of(fn, name)
  local is_method = name:find(":") ~= nil
  local parameters, results = {}, {}
  for index, parameter in ipairs(signatures.parameters_of(fn, is_method)) do
    if index > 1 or not is_method then
      table.insert(parameters, ("%s%s: %s"):format(parameter.name, parameter.mark, parameter.type))
    end
  end
  local is_as_in_stubs = fn.form == "def" and not fn.result or fn.form == "callback"
  local values = is_as_in_stubs and signatures.results_of(fn) or signatures.successes(fn, false)
  for index, result in ipairs(values) do
    results[index] = result.name and result.name .. ": " .. result.type or result.type
  end
  if not results[1] and fn.failure and not fn.failure.raises then
    results[1] = "true"
  end
  local returns = results[1] and " -> " .. table.concat(results, ", ") or ""
  return name .. shortened("(" .. table.concat(parameters, ", ") .. ")" .. returns, fn.module)
end

---@param fn lc.Function
---@param parameter lc.Parameter
---@return string markdown
local function name_of(fn, parameter)
  return parameter == fn.this and "the object" or code(signatures.variable(parameter.name))
end

---@param failure lc.Failure
---@return string
local function failure_note(failure)
  if failure.raises then
    return "If it fails, it raises an error."
  elseif not failure.message then
    return "If it fails, it returns `nil`, a message and `errno`."
  end
  return failure.code and "If it fails, it returns `nil`, a message and a code."
    or "If it fails, it returns `nil` and a message."
end

---@param fn lc.Function
---@param notes string[] receives what becomes of the objects that it takes and makes
local function add_lifetime_notes(fn, notes)
  for _, parameter in ipairs(fn.consumed or {}) do
    notes[#notes + 1] = ("It closes %s."):format(name_of(fn, parameter))
  end
  for _, gift in ipairs(fn.gifts or {}) do
    local note = "Afterwards, %s belongs to %s and closes with it."
    notes[#notes + 1] = note:format(name_of(fn, gift.gift), name_of(fn, gift.owner))
  end
  for _, token in ipairs(fn.keeps or {}) do
    local kept = functions.find_parameter(fn, token.text) or assert(fn.this)
    local closes = kept.type.class and kept.type.class.has_life and ", and closes with it" or ""
    notes[#notes + 1] = ("The result keeps %s alive%s."):format(name_of(fn, kept), closes)
  end
end

---@param fn lc.Function
---@param scope lc.Scope
---@return string markdown
local function notes_of(fn, scope)
  local notes = {}
  if fn.takes_fields then
    notes[1] = "It takes the fields in order, or one table of them. Those left out are zero."
  end
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and parameter.default then
      local note = "The default of %s is %s."
      notes[#notes + 1] = note:format(name_of(fn, parameter), code(parameter.default.text))
    end
  end
  for _, requirement in ipairs(fn.requirements or {}) do
    local message = requirement.message.text:match('^"[^"]*"$')
    notes[#notes + 1] = message and ("It can raise the error %s."):format(code(message))
  end
  notes[#notes + 1] = fn.iterator and "Use it to start a `for` loop."
  notes[#notes + 1] = fn.yields and YIELDS_NOTE or nil
  add_lifetime_notes(fn, notes)
  notes[#notes + 1] = fn.failure and failure_note(fn.failure)
  if fn.condition and fn.condition.key ~= (scope.condition or {}).key then
    notes[#notes + 1] = "It exists only in some builds."
  end
  return table.concat(notes, " ")
end

---Adds one entry for the functions that share a name.
---@param page lc.Page
---@param scope lc.Scope
---@param overloads lc.Function[]
---@param name_for fun(fn: lc.Function): string how Lua calls it
local function add(page, scope, overloads, name_for)
  local shown = { [scope.doc or ""] = true } -- a constructor without a comment has its class's
  page:add_heading(3, code(name_for(overloads[1])))
  for _, fn in ipairs(overloads) do
    local signature, notes = signature_of(fn, name_for(fn)), notes_of(fn, scope)
    if not shown[signature] then -- twins in the branches of an #if
      page:add_lua({ signature })
      page:add_comment(not shown[fn.doc] and fn.doc or nil)
      page:add(notes)
      shown[signature], shown[fn.doc or ""] = true, true
    end
  end
end

return { shortened = shortened, signature_of = signature_of, add = add }

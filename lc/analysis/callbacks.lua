-- Completes the signature of a callback type, and works out how a function passes its callbacks.

local classes = require("lc.model.classes")
local diagnostics = require("lc.diagnostics")
local functions = require("lc.model.functions")
local types = require("lc.analysis.types")

local fail = diagnostics.fail

---@param type lc.Type of a callback's parameter
---@return boolean whether it is a pointer of a sort that most often has several values behind it
local function may_be_array(type)
  local base = type.kind == "pointer" and type.base
  return base and base.kind ~= "record" and (not type.is_const or base.is_pointer == true) or false
end

---@param index lc.TypeIndex
---@param signature lc.Function
---@param parameter lc.Parameter
---@return lc.Type
local function argument_type(index, signature, parameter)
  local declared = parameter.converted or assert(parameter.declared)
  local type = declared.size and types.buffer_of(index, declared, declared.spelling, signature)
    or types.resolve(index, declared, "argument", signature)
  if type.is_index then
    fail(
      declared.token,
      "a %s runs on a stack of its own, so it cannot take a '%s'",
      signature.form,
      type.name
    )
  elseif not type.can_push or not parameter.converted and may_be_array(type) then
    types.refuse(index, declared, "argument", signature)
  end
  return type
end

---@param index lc.TypeIndex
---@param signature lc.Function
local function complete_signature(index, signature)
  local context, result = functions.context_parameter(signature), signature.result
  for _, parameter in ipairs(signature.parameters) do
    if parameter.is_context and (parameter ~= context or signature.context ~= nil) then
      fail(parameter.token, "a callback has one context; remove the others")
    elseif not parameter.is_context then
      parameter.type = argument_type(index, signature, parameter)
    end
  end
  local declared = result and assert(result.declared)
  if not (result and declared) or declared.spelling.text == "void" then
    return
  end
  result.type = types.resolve(index, declared, "parameter", signature)
  if result.type.is_index or result.type.kind == "pointer" or result.type.kind == "file" then
    local text = declared.spelling.text
    fail(declared.token, "a '%s' would not outlive the callback; return a value", text)
  elseif result.ownership or result.type.is_indirect then
    fail(result.token, "a callback's result stays Lua's; return a plain value")
  end
end

---@param type? lc.Type
---@return "parameter"|"expression"|"thread"|nil how the relay of a callback type finds its value
local function context_of(type)
  local signature = type and type.kind == "callback" and type.declaration.signature
  if not signature then
    return nil
  elseif signature.context == false then
    return "thread"
  end
  return signature.context and "expression"
    or functions.context_parameter(signature) and "parameter"
end

---@param fn lc.Function
---@param parameter lc.Parameter
---@return boolean whether the value of a fixed argument is made from it
local function is_passed_by_hand(fn, parameter)
  for _, other in ipairs(fn.parameters) do
    for _, name in ipairs(other.fixed and other.fixed.names or {}) do
      if name == parameter.name then
        return true
      end
    end
  end
  return false
end

---The relays of callbacks that share one context tell them apart by their types.
---@param parameters lc.Parameter[]
local function check_can_share(parameters)
  local seen = {}
  for _, parameter in ipairs(parameters) do
    local name = parameter.type.declaration.name
    if seen[name] then
      local message =
        "'%s' and '%s' share a context, so they need two types; declare a second callback"
      fail(parameter.token, message, seen[name].name, parameter.name)
    end
    seen[name] = parameter
  end
end

---@param fn lc.Function
---@param callbacks lc.Parameter[] those for which the function has no `context` parameter
local function pass_without_context(fn, callbacks)
  local hook = fn.this and classes.hooks_of(fn.this.type.class, "context")
  for _, parameter in ipairs(callbacks) do
    if hook and parameter.keep and parameter.keep ~= "once" then
      parameter.keep = "handler"
    elseif fn.form == "bind" and not is_passed_by_hand(fn, parameter) then
      local message = "C must be given a context for '%s': mark that parameter, as in "
        .. "'context void *data'; or write 'handler' before this one, "
        .. "and give the class a context(void *data) { ... }"
      fail(parameter.token, message, parameter.name)
    end
  end
end

---Pairs the callbacks that a function takes with its `context` parameters.
---@param fn lc.Function
local function complete_passing(fn)
  local contexts, relayed, on_thread = {}, {}, {}
  for _, parameter in ipairs(fn.parameters) do
    local context = parameter.index and context_of(parameter.type)
    if parameter.is_context then
      table.insert(contexts, parameter)
    elseif context == "thread" and parameter.keep then
      fail(parameter.token, "C has no context for '%s', so it cannot be kept", parameter.name)
    elseif context then
      table.insert(context == "thread" and on_thread or relayed, parameter)
      table.insert(fn.callbacks, parameter)
    end
  end
  check_can_share(on_thread)
  if #contexts == #relayed then
    for position, context in ipairs(contexts) do
      context.shared_by = { relayed[position] }
    end
  elseif not contexts[1] then
    pass_without_context(fn, relayed)
  elseif contexts[2] or not relayed[1] then
    local message = "this context belongs to no callback; its type needs a 'context' too"
    fail(contexts[#contexts].token, message)
  else
    check_can_share(relayed)
    contexts[1].shared_by = relayed
    for _, parameter in ipairs(relayed) do
      if parameter.keep ~= relayed[1].keep then
        fail(parameter.token, "callbacks that share a context last equally long; mark them alike")
      end
    end
  end
end

return {
  argument_type = argument_type,
  complete_signature = complete_signature,
  context_of = context_of,
  complete_passing = complete_passing,
}

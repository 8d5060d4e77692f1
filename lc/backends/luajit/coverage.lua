-- Decides which leaves and fields can be called through the FFI. Any other keeps its C wrapper.

local kinds = require("lc.backends.luajit.kinds")
local lifetimes = require("lc.backends.c.lifetimes")

-- LuaJIT compiles no call of more than 32 C arguments. A Lua function has room for the variables of
-- these, and of as many results.
local MOST_INPUTS, MOST_OUTPUTS = 30, 30

local FIELD_KINDS = { integer = true, number = true, boolean = true, enum = true }

---@param parameter lc.Parameter one that Lua gives
---@return boolean
local function may_be_absent(parameter)
  return parameter.default ~= nil or parameter.type.is_optional == true
end

---@param parameter lc.Parameter one that Lua gives
---@return integer? count of the C arguments that it becomes; nil if it is not covered
local function count_inputs(parameter)
  local type, count = assert(parameter.type), parameter.counted_by
  local kind = kinds.find(type)
  local has_own_count = count and count.counts == parameter and parameter.direction == "in"
  if not kind or parameter.keep or type.kind == "buffer" and not has_own_count then
    return nil
  end
  return #kind.inputs(type, "", "") + (may_be_absent(parameter) and 1 or 0)
end

---@param fn lc.Function
---@return boolean
local function covers_parameters(fn)
  local total = 0
  for _, parameter in ipairs(fn.parameters) do
    local count = not parameter.index and 0 or count_inputs(parameter)
    local is_sized = parameter.declared and parameter.declared.size and not parameter.counted_by
    if not count or is_sized or parameter.is_context then
      return false
    end
    total = total + count
  end
  return total <= MOST_INPUTS
end

---@param fn lc.Function
---@return boolean
local function covers_results(fn)
  for _, output in ipairs(fn.outputs) do
    local kind = kinds.find(output.type)
    if not (kind and (kind.number or kind.text)) then
      return false
    end
  end
  return #fn.outputs <= MOST_OUTPUTS
end

---@param fn lc.Function
---@return boolean whether an expression in its signature names `L`, which a thunk does not have
local function names_state(fn)
  local failure = fn.failure or {}
  local expressions = { test = failure.test, message = failure.message, code = failure.code }
  for _, parameter in ipairs(fn.parameters) do
    expressions[parameter] = parameter.default or parameter.fixed or parameter.passed
  end
  for _, requirement in ipairs(fn.requirements or {}) do
    expressions[requirement] = requirement.test
  end
  for _, expression in pairs(expressions) do
    if (" " .. table.concat(expression.names, " ") .. " "):find(" L ", 1, true) then
      return true
    end
  end
  return false
end

---@param fn lc.Function
---@return boolean whether its wrapper does more than convert values
local function needs_wrapper(fn)
  local has_hook = lifetimes.guarded_object(fn)
  local changes_lifetimes = fn.consumed[1] or fn.gifts[1] or fn.exclusive
  local status_varies = fn.is_status and fn.result.type.declaration.variants[2]
  return (has_hook or changes_lifetimes or status_varies or fn.iterator or fn.variadic or fn.yields)
    ~= nil
end

---@param fn lc.Function
---@return boolean
local function covers_function(fn)
  return fn.leaf ~= nil
    and not needs_wrapper(fn)
    and not names_state(fn)
    and covers_parameters(fn)
    and covers_results(fn)
end

---@param member lc.Member
---@return boolean
local function covers_field(member)
  return member.kind == "field"
    and member.is_in_leaf_class == true
    and FIELD_KINDS[kinds.root_of(member.type).kind] == true
    and kinds.find(member.type) ~= nil
end

return {
  may_be_absent = may_be_absent,
  covers_function = covers_function,
  covers_field = covers_field,
}

-- Functions, and how each of their values travels between Lua and C.

---What a parameter and a result have in common.
---@class lc.Value
---@field declared? lc.Declared absent for an argument that is passed as written
---@field token lc.Token
---@field ownership? "owned"|"borrowed"
---@field release? string the function of `owned(release)`
---@field length? lc.Expression how many elements C gives
---@field spread? lc.Token the `...` after an Array whose elements are separate values in Lua
---@field type? lc.Type analysis; absent for `void`, and for a parameter that is plain C
---@field is_output? boolean analysis: Lua gets it as a result
---@field kept? lc.Parameter[] analysis: what the object that is made of it keeps

---@class lc.Parameter: lc.Value
---@field name string
---@field direction "in"|"out"|"inout"
---@field index? integer its place among Lua's arguments, if Lua gives it
---@field default? lc.Expression
---@field fixed? lc.Expression what follows `:=`
---@field passed? lc.Expression an argument of a `bind` that is passed as written
---@field counts? lc.Parameter the first array whose length it is
---@field counted_by? lc.Parameter that parameter, seen from each of its arrays
---@field is_context? boolean
---@field is_this? boolean it is not written, but implied by the class
---@field keep? "keep"|"once"|"handler"
---@field shared_by? lc.Parameter[] analysis: of a context, the callbacks that it stands for
---@field converted? lc.Declared what a callback's parameter is given to Lua as
---@field c_text? string its whole declaration, if it is plain C
---@field macro_init? string its declaration by the user's macro, expanded

---@class lc.Failure
---@field raises boolean
---@field test lc.Expression
---@field message? lc.Expression
---@field code? lc.Expression

---What `requires` asks of the arguments.
---@class lc.Requirement
---@field test lc.Expression
---@field message lc.Expression

---`name` or `Class.name` after `as`.
---@class lc.Alias
---@field token lc.Token
---@field class? lc.Token

---@class lc.Gift
---@field gift lc.Parameter
---@field owner lc.Parameter

---@class lc.Function: lc.Form
---@field form "def"|"bind"|"constructor"|"getter"|"setter"|"callback"|"script"
---@field module lc.Module
---@field class? lc.Class the one that it is written in
---@field is_static? boolean
---@field is_public? boolean of a constructor: Lua can call it
---@field takes_fields? boolean it is `public constructor;`
---@field parameters lc.Parameter[] in C's order, after an implied `this`
---@field argument_count integer how many of them Lua gives
---@field variadic? lc.Token
---@field result? lc.Value absent in a classic def
---@field bare_signature? string its text, if that is only types and names; analysis: and lc's types
---@field callee? string the C function of a `bind`
---@field failure? lc.Failure
---@field requirements? lc.Requirement[]
---@field aliases? lc.Alias[]
---@field keeps? lc.Token[]
---@field consumes? lc.Token[]
---@field gives? lc.Token[][]
---@field leaf? lc.Token
---@field state_use? lc.Token where the body of a leaf passes on an `L` that it has not declared
---@field exclusive? lc.Token
---@field busy_message? lc.Expression that of `exclusive(message)`
---@field iterator? lc.Token
---@field yields? lc.Token
---@field lua_name? string of a script, if it is not its name in C
---@field export? lc.Export of a script
---@field otherwise? lc.Expression of a callback
---@field context? lc.Expression|false of a callback; false for an empty `context()`
---@field result_alias? string the name that a macro in its body was given for its result's type
---@field is_arithmetic? boolean its body only computes with its parameters
---@field this? lc.Parameter analysis: the object that it is a method of
---@field mentions_this? boolean analysis: one of its expressions names `this`
---@field is_status? boolean analysis: its result only reports
---@field outputs lc.Value[] analysis: what Lua gets
---@field derived lc.Parameter[] analysis: those that depend on others, in a workable order
---@field consumed lc.Parameter[] analysis
---@field gifts lc.Gift[] analysis
---@field callbacks lc.Parameter[] analysis: the arguments whose relays C is given
---@field is_inert? boolean analysis: nothing that it does needs a record of its call
---@field uses_call? boolean analysis: it needs more than `L`

---The functions that have one name in one Lua table: overloads, or twins in the branches of an
---`#if`.
---@class lc.Group
---@field name string
---@field token lc.Token
---@field functions lc.Function[]
---@field is_static boolean whether one of them is also in its class's table

-- Where Lua puts the value for a setter, after the object and the key.
local ASSIGNED_VALUE = 3

---@param fn lc.Function
---@param name string
---@return lc.Parameter?
local function find_parameter(fn, name)
  for _, parameter in ipairs(fn.parameters) do
    if parameter.name == name then
      return parameter
    end
  end
end

---@param signature lc.Function that of a callback
---@return lc.Parameter?
local function context_parameter(signature)
  for _, parameter in ipairs(signature.parameters) do
    if parameter.is_context then
      return parameter
    end
  end
end

---Finds the parameters that are just the length of an array, so that Lua need not give them.
---@param fn lc.Function
local function pair_counts(fn)
  for _, array in ipairs(fn.parameters) do
    local size = array.declared and array.declared.size
    local count = size and array.direction ~= "out" and find_parameter(fn, size.text)
    if count and count.direction == "in" and not (count.fixed or count.default or array.fixed) then
      count.counts, array.counted_by = count.counts or array, count
    end
  end
end

---Numbers the parameters that travel from Lua to C, or for a callback from C to Lua.
---@param fn lc.Function
local function number_arguments(fn)
  pair_counts(fn)
  for _, parameter in ipairs(fn.parameters) do
    local is_supplied = parameter.fixed or parameter.passed or parameter.counts
    if not (is_supplied or parameter.is_context or parameter.direction == "out") then
      fn.argument_count = fn.argument_count + 1
      local is_assigned = fn.form == "setter" and not parameter.is_this
      parameter.index = is_assigned and ASSIGNED_VALUE or fn.argument_count
    end
  end
end

---@param fn lc.Function
---@return boolean whether its C is given `L`, and so may change Lua's stack or yield
local function sees_state(fn)
  for _, parameter in ipairs(fn.form == "bind" and fn.parameters or {}) do
    local value = parameter.passed or parameter.fixed
    if value and value.text == "L" then
      return true
    end
  end
  return fn.form ~= "bind" and not fn.leaf
end

---@param fn lc.Function whose types have been resolved
---@return string names of the types that Lua gives it; overloads must differ in these
local function signature(fn)
  local names = {}
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and parameter.type and not parameter.is_this then
      names[#names + 1] = parameter.type.name
    end
  end
  names[#names + 1] = (fn.variadic or fn.takes_fields) and "..." or nil
  local this = fn.parameters[1] and fn.parameters[1].is_this and fn.class.name
  return table.concat(this and { this, table.unpack(names) } or names, ", ")
end

return {
  find_parameter = find_parameter,
  context_parameter = context_parameter,
  number_arguments = number_arguments,
  sees_state = sees_state,
  signature = signature,
}

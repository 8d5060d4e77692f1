-- Completes a function: what Lua gets from it, in which order its values are worked out, and what
-- its clauses refer to.

local callbacks = require("lc.analysis.callbacks")
local classes = require("lc.model.classes")
local diagnostics = require("lc.diagnostics")
local functions = require("lc.model.functions")
local model_types = require("lc.model.types")
local parameters = require("lc.analysis.parameters")

local fail = diagnostics.fail

local KEEPING_A_FILE = "declare 'handle File = FILE * { destructor { fclose(this); } }', "
  .. "and bind fopen to make one"

-- The C value of one of these kinds may point at more than its Lua value.
local UNKEPT = { macro = true, struct = true, variant = true }

---@param fn lc.Function
---@return string[] names of the class that it is written in, and of those that `as` puts it in
local function class_names(fn)
  local names = { not fn.is_static and fn.class and fn.class.name or nil }
  for _, alias in ipairs(fn.aliases or {}) do
    names[#names + 1] = alias.class and alias.class.text
  end
  return names
end

---@param fn lc.Function
---@return lc.Parameter? first apart from those that stand for a fixed value, such as `L`
local function first_parameter(fn)
  for _, parameter in ipairs(fn.parameters) do
    if not (parameter.passed or parameter.fixed) then
      return parameter
    end
  end
end

---@param index lc.TypeIndex
---@param fn lc.Function
---@return lc.Parameter?
local function find_this(index, fn)
  local first = first_parameter(fn)
  if not first or first.is_this or fn.form == "constructor" then
    return first and first.is_this and first or nil
  end
  local type = first.direction == "in" and first.index and first.type
  if not type or not type.class or type.is_optional then
    return nil
  end
  for _, name in ipairs(class_names(fn)) do
    for _, class in ipairs(index.by_name[name] or {}) do
      if
        classes.is_a(class --[[@as lc.Class]], type.class)
      then
        return first
      end
    end
  end
end

---@param fn lc.Function
---@return table<string, boolean> texts of the values that are the whole of a `length`
local function lengths_of(fn)
  local texts = {}
  for _, value in ipairs({ fn.result, table.unpack(fn.parameters) }) do
    if value.length then
      texts[value.length.text:gsub("%s", "")] = true
    end
  end
  return texts
end

---@param fn lc.Function
local function list_outputs(fn)
  local result, lengths = assert(fn.result), lengths_of(fn)
  local status = result.type and result.type.kind == "status" and result.type.declaration
  fn.is_status, fn.failure = status and true or nil, fn.failure or status and status.failure or nil
  result.is_output = result.type ~= nil and not status and not lengths.result
  if result.is_output then
    fn.outputs[1] = result
  end
  for _, parameter in ipairs(fn.parameters) do
    parameter.is_output = parameter.direction ~= "in" and not lengths["*" .. parameter.name]
    if parameter.is_output then
      table.insert(fn.outputs, parameter)
    end
  end
end

---Orders the values that are worked out from others, such as a buffer after its size.
---@param fn lc.Function
local function order_derived(fn)
  local states = {}
  ---@param parameter lc.Parameter
  local function visit(parameter)
    local size = parameter.declared and not parameter.counted_by and parameter.declared.size
    local source = parameter.fixed or size
    if states[parameter] == "begun" then
      fail(
        parameter.token,
        "'%s' is worked out from itself; give one value a default",
        parameter.name
      )
    elseif states[parameter] or not (source or parameter.direction == "out") then
      return
    end
    states[parameter] = "begun"
    for _, name in ipairs(source and source.names or {}) do
      local other = functions.find_parameter(fn, name)
      if other and not (other == parameter and parameter.index) then
        visit(other)
      end
    end
    states[parameter] = "done"
    table.insert(fn.derived, parameter)
  end
  for _, parameter in ipairs(fn.parameters) do
    visit(parameter)
  end
end

---@param fn lc.Function
---@param token lc.Token a name in a clause
---@return lc.Parameter
local function find_argument(fn, token)
  local parameter = functions.find_parameter(fn, token.text) or token.text == "this" and fn.this
  if not parameter then
    fail(token, "this function has no parameter '%s'", token.text)
  elseif not parameter.index or parameter.direction ~= "in" then
    fail(token, "Lua does not give '%s', so it cannot stand here", token.text)
  end
  return parameter --[[@as lc.Parameter]]
end

---@param fn lc.Function
---@param token lc.Token
---@return lc.Parameter
local function find_object(fn, token)
  local parameter = find_argument(fn, token)
  local type = assert(parameter.type)
  if type.kind ~= "handle" and type.kind ~= "object" then
    fail(token, "'%s' is no handle and no pointer to an object", token.text)
  end
  parameter.type.takes_table = false
  return parameter
end

---@param fn lc.Function
---@return lc.Parameter[]?
local function kept_by_clause(fn)
  local kept = fn.keeps and {}
  for position, token in ipairs(fn.keeps or {}) do
    local parameter = find_argument(fn, token)
    local type = assert(parameter.type)
    local hint = (type.kind == "callback" or type.element) and "write 'keep' before that parameter"
      or type.kind == "file" and KEEPING_A_FILE
      or (type.needs_cleanup or type.is_indirect or type.kind == "pointer")
        and "write a def that copies it"
    if hint then
      local message = "C's value for '%s' ends with the call, so 'keeps' cannot keep it; %s"
      fail(token, message, token.text, hint)
    end
    assert(kept)[position] = parameter
  end
  return kept
end

---@param fn lc.Function
---@return lc.Parameter[] arguments the objects that a borrowed result may belong to
local function object_arguments(fn)
  local objects = {}
  for _, parameter in ipairs(fn.parameters) do
    local kind = parameter.index and parameter.type and parameter.type.kind
    local is_consumed = false
    for _, consumed in ipairs(fn.consumed) do
      is_consumed = is_consumed or consumed == parameter
    end
    if (kind == "handle" or kind == "object") and not is_consumed then
      table.insert(objects, parameter)
    end
  end
  return objects
end

---@param fn lc.Function
local function complete_clauses(fn)
  for position, token in ipairs(fn.consumes or {}) do
    fn.consumed[position] = find_object(fn, token)
    for _, kept in ipairs(fn.keeps or {}) do
      if find_argument(fn, kept) == fn.consumed[position] then
        fail(kept, "'%s' is closed by this call, so nothing can keep it", kept.text)
      end
    end
  end
  for position, names in ipairs(fn.gives or {}) do
    fn.gifts[position] = { gift = find_object(fn, names[1]), owner = find_object(fn, names[2]) }
  end
  local kept, makes_object = kept_by_clause(fn), false
  for _, output in ipairs(fn.outputs) do
    local kind = output.type.kind
    if kind == "handle" or kind == "struct" then
      output.kept = kept or output.ownership == "borrowed" and object_arguments(fn) or {}
      makes_object = true
    end
  end
  if kept and not makes_object then
    fail(fn.keeps[1], "this function makes no object that could keep '%s'", fn.keeps[1].text)
  elseif fn.exclusive and not fn.this then
    fail(fn.exclusive, "'exclusive' is about the object of a method; move this into a class")
  end
end

---@param fn lc.Function
---@param parameter lc.Parameter
local function check_keep(fn, parameter)
  local type, name, word = parameter.type, parameter.name, parameter.keep
  local has_keeper = fn.this or fn.form == "constructor"
  local kind = type and type.kind
  if not type or not parameter.index then
    fail(parameter.token, "'%s' is for what Lua gives; remove it from '%s'", word, name)
  elseif word ~= "keep" and kind ~= "callback" then
    fail(parameter.token, "'%s' is for callbacks; write 'keep' before '%s'", word, name)
  elseif word == "handler" and not (fn.this and callbacks.context_of(type)) then
    fail(parameter.token, "a handler is a callback with a context, in a method; write 'keep'")
  elseif not has_keeper and (type.class or type.is_index) then
    fail(parameter.token, "'keep' needs an object to keep it; use a method or constructor")
  elseif type.element and not (type.element.borrows or type.element.needs_cleanup) then
    return
  elseif type.element or UNKEPT[kind] or type.is_indirect or kind == "pointer" then
    fail(parameter.token, "'%s' points at more than can be kept; write a def that copies it", name)
  elseif kind == "file" then
    fail(parameter.token, "Lua may close its own file after the call; %s", KEEPING_A_FILE)
  elseif not (type.borrows or type.is_index or kind == "callback") then
    local kinds = "objects, callbacks, strings, Lua values and arrays of plain values"
    fail(parameter.token, "'keep' is for %s; remove it from '%s'", kinds, name)
  end
end

---@param fn lc.Function
---@param value lc.Value one that has `...` after it
local function complete_spread(fn, value)
  local parameter = value --[[@as lc.Parameter]]
  local mark = assert(value.spread)
  local is_last_argument = parameter.index == fn.argument_count and parameter.direction == "in"
  if not (value.type and value.type.kind == "array") then
    fail(mark, "only an Array stands for several values; write Array(T) before this")
  elseif value.type.element.is_entry then
    fail(mark, "an array of entries is one table; remove this")
  elseif value == fn.result and fn.outputs[2] then
    fail(mark, "these results must be the last; remove the 'out' parameters")
  elseif value ~= fn.result and (not is_last_argument or fn.variadic or fn.form == "setter") then
    fail(mark, "this stands for the remaining arguments; put it last among those that Lua gives")
  elseif parameter.default then
    fail(mark, "without arguments the array is empty; remove its default")
  end
  value.type = model_types.derive(assert(value.type), { is_spread = true })
  if value ~= fn.result then
    fn.variadic = mark
  end
end

---@param fn lc.Function
local function check_requirements(fn)
  for _, requirement in ipairs(fn.requirements or {}) do
    for _, name in ipairs(requirement.test.names) do
      local parameter = functions.find_parameter(fn, name)
      local is_unmade = name == "this" and fn.form == "constructor"
      if is_unmade or parameter and not (parameter.index or parameter.counts) then
        local message = "'requires' sees only what Lua gives, and '%s' is made later"
        fail(requirement.test.token, message, name)
      end
    end
  end
end

---@param fn lc.Function
local function check_iterator(fn)
  local class = #fn.outputs == 1 and fn.outputs[1].type.class or nil
  if not classes.hooks_of(class, "destructor") then
    local message = "an iterator gives one object, which has a destructor and a '__call'"
    fail(fn.iterator, message)
  end
end

---@param fn lc.Function
---@return boolean
local function mentions_this(fn)
  local failure = fn.failure or {}
  local expressions = { failure.test, failure.message, failure.code }
  expressions[#expressions + 1] = fn.busy_message
  for _, requirement in ipairs(fn.requirements or {}) do
    table.insert(expressions, requirement.test)
    table.insert(expressions, requirement.message)
  end
  for _, value in ipairs({ fn.result, table.unpack(fn.parameters) }) do
    local parameter = value --[[@as lc.Parameter]]
    expressions[#expressions + 1] = parameter.default or parameter.fixed
    expressions[#expressions + 1] = value.declared and value.declared.size
    expressions[#expressions + 1] = value.length
  end
  for _, expression in ipairs(expressions) do
    if expression.text:find("%f[%w_]this%f[^%w_]") then
      return true
    end
  end
  return false
end

---@param fn lc.Function a def without `->`, or a constructor that only C calls
---@param parameter lc.Parameter
local function check_classic(fn, parameter)
  if parameter.direction ~= "in" and fn.form == "def" then
    local message = "'%s' is for typed functions; add '-> void' or another result"
    fail(parameter.token, message, parameter.direction)
  end
end

---@param index lc.TypeIndex
---@param fn lc.Function
local function complete(index, fn)
  fn.outputs, fn.derived, fn.consumed, fn.gifts, fn.callbacks = {}, {}, {}, {}, {}
  if fn.result then
    parameters.complete_result(index, fn, fn.result)
  end
  for _, parameter in ipairs(fn.parameters) do
    if not fn.result then
      check_classic(fn, parameter)
    end
    parameters.complete(index, fn, parameter)
    if parameter.spread then
      complete_spread(fn, parameter)
    end
  end
  fn.this = find_this(index, fn)
  callbacks.complete_passing(fn)
  for _, parameter in ipairs(fn.parameters) do
    if parameter.keep then
      check_keep(fn, parameter)
    end
  end
  order_derived(fn)
  check_requirements(fn)
  if fn.result then
    list_outputs(fn)
    if fn.result.spread then
      complete_spread(fn, fn.result)
    end
    if fn.iterator then
      check_iterator(fn)
    end
    complete_clauses(fn)
    fn.mentions_this = fn.this ~= nil and not fn.this.is_this and mentions_this(fn)
  end
end

return { complete = complete }

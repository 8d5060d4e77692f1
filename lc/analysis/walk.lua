-- Visits all the functions, or all the types, of a model whose types have been resolved.

---@param file lc.File
---@return lc.Scope[]
local function scopes(file)
  return table.move(
    file.classes,
    1,
    #file.classes,
    #file.modules + 1,
    { table.unpack(file.modules) }
  )
end

---@param file lc.File
---@return lc.Function[] all with the getters and setters of properties
local function functions(file)
  local all = table.move(file.functions, 1, #file.functions, 1, {})
  for _, scope in ipairs(scopes(file)) do
    for _, member in ipairs(scope.members) do
      all[#all + 1] = member.getter
      all[#all + 1] = member.setter
    end
  end
  return all
end

---@param file lc.File
---@return lc.Function[] functions all but those that repeat a bare signature, and so add nothing
local function distinct_functions(file)
  local distinct, seen = {}, {}
  for _, fn in ipairs(functions(file)) do
    local key = fn.bare_signature or fn
    distinct[#distinct + 1], seen[key] = not seen[key] and fn or nil, true
  end
  return distinct
end

---One place where a value travels.
---@class lc.Use
---@field token lc.Token
---@field is_read boolean it goes from Lua to C
---@field is_pushed boolean it goes from C to Lua
---@field is_output? boolean it is a result of a function
---@field is_nested? boolean it is a part of another value

---@alias lc.Visitor fun(type: lc.Type, use: lc.Use)

---@param type? lc.Type
---@param use lc.Use
---@param visit lc.Visitor
local function visit_type(type, use, visit)
  if not type then
    return
  end
  visit(type, use)
  local fields = (type.kind == "record" or type.kind == "variant") and type.declaration.fields
  local inner = type.element or type.kind == "pointer" and type.base
  if fields or inner then
    local nested =
      { token = use.token, is_read = use.is_read, is_pushed = use.is_pushed, is_nested = true }
    visit_type(inner or nil, nested, visit)
    for _, field in ipairs(fields or {}) do
      visit_type(field.type, nested, visit)
    end
  end
end

---@param fn lc.Function
---@param visit lc.Visitor
local function visit_function(fn, visit)
  local is_callback = fn.form == "callback" or fn.form == "script"
  local use = { token = fn.token, is_read = is_callback, is_pushed = not is_callback }
  use.is_output = not is_callback
  visit_type(fn.result and fn.result.type, use, visit)
  for _, parameter in ipairs(fn.parameters) do
    local is_given, is_output = parameter.index ~= nil, parameter.direction ~= "in"
    use.token, use.is_output = parameter.token, is_output and not is_callback
    if is_callback then
      use.is_read, use.is_pushed = is_output, is_given
    else
      use.is_read, use.is_pushed = is_given, is_output
    end
    visit_type(parameter.type, use, visit)
  end
end

---@param steps lc.Step[]
---@param visit lc.Visitor
local function visit_constants(steps, visit)
  for _, step in ipairs(steps) do
    for _, constant in ipairs(step.constants or {}) do
      visit_type(
        constant.type,
        { token = constant.token, is_read = false, is_pushed = true },
        visit
      )
    end
  end
end

---@param file lc.File
---@param visit lc.Visitor
local function types(file, visit)
  for _, fn in ipairs(distinct_functions(file)) do
    visit_function(fn, visit)
  end
  for _, script in ipairs(file.scripts) do
    visit_function(script, visit)
  end
  for _, declaration in ipairs(file.declarations) do
    if declaration.signature then
      visit_function(declaration.signature, visit)
    end
  end
  for _, class in ipairs(file.classes) do
    for _, member in ipairs(class.members) do
      local is_view = member.sharing == "view"
      local use = { token = member.token, is_read = member.is_writable, is_pushed = not is_view }
      visit_type(member.declared and member.type, use, visit)
    end
  end
  for _, module in ipairs(file.modules) do
    visit_constants(module.steps, visit)
  end
  visit_constants(file.assignments, visit)
end

return {
  scopes = scopes,
  functions = functions,
  distinct_functions = distinct_functions,
  types = types,
  function_types = visit_function,
}

-- Decides what the support code must provide for. It goes by the forms and their types, never by
-- what a body seems to do. A source with nothing to protect or undo keeps no record of its calls.

local builtin = require("lc.model.builtin")
local classes = require("lc.model.classes")
local walk = require("lc.analysis.walk")

---@param file lc.File
---@param features table<string, any>
local function note_declarations(file, features)
  for _, declaration in ipairs(file.declarations) do
    local kind = declaration.kind
    features.callbacks = features.callbacks or kind == "callback"
    features.handles = features.handles or kind == "handle"
    features.paths = features.paths or kind == "record" or kind == "flags"
    features.calls = features.calls or file.mentions["lc_check_" .. declaration.name]
    features.typed = features.typed or kind ~= "class"
  end
  for _, class in ipairs(file.classes) do
    features.classes = true
    features.lives = features.lives or class.has_life == true
    features.bases = features.bases or class.base ~= nil
    features.listed = features.listed or class.is_listed == true
    features.paths = features.paths or class.takes_tables == true
    features.typed = features.typed or class.has_life or class.base or class.target
    features.typed = features.typed or class.members[1] ~= nil
    for _, member in ipairs(class.members) do
      local is_array = member.kind == "field" and member.type.element ~= nil
      features.arrays = features.arrays or is_array
      features.views = features.views or is_array or member.sharing == "view"
    end
  end
end

---@param fn lc.Function
---@param features table<string, any>
local function note_function(fn, features)
  local result = fn.result
  features.typed = features.typed or result ~= nil or fn.is_public
  features.paths = features.paths or fn.takes_fields
  features.calls = features.calls or result ~= nil and result.ownership == "owned"
  for _, parameter in ipairs(fn.parameters) do
    local is_filled = parameter.direction ~= "in" and parameter.declared.is_array
    if parameter.keep or parameter.ownership == "owned" or is_filled then
      features.calls = true
    end
  end
end

---A library may have a `Boolean` or an `Int` of its own, so a typed source gets only those it
---names.
---@param file lc.File
local function decide_typedefs(file)
  for _, name in ipairs(builtin.classic_typedefs) do
    file.classic_types[name] = file.classic_types[name]
      or file.mentions[name]
      or not file.features.typed
  end
  for _, name in ipairs({ "Bytes", "Integer" }) do
    file.classic_types[name] = file.classic_types[name]
      or file.mentions[name] and file.features.typed
  end
  for _, declaration in ipairs(file.declarations) do
    file.classic_types[declaration.name] = nil
  end
end

---Plain C in a signature, such as a default or a constructor's parameter, may name those too.
---@param file lc.File
---@param fn lc.Function
local function note_typedefs(file, fn)
  for _, parameter in ipairs(fn.parameters) do
    local value = parameter.default or parameter.fixed
    local text = parameter.c_text or parameter.macro_init or value and value.text
    if text then
      for word in text:gmatch("%u%a+") do
        file.mentions[word] = true
      end
    end
  end
end

local PLAIN_KINDS = { integer = true, number = true, boolean = true }

---Whether an argument is a number, or an object that nothing could destroy or move during a call.
---@param file lc.File
---@param type lc.Type
---@return boolean
local function needs_no_protection(file, type)
  local class = type.kind == "object" and type.class
  if not class then
    return PLAIN_KINDS[type.kind] == true
  end
  local features = file.features
  local has_other_forms = features.bases or features.views or features.sharing
  return not (class.has_life or has_other_forms or classes.hooks_of(class, "before"))
end

---@param file lc.File
---@param fn lc.Function
---@return boolean
local function is_inert(file, fn)
  local result = fn.result and fn.result.type
  local has_clause = fn.failure or fn.requirements or fn.leaf or fn.yields or fn.variadic
  if not fn.is_arithmetic or has_clause or result and not PLAIN_KINDS[result.kind] then
    return false
  end
  for _, parameter in ipairs(fn.parameters) do
    local default = parameter.default and parameter.default.names[1]
    if default or not (parameter.index and parameter.type) then
      return false
    elseif not needs_no_protection(file, parameter.type) then
      return false
    end
  end
  return not (fn.class and fn.class.has_life)
end

---@param fn lc.Function
---@return boolean
local function takes_object(fn)
  for _, parameter in ipairs(fn.parameters) do
    if parameter.type.kind == "object" then
      return true
    end
  end
  return false
end

---@param file lc.File
---@param fn lc.Function
local function decide_call(file, fn)
  fn.is_inert = is_inert(file, fn) or nil
  if fn.is_inert and not fn.class and not takes_object(fn) then
    fn.uses_call = false
    return
  end
  fn.uses_call = file.features.calls or fn.form ~= "def" and fn.form ~= "bind" or fn.class ~= nil
  if not fn.uses_call and file.features.types_use_call then
    walk.function_types(fn, function(type)
      fn.uses_call = fn.uses_call or type.uses_call
    end)
  end
end

---Functions in the branches of an `#if` share the name of a wrapper, so they share its kind too.
---@param group lc.Group
local function match_twins(group)
  local uses_call = false
  for _, fn in ipairs(group.functions) do
    uses_call = uses_call or fn.condition ~= nil and fn.uses_call == true
  end
  for _, fn in ipairs(uses_call and group.functions or {}) do
    if fn.condition and not fn.uses_call then
      fn.uses_call, fn.is_inert, fn.bare_signature = true, nil, nil
    end
  end
end

---What a host program, and the types that files share, ask for.
---@param file lc.File
---@param features table<string, any>
local function note_host(file, features)
  local mentions = file.mentions
  for _, declaration in ipairs(file.declarations) do
    features.sharing = features.sharing or declaration.export ~= nil
    -- Another module may bring a view of the class, or have an object keep a callback.
    features.views = features.views or declaration.export and declaration.kind == "class"
  end
  features.callbacks = features.callbacks or features.sharing
  features.header = features.sharing or file.exports[1] ~= nil
  features.scripts = file.scripts[1] ~= nil
  features.tracing = features.scripts or mentions.lc_traceback or mentions.lc_on_error
  features.pins = features.sharing or mentions.lc_pin or mentions.lc_unpin
  features.typed = features.typed or features.scripts or features.sharing
  features.classes = features.classes or features.sharing
  features.lives = features.lives or features.pins or mentions.lc_is_open
  features.calls = features.calls or features.tracing or mentions.lc_allocated
end

---@param file lc.File
local function complete(file)
  local features, functions = file.features, walk.functions(file)
  note_declarations(file, features)
  for _, fn in ipairs(walk.distinct_functions(file)) do
    note_function(fn, features)
    note_typedefs(file, fn)
  end
  walk.types(file, function(type, use)
    features.calls = features.calls or use.is_read and type.needs_cleanup == true
    features.paths = features.paths or type.element ~= nil
    features.types_use_call = features.types_use_call or type.uses_call
    features.typed = features.typed or not type.is_classic
    features.listed = features.listed or type.kind == "object" and use.is_pushed
    file.classic_types[type.name:match("^%a*")] = true
  end)
  for _, module in ipairs(file.modules) do
    features.typed = features.typed or module.is_local
  end
  note_host(file, features)
  features.lives = features.lives or file.mentions.lc_owner
  features.calls = features.calls
    or features.lives
    or features.callbacks
    or file.mentions.lc_own
    or file.mentions.lc_allocate
  decide_typedefs(file)
  for _, fn in ipairs(functions) do
    decide_call(file, fn)
  end
  for _, module in ipairs(file.modules) do
    for _, group in ipairs(module.groups) do
      if group.functions[2] then
        match_twins(group)
      end
    end
  end
  for _, class in ipairs(file.classes) do
    local constructors = class.has_table and classes.own_group(class.module, class.name)
    for _, fn in ipairs(constructors and constructors.functions or {}) do
      fn.uses_call = true
    end
  end
end

return { complete = complete }

-- Puts each function under its names in Lua, and reports the names that clash.

local classes = require("lc.model.classes")
local conditions = require("lc.model.conditions")
local diagnostics = require("lc.diagnostics")
local functions = require("lc.model.functions")

local fail = diagnostics.fail

---@alias lc.GroupIndex table<lc.Scope, table<string, lc.Group>>

---@param group lc.Group
---@param fn lc.Function
local function check_is_new(group, fn)
  for _, other in ipairs(group.functions) do
    local is_same = functions.signature(other) == functions.signature(fn)
    if is_same and conditions.go_together(other.condition, fn.condition) then
      local message = "'%s' is already defined with these parameter types; rename or remove one"
      diagnostics.fail_as_second(fn.token, other.token, message, group.name)
    end
  end
end

---@param index lc.GroupIndex
---@param scope lc.Scope
---@param token lc.Token
---@param fn lc.Function
local function add(index, scope, token, fn)
  local name = token.text
  local group = index[scope][name]
  if not group then
    group = { name = name, token = token, functions = {}, is_static = false }
    index[scope][name] = group
    table.insert(scope.groups, group)
  end
  check_is_new(group, fn)
  table.insert(group.functions, fn)
  local class = scope ~= fn.module and scope --[[@as lc.Class]]
  local is_method = class and fn.this and classes.is_a(class, fn.this.type.class)
  if class and not is_method and not name:find("^__") then
    group.is_static = true
  end
end

---@alias lc.ClassIndex table<string, lc.Class[]> the classes of all modules, by name

---@param named lc.ClassIndex
---@param fn lc.Function
---@param token lc.Token
---@return lc.Class[] found each of that name that can be compiled with the function
local function find_classes(named, fn, token)
  local found = {}
  for _, class in ipairs(named[token.text] or {}) do
    if
      class.module == fn.module and not conditions.are_exclusive(class.condition, fn.condition)
    then
      table.insert(found, class)
    end
  end
  if not found[1] then
    fail(token, "'%s' is no class or handle of this module", token.text)
  end
  return found
end

---@param index lc.GroupIndex
---@param named lc.ClassIndex
---@param fn lc.Function
local function place(index, named, fn)
  if fn.form == "constructor" then
    return fn.is_public and add(index, fn.module, fn.token, fn)
  end
  for _, alias in ipairs(fn.aliases or { { token = fn.token } }) do
    for _, class in ipairs(alias.class and find_classes(named, fn, alias.class) or {}) do
      class.is_named = true
      add(index, class, alias.token, fn)
    end
    if not alias.class then
      add(index, fn.class or fn.module, alias.token, fn)
    end
  end
end

---Only the first constructor has names in C. Any other can be no more than an overload for Lua.
---@param class lc.Class
local function check_constructors(class)
  for position, fn in ipairs(class.constructors) do
    for earlier = 1, fn.is_public and 0 or position - 1 do
      local other = class.constructors[earlier]
      if not other.takes_fields and not (other.condition and fn.condition) then
        local hint = "put the one that C calls first, and make the others public"
        fail(fn.token, "class %s has a constructor already; %s", class.name, hint)
      end
    end
  end
end

---A handle's own `close` may take the place of lc's, if it does close the object.
---@param class lc.Class
local function check_reserved(class)
  local has_destructor = classes.hooks_of(class, "destructor")
  local reserved = has_destructor and { "close", "__close", "__gc" }
    or { class.has_life and "__gc" or nil }
  local assigner = class.is_open and classes.method(class, "__newindex")
  if assigner then
    fail(assigner.token, "scripts assign the fields of an open class; remove this, or 'open'")
  end
  for _, name in ipairs(reserved) do
    local group = classes.method(class, name)
    local fn = group and group.functions[1]
    if fn and not (name == "close" and fn.this and fn.consumed[1] == fn.this) then
      local hint = "move this code into a destructor { ... }, or rename it"
      fail(fn.token, "lc provides '%s' for class %s; %s", name, class.name, hint)
    end
  end
end

---@param groups table<string, lc.Group>
---@param scope lc.Scope
local function check_members(groups, scope)
  for _, member in ipairs(scope.members) do
    local group = groups[member.name]
    if group and not conditions.are_exclusive(member.condition, group.functions[1].condition) then
      fail(group.token, "%s already has a '%s'; rename one", scope.name, member.name)
    end
  end
end

---A plain class with a public constructor was released as a function, and stays one.
---@param class lc.Class
---@param constructors? lc.Group what its module has under its name
local function decide_table(class, constructors)
  class.has_table = class.is_open
  for _, group in ipairs(class.is_open and {} or class.groups) do
    if group.is_static and constructors and classes.is_plain(class) and not class.is_named then
      local message = "%s is a function, so '%s' can only be reached through an object; "
        .. "write 'as %s.%s' after the signature to make %s a table"
      diagnostics.warn(
        group.token,
        message,
        class.name,
        group.name,
        class.name,
        group.name,
        class.name
      )
    elseif group.is_static then
      class.has_table = true
    end
  end
end

---@param groups table<string, lc.Group>
---@param module lc.Module
local function check_constants(groups, module)
  local taken = {}
  for _, class in ipairs(module.classes) do
    taken[class.name] = class.has_table and class or nil
  end
  for _, member in ipairs(module.members) do
    taken[member.name] = member
  end
  for _, step in ipairs(module.steps) do
    local is_conditional = step.condition ~= nil
    for _, constant in ipairs(step.constants or {}) do
      is_conditional = is_conditional or constant.directive ~= nil
      local group = groups[constant.name]
      local other = group and group.functions[1] or taken[constant.name]
      if other and not (is_conditional and other.condition) then
        local message = "the module already has a '%s', which this would replace; rename one"
        diagnostics.fail_as_second(constant.token, other.token, message, constant.name)
      end
    end
  end
end

---@param file lc.File
local function complete(file)
  local index, named = {}, {}
  for _, module in ipairs(file.modules) do
    index[module] = {}
    for _, class in ipairs(module.classes) do
      named[class.name] = named[class.name] or {}
      table.insert(named[class.name], class)
    end
  end
  for _, class in ipairs(file.classes) do
    index[class] = {}
  end
  for _, fn in ipairs(file.functions) do
    place(index, named, fn)
  end
  for _, class in ipairs(file.classes) do
    if not class.origin then
      check_constructors(class)
      check_reserved(class)
      check_members(index[class], class)
      decide_table(class, index[class.module][class.name])
    end
  end
  for _, module in ipairs(file.modules) do
    check_members(index[module], module)
    check_constants(index[module], module)
  end
end

return { complete = complete }

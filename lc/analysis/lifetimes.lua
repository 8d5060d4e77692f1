-- Decides which classes have a life: the state by which an object is closed, and keeps other
-- values. The objects of any other class are plain structs, which cost less and can be copied
-- freely.

local classes = require("lc.model.classes")
local diagnostics = require("lc.diagnostics")
local walk = require("lc.analysis.walk")

local fail = diagnostics.fail

---Sets a flag of a class, in each branch of an `#if` that `user` may see it from.
---@param class? lc.Class
---@param user lc.Form
---@param flag "has_life"|"can_keep"|"is_listed"|"is_viewed"
local function mark(class, user, flag)
  for _, variant in ipairs(classes.variants_for(class, user)) do
    if variant.origin and flag == "has_life" then
      variant.life_needed_by = variant.life_needed_by or user
    else
      variant[flag] = true
    end
  end
end

---@param class? lc.Class
---@param user lc.Form
local function make_keeper(class, user)
  mark(class, user, "has_life")
  mark(class, user, "can_keep")
end

---@param fn lc.Function
local function note_function(fn)
  local this_class = fn.form == "constructor" and fn.class or fn.this and fn.this.type.class
  for _, parameter in ipairs(fn.parameters) do
    if parameter.keep and parameter.keep ~= "once" then
      make_keeper(this_class, fn)
    end
    if parameter.keep and fn.form == "constructor" and parameter.type.kind == "object" then
      mark(parameter.type.class, fn, "is_listed") -- C may call the constructor with its address
    end
  end
  for _, output in ipairs(fn.outputs) do
    for _, kept in ipairs(output.kept or {}) do
      make_keeper(output.type.class, fn)
      -- An owner keeps what C's side of a borrowed object still needs.
      mark(kept.type.class, fn, "can_keep")
    end
  end
  for _, consumed in ipairs(fn.consumed) do
    mark(consumed.type.class, fn, "has_life")
  end
  for _, gift in ipairs(fn.gifts) do
    make_keeper(gift.gift.type.class, fn)
    make_keeper(gift.owner.type.class, fn)
  end
  mark(fn.exclusive and this_class, fn, "has_life")
end

---A function makes its result in one way, whichever branch the class comes from.
---@param fn lc.Function
local function note_results(fn)
  for _, output in ipairs(fn.outputs) do
    if output.type.kind == "struct" and output.type.class.has_life then
      mark(output.type.class, fn, "has_life")
    end
  end
end

---@param class lc.Class
---@param flag "has_life"|"can_keep"|"is_listed"|"is_open"
---@return boolean
local function inherits(class, flag)
  for _, base in ipairs(classes.bases_of(class)) do
    if base[flag] then
      return true
    end
  end
  return false
end

---@param member lc.Member
---@return lc.Class? class of the struct that the field is, or is an array of
local function struct_in(member)
  local type = member.kind == "field" and (member.type.element or member.type)
  return type and type.kind == "struct" and type.class or nil
end

---@param member lc.Member
---@return boolean whether assigning it makes the object keep the value
local function keeps_value(member)
  local type = member.type
  if member.kind == "property" or not member.is_writable then
    return false
  elseif type.kind == "buffer" then
    return member.storage ~= nil
  end
  return type.kind == "callback" or type.kind ~= "struct" and type.borrows == true
end

---@param class lc.Class
---@return boolean
local function needs_life(class)
  if class.origin then
    return (class.origin --[[@as lc.Class]]).has_life == true
  elseif class.kind == "handle" or class.is_open or inherits(class, "has_life") then
    return true
  end
  for _, member in ipairs(class.members) do
    local viewed = member.sharing == "view" and struct_in(member)
    if keeps_value(member) or viewed and viewed.has_life then
      return true
    end
  end
  return (class.hooks.destructor[1] or class.hooks.before[1]) ~= nil
end

---@param class lc.Class
---@return boolean
local function needs_to_keep(class)
  if class.kind == "handle" or class.is_open or class.export or inherits(class, "can_keep") then
    return true
  end
  for _, member in ipairs(class.members) do
    local viewed = member.sharing == "view" and struct_in(member)
    if keeps_value(member) or viewed and viewed.can_keep then
      return true
    end
  end
  return false
end

---@param member lc.Member
local function check_struct_field(member)
  local class = struct_in(member)
  if not class then
    return
  end
  if member.sharing == "view" then
    mark(class, member, "is_viewed")
  end
  local is_copied = member.sharing ~= "view" or member.storage
  if classes.hooks_of(class, "destructor") or class.has_life and is_copied then
    local hint = is_copied and "write 'view', or a def" or "write a def"
    fail(member.declared.token, "a field of type '%s' cannot be shown to Lua; %s", class.name, hint)
  end
end

---@type lc.Visitor
local function check_use(type, use)
  local class = type.class
  if not class then
    return
  end
  class.takes_tables = class.takes_tables or type.takes_table and use.is_read
  local must_be_found = class.has_life or not use.is_output or use.is_nested
  for _, variant in ipairs(type.kind == "object" and use.is_pushed and class.variants or {}) do
    ---@cast variant lc.Class
    variant.is_listed = variant.is_listed or must_be_found
  end
  local is_copied = use.is_nested or not use.is_output or use.is_read
  if type.kind == "struct" and class.has_life and use.is_pushed and is_copied then
    fail(
      use.token,
      "a %s can be closed or keeps values, so it cannot be copied; write '%s *'",
      class.name,
      class.name
    )
  end
end

---@param all lc.Class[]
local function spread_lives(all)
  repeat
    local has_changed = false
    for _, class in ipairs(all) do
      if not class.has_life and needs_life(class) then
        class.has_life, has_changed = true, true
      end
      if not class.can_keep and needs_to_keep(class) then
        class.can_keep, has_changed = true, true
      end
    end
  until not has_changed
end

---A class has the same layout in every module, so only its own file can give it a life.
---@param class lc.Class
local function check_has_life(class)
  if class.life_needed_by and not class.has_life then
    local message = 'this needs a %s that can be closed; give it a destructor in module "%s"'
    fail(class.life_needed_by.token, message, class.name, class.module.name)
  end
end

---A struct of C's that is no object of Lua's reaches a callback as a copy.
---@param signature lc.Function
local function warn_of_copies(signature)
  for _, parameter in ipairs(signature.parameters) do
    local type = parameter.type
    local class = type and type.kind == "object" and not type.is_const and type.class
    if class and class.target and not class.has_life and parameter.direction == "in" then
      local message = "'%s' is a copy unless Lua made it, so a change to it may be lost; "
        .. "write 'as const %s *' after it to say so, or declare a handle for it"
      diagnostics.warn(parameter.token, message, parameter.name, class.name)
    end
  end
end

---@param file lc.File
local function complete_classes(file)
  for _, class in ipairs(file.classes) do
    check_has_life(class)
    for _, member in ipairs(class.members) do
      check_struct_field(member)
    end
  end
  walk.types(file, check_use)
  for _, declaration in ipairs(file.declarations) do
    if declaration.signature then
      warn_of_copies(declaration.signature)
    end
  end
  for _, class in ipairs(file.classes) do
    local is_wanted = file.mentions["lc_push_" .. class.name]
      or file.mentions["lc_close_" .. class.name]
      or file.mentions.lc_pin
      or file.mentions.lc_is_open
      or class.export
    local is_listed = class.is_listed or is_wanted or inherits(class, "is_listed")
    class.is_listed = class.kind == "class" and is_listed and true or nil
    if class.export and class.kind == "class" and not class.origin then -- for whatever uses it
      class.is_viewed = not classes.hooks_of(class, "destructor")
      class.takes_tables = class.target ~= nil
    end
  end
end

---Files may use each other's classes, so they are all done together.
---@param files lc.File[]
local function complete(files)
  local all = {}
  for _, file in ipairs(files) do
    for _, class in ipairs(file.classes) do
      class.is_open = class.is_open or inherits(class, "is_open") or nil
      all[#all + 1] = class
    end
  end
  for _, note in ipairs({ note_function, note_results }) do
    for _, file in ipairs(files) do
      for _, fn in ipairs(walk.distinct_functions(file)) do
        note(fn)
      end
    end
    spread_lives(all)
  end
  for _, file in ipairs(files) do
    complete_classes(file)
  end
end

return { complete = complete }

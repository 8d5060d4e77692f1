-- Completes the fields, properties and handlers of a class or a module.

local callbacks = require("lc.analysis.callbacks")
local classes = require("lc.model.classes")
local declarations = require("lc.analysis.declarations")
local diagnostics = require("lc.diagnostics")
local functions = require("lc.analysis.functions")
local types = require("lc.analysis.types")

local fail = diagnostics.fail

---@param member lc.Member
---@param reason string
local function refuse_public(member, reason)
  fail(member.declared.token, "'%s' cannot be public: %s", member.name, reason)
end

---Decides between a view and a copy, for a field that is a struct or an array of them.
---@param member lc.Member
local function decide_sharing(member)
  local is_released_form = member.type.kind == "struct" and classes.is_plain(member.class)
  if member.sharing then
    return
  elseif member.is_writable and is_released_form then
    local message = "reading '%s' gives a copy, so a change to that is lost; "
      .. "write 'public view' to share it, or 'public copy' to say so"
    diagnostics.warn(member.token, message, member.name)
  end
  member.sharing = member.is_writable and not is_released_form and "view" or "copy"
end

---An array, or a pointer with a `length`.
---@param index lc.TypeIndex
---@param member lc.Member
local function complete_sequence(index, member)
  local declared = assert(member.declared)
  local spelling = declared.is_array and declared.spelling or declared.spelling.pointee
  if not spelling then
    fail(member.length.token, "only a pointer or an array has a 'length'; remove it")
  elseif not (declared.size or member.length) then
    types.refuse(index, declared, "field", member)
  end
  ---@cast spelling lc.Spelling
  local type = types.buffer_of(index, declared, spelling, member)
  local element = type.element
  member.type = type
  if member.is_writable and type.is_const and not declared.is_array then
    member.storage = member.storage or "keep"
  end
  if not type.can_push then
    types.refuse(index, declared, "field", member)
  elseif member.storage and (declared.is_array or not member.is_writable) then
    fail(declared.token, "'%s' is for a public pointer with a length; remove it", member.storage)
  elseif member.storage == "out" and type.is_const then
    fail(declared.token, "C cannot fill a const buffer; remove 'out' or 'const'")
  elseif element and member.is_writable and element.kind ~= "struct" then
    if element.borrows or element.needs_cleanup or not element.can_read then
      refuse_public(member, "its elements would not outlive the assignment; make it readonly")
    end
  end
  if element and element.kind == "struct" then
    decide_sharing(member)
  end
end

---@param member lc.Member
local function check_assignable(member)
  local type = member.type
  local hint = "make it readonly, and set it in a def with a 'keep' parameter"
  if type.kind == "callback" and not classes.is_plain(member.class) then
    refuse_public(member, "C's struct holds a function here, not a callback; write a 'handler'")
  elseif (type.kind == "object" or type.kind == "handle") and member.storage ~= "keep" then
    refuse_public(member, "it would not keep the object alive; write 'public keep', or " .. hint)
  elseif type.kind == "string" and not type.is_const then
    if member.storage ~= "keep" then
      local choices = "write 'public keep' if it never frees it, or make it readonly"
      refuse_public(member, "C may change or free this text; " .. choices)
    end
  elseif
    type.kind ~= "callback" and type.needs_cleanup
    or not type.can_read
    or type.is_indirect
  then
    refuse_public(member, "its value would not outlive the assignment; " .. hint)
  elseif type.kind == "record" and not member.sharing then
    local message = "reading '%s' gives a new table, so a change to that is lost; "
      .. "write 'public copy' to say so, or make the record a class"
    diagnostics.warn(member.token, message, member.name)
  end
end

---@param index lc.TypeIndex
---@param member lc.Member
local function complete_field(index, member)
  local declared = assert(member.declared)
  local chars = not member.length and declarations.chars_of(index, declared, member)
  local is_signed = chars and (chars.spelling == "int8_t" or chars.spelling == "signed char")
  if is_signed and not classes.is_plain(member.class) then -- numbers, as in a parameter
    chars = nil
  end
  if not chars and (declared.is_array or member.length) then
    return complete_sequence(index, member)
  end
  member.type = chars or types.resolve(index, declared, "field", member)
  local kind = member.type.kind
  if member.type.is_index then
    fail(
      declared.token,
      "a field of type '%s' cannot be shown to Lua; write a def",
      member.type.name
    )
  elseif member.offset or member.storage == "out" then
    fail(declared.token, "this is for a pointer with a 'length'; add that")
  elseif member.sharing == "view" and kind ~= "struct" then
    fail(declared.token, "only a class or an array has a view; remove this word")
  elseif kind == "struct" then
    decide_sharing(member)
  elseif member.is_writable then
    check_assignable(member)
  end
end

---@param index lc.TypeIndex
---@param member lc.Member
local function complete_handler(index, member)
  local declared = assert(member.declared)
  member.type = types.resolve(index, declared, "parameter", member)
  local context = callbacks.context_of(member.type)
  if not context or context == "thread" then
    fail(declared.token, "a handler needs a callback type that has a context")
  elseif not classes.hooks_of(member.class, "context") then
    local message =
      "say how C is given the context of a handler: add context(void *data) { ... } to %s"
    fail(member.token, message, member.class.name)
  end
end

---Lua must not be able to make the size of an array untrue.
---@param class lc.Class
local function check_sizes(class)
  local all = classes.all_members(class)
  for _, array in ipairs(all) do
    local text = (array.length and array.length.text or "")
      .. " "
      .. (array.offset and array.offset.text or "")
    for name in text:gmatch("%->%s*([%w_]+)") do
      for _, member in ipairs(all) do
        local path = member.c_name or ""
        local is_size = path == name or path:find(".", 1, true) and text:find(path, 1, true)
        if is_size and (member.is_writable or member.sharing == "view") then
          refuse_public(member, ("it gives the size of '%s'; make it readonly"):format(array.name))
        end
        local is_set = member.storage
          and member.length
          and member.length.text:match("^this%->([%w_]+)[%w_.]*$")
        local is_shared = is_set == name and text:find(member.length.text, 1, true)
        if is_shared and member.name ~= array.name then
          refuse_public(member, ("its length is also that of '%s'; write a def"):format(array.name))
        end
      end
    end
  end
end

---@param scope lc.Scope
local function check_names(scope)
  local seen = {}
  for _, member in ipairs(scope.members) do
    local earlier = seen[member.name]
    if earlier and not (earlier.condition and member.condition) then
      fail(member.token, "%s already has a '%s'; rename one", scope.name, member.name)
    end
    seen[member.name] = member
  end
end

---@param index lc.TypeIndex
---@param scope lc.Scope
local function complete(index, scope)
  check_names(scope)
  for _, member in ipairs(scope.members) do
    if member.kind == "field" then
      complete_field(index, member)
    elseif member.kind == "handler" then
      complete_handler(index, member)
    else
      functions.complete(index, member.getter)
      member.type = assert(member.getter.result.type)
    end
    if member.setter then
      functions.complete(index, member.setter)
    end
  end
  if scope.members[1] and scope.members[1].class then
    check_sizes(scope --[[@as lc.Class]])
  end
end

return { complete = complete }

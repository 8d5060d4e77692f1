-- Decides what a parameter that points at a function is: a callback, or some data's destructor.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local names = require("lc.import.rules.names")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportCallback
---@field signature ImportCall
---@field typedef? CTypedef
---@field own_name string from the function and the parameter, for want of a typedef
---@field needs_own_type boolean it replaces the object's earlier one, or shares its context
---@field name? string once the function is accepted

---@class ImportHelper a C function that forms call
---@field helper string its name, after that of the module

local declare, leave_out, note = spelling.declare, calls.leave_out, calls.note

local USER_DATA = { user = true, userdata = true }

local COUNT_STRINGS = { helper = "count_strings" }

---@param slot ImportSlot
---@return boolean
local function is_context(slot)
  return ctypes.is_void_pointer(slot.type) and not slot.const and not slot.size
end

---@param slots ImportSlot[]
---@param test fun(slot: ImportSlot): any
---@return ImportSlot[]
local function filter(slots, test)
  local found = {}
  for _, slot in ipairs(slots) do
    found[#found + 1] = test(slot) and slot or nil
  end
  return found
end

---@param slot ImportSlot?
---@return boolean
local function is_void_destructor(slot)
  local type = slot and ctypes.pointed_function(slot.type)
  if not type or #(type.parameters or {}) ~= 1 then
    return false
  end
  return ctypes.is_void_pointer(type.parameters[1].type) and ctypes.kind(type.target) == "void"
end

---In `(const void *data, int size, void (*destroy)(void *))`, C may be given a copy and `free`.
---@param call ImportCall
local function find_data_with_destructor(call)
  for index, data in ipairs(call.slots) do
    local size, destructor = call.slots[index + 1], call.slots[index + 2]
    local is_data = (data.kind == "string" or data.kind == "buffer") and data.const
    if is_data and is_void_destructor(destructor) and ctypes.kind(size.type) == "integer" then
      if #filter(call.slots, is_context) > 0 or (size.c_name and not size.measure) then
        leave_out("it is unclear what %s frees", destructor.name)
      end
      data.size, size.measured, call.copied = size, data, data
      data.argument, destructor.argument, destructor.text = "lc_copy", "free", ""
      note(call, "C frees %s with %s, so it gets a copy", data.name, destructor.name)
    end
  end
end

---@param signature ImportCall
---@param slot ImportSlot a pointer to pointers
---@return string declaration
local function list_parameter(signature, slot)
  local inner = calls.new_slot(signature.library, slot.element)
  local is_string = inner.element and ctypes.is_char(inner.element)
  local count = slot.size
  for index = slot.index - 1, 1, -1 do
    local earlier = signature.slots[index]
    if earlier.kind ~= "pointers" then
      local may_count = ctypes.kind(earlier.type) == "integer"
        and (earlier.measure or not earlier.c_name)
      count = count or (may_count and earlier or nil)
      break
    end
  end
  local length = count and count.kind == "number" and count.name
  if not count and inner.kind == "string" and sizes.is_plural(slot.c_name) then
    table.insert(signature.needs, COUNT_STRINGS)
    length = ("$count_strings(%s)"):format(slot.name)
    note(signature, "NULL ends %s", slot.name)
  end
  if not length or not (is_string or inner.kind == "handle") then
    leave_out("its callback gets %s, whose size is unclear", slot.name)
  end
  local type = inner.const and "const char *" or "char *"
  type = is_string and type or spelling.pointer(inner.object, inner.const, signature.needs)
  return ("%s[%s]"):format(declare(type, (slot.const and "const " or "") .. slot.name), length)
end

---@param signature ImportCall
---@param slot ImportSlot
---@return string? declaration nil if Lua cannot be given this
local function callback_parameter(signature, slot)
  local needs, following = signature.needs, signature.slots[slot.index + 1]
  local is_input = slot.const or names.has(signature.name, { write = true })
  if slot.kind == "number" then
    return declare(spelling.number(slot.type, needs), slot.name)
  elseif
    slot.kind == "handle"
    or (slot.kind == "struct" and slot.const and slot.object.is_plain and not slot.size)
  then
    signature.copies[#signature.copies + 1] = slot.kind == "struct" and slot.object or nil
    return declare(spelling.pointer(slot.object, slot.const, needs), slot.name)
  elseif slot.kind == "pointers" then
    return list_parameter(signature, slot)
  elseif slot.size and slot.size.kind == "number" and is_input and slot.kind ~= "struct" then
    note(signature, "%s is the length of %s", slot.size.name, slot.name)
    return ("%s%s %s[%s]"):format(
      slot.const and "const " or "",
      spelling.element(slot.element, needs),
      slot.name,
      slot.size.name
    )
  elseif slot.kind == "string" and not slot.size then
    local may_be_length = following
      and following.kind == "number"
      and not following.measured
      and (following.measure or (not following.c_name and following.type.name == "int"))
    return not may_be_length and declare("const char *", slot.name) or nil
  end
  return nil
end

---@param slot ImportSlot
---@return CTypedef?
local function typedef_of(slot)
  return slot.type.definition or (slot.element and slot.element.definition)
end

---@param call ImportCall
---@param slot ImportSlot
---@return ImportCall signature
---@return ImportSlot? context
local function read_signature(call, slot)
  local type = ctypes.pointed_function(slot.type) --[[@as CType]]
  if not type.parameters or type.variadic then
    leave_out("the parameters of %s are unknown", slot.name)
  end
  local typedef = typedef_of(slot)
  local signature = calls.new(call.library, typedef and typedef.name or slot.name, type)
  for _, parameter in ipairs(signature.slots) do
    parameter.text = is_context(parameter) and "context void *" .. parameter.name or nil
  end
  local contexts = filter(signature.slots, is_context)
  local first = signature.slots[1]
  local getter = #contexts == 0 and first and first.kind == "handle" and first.object.context_getter
  if getter then
    table.insert(signature.clauses, ("context(%s(%s))"):format(getter.name, first.name))
    note(signature, "%s gives its context", getter.name)
  elseif #contexts ~= 1 then
    leave_out("%s has no one `void *` for its context", slot.name)
  end
  sizes.pair_all(signature)
  for _, parameter in ipairs(signature.slots) do
    parameter.text = parameter.text or callback_parameter(signature, parameter)
    if not parameter.text then
      leave_out(
        "its callback gets %s, which Lua cannot take",
        ctypes.spell(parameter.type, parameter.c_name)
      )
    end
  end
  local result = signature.result
  if result.kind ~= "void" and result.kind ~= "number" then
    leave_out("its callback returns %s, which Lua cannot give", ctypes.spell(result.type))
  end
  result.text = result.kind == "void" and "void" or spelling.number(result.type, signature.needs)
  return signature, contexts[1]
end

---@param call ImportCall
---@param callbacks ImportSlot[]
local function check_lifetime(call, callbacks)
  local first = call.slots[1]
  for _, slot in ipairs(callbacks) do
    local typedef = typedef_of(slot)
    if names.has(call.name .. " " .. (typedef and typedef.name or ""), vocabulary.OTHER_THREAD) then
      leave_out("%s may be called on another thread, or after Lua has ended", slot.name)
    end
  end
  if names.has(call.name, vocabulary.REMOVES_CALLBACK) then
    leave_out("C would look for %s by its address", callbacks[1].name)
  elseif first.object and first.kind ~= "handle" and not calls.has_keeper(call) then
    leave_out("%s is only a value, and cannot keep %s", first.name, callbacks[1].name)
  elseif calls.is_object(first) and first.object.is_counted then
    if call.made or names.has(call.name, vocabulary.KEEPS_CALLBACK) then
      leave_out("%s may outlive the Lua object that keeps %s", first.name, callbacks[1].name)
    end
  end
end

---@param call ImportCall
---@param others integer how many parameters are neither the object, a callback nor the context
---@return boolean
local function replaces_earlier(call, others)
  return calls.has_keeper(call)
    and others == 0
    and names.has(call.name, vocabulary.REPLACES_CALLBACK) ~= nil
    and not names.has(call.name, vocabulary.ADDS_CALLBACK)
end

---@param call ImportCall
---@param slot ImportSlot
---@param has_context boolean whether the function itself takes the `void *`
---@param is_handler boolean
---@param is_one_of_many boolean
local function write_callback(call, slot, has_context, is_handler, is_one_of_many)
  local typedef = typedef_of(slot)
  local by_hand = typedef and call.library.hand_types[typedef.name]
  local marks = (is_handler and "handler " or "keep ")
  if by_hand and by_hand.kind == "callback" and not is_one_of_many then
    slot.hand_callback = by_hand.name
    slot.text = "keep " .. declare(by_hand.name .. (slot.nullable and "?" or ""), slot.name)
    return
  end
  local signature, context = read_signature(call, slot)
  table.move(signature.copies, 1, #signature.copies, #call.copies + 1, call.copies)
  local first = call.slots[1]
  local has_setter = first.kind == "handle"
    and calls.has_keeper(call)
    and first.object.context_setter
    and not first.object.is_counted
  if not has_context and not (has_setter and context and names.has(context.c_name, USER_DATA)) then
    leave_out("it has no `void *` to go with %s", slot.name)
  elseif not has_context then
    first.object.uses_context = true
  end
  local own_name = call.name .. "_" .. (is_one_of_many and slot.name or "")
  own_name = own_name .. (names.has(own_name, vocabulary.CALLBACK) and "" or "_callback")
  slot.callback = {
    signature = signature,
    typedef = typedef,
    own_name = own_name,
    needs_own_type = is_handler or is_one_of_many,
  }
  table.insert(call.needs, slot.callback)
  slot.text = marks .. "$callback" .. (slot.nullable and "? " or " ") .. slot.name
  note(call, is_handler and "%s replaces the one before" or "C may call %s later", slot.name)
end

---Gives `text` to the callbacks and their context. It must come before sizes are paired.
---@param call ImportCall
local function write(call)
  find_data_with_destructor(call)
  local callbacks = filter(call.slots, function(slot)
    return slot.kind == "callback" and not slot.text
  end)
  if #callbacks == 0 then
    return
  end
  local contexts = filter(call.slots, is_context)
  local context, last = contexts[1], callbacks[#callbacks]
  local following = context and call.slots[context.index + 1]
  if
    #contexts > 1
    or (following and following.measure and not names.has(context.c_name, vocabulary.CONTEXT))
  then
    leave_out("it is unclear which `void *` goes with %s", callbacks[1].name)
  elseif context and is_void_destructor(last) and last.index > context.index then
    if #callbacks == 1 then
      leave_out("%s may be the destructor of %s", last.name, context.name)
    end
    last.text = ctypes.spell(last.type, last.name) .. " := NULL"
    note(call, "%s frees the context, which is Lua's", table.remove(callbacks).name)
  end
  check_lifetime(call, callbacks)
  call.needs_method = calls.has_keeper(call)
  local is_handler = replaces_earlier(call, #call.slots - 1 - #callbacks - #contexts)
  for _, slot in ipairs(callbacks) do
    write_callback(call, slot, context ~= nil, is_handler, #callbacks > 1)
  end
  if context then
    context.text = "context void *" .. context.name
  end
end

return { write = write }

-- Decides whether a function makes the handle that it gives, or only lends it.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local vocabulary = require("lc.import.rules.vocabulary")

local leave_out = calls.leave_out

---@param call ImportCall
---@param object ImportObject
---@return integer changeable how many parameters are such a handle, and not const
---@return integer all
local function count_arguments(call, object)
  local changeable, all = 0, 0
  for _, slot in ipairs(call.slots) do
    if slot.kind == "handle" and slot.object == object then
      changeable, all = changeable + (slot.const and 0 or 1), all + 1
    end
  end
  return changeable, all
end

---A node that is made from another object usually hangs in that one's tree or list, which frees it.
---So does what a pool makes.
---@param call ImportCall
---@param object ImportObject
---@return boolean
local function joins_an_owner(call, object)
  local has_parent = false
  for _, field in ipairs(object.record.fields or {}) do
    has_parent = has_parent or field.name == "parent" or field.name == "next"
  end
  return calls.find(call, function(slot)
    if slot.kind ~= "handle" or slot.const then
      return false
    elseif slot.object == object then
      return has_parent or (slot.c_name == "parent" and objects.is_tree(object))
    end
    return has_parent or names.has(slot.object.stems[1], vocabulary.ALLOCATOR)
  end) ~= nil
end

---@param name string
---@return boolean
local function is_named_like_a_maker(name)
  local source = table.concat(names.words_of(name), " "):match("from (%l+)$")
  return names.has(name, vocabulary.MAKES) ~= nil or vocabulary.SOURCE[source] ~= nil
end

---@param name string
---@return boolean
local function is_named_like_a_lender(name)
  local surely_makes = names.has(name, vocabulary.SURELY_MAKES)
  for _, word in ipairs(names.words_of(name)) do
    if vocabulary.LENDS[word] and not (surely_makes and vocabulary.MANNER[word]) then
      return true
    end
  end
  return false
end

---Whether a name runs a verb that makes and its object together, as `opendir` and `loads` do.
---@param name string
---@param object ImportObject
---@return boolean
local function is_fused_maker(name, object)
  for _, word in ipairs(names.words_of(name)) do
    for split = 3, #word - 1 do
      local start, rest = word:sub(1, split), word:sub(split + 1)
      local makes = vocabulary.MAKES[start] or vocabulary.MAKES[names.last_word(start)]
      local is_own_name = #rest >= 3 and object.spelling:find(rest, 1, true)
      if makes and (is_own_name or vocabulary.FUSED_OBJECT[rest]) then
        return true
      end
    end
  end
  return false
end

---A handle that only tells what went wrong is the caller's, and depends on nothing.
---@param call ImportCall
---@param parameter ImportSlot?
---@return boolean
local function is_error_report(call, parameter)
  return parameter ~= nil
    and calls.is_error_report(parameter)
    and not vocabulary.ERROR[names.last_word(call.name)]
end

---Whether a function only asks what its object was made from, as `cursor_db(cursor, db **)` does.
---@param call ImportCall
---@param object ImportObject
---@return boolean
local function gives_its_origin(call, object)
  local first = call.slots[1]
  local is_named_after_it = object.spelling:find(names.last_word(call.name), 1, true)
  if first.kind ~= "handle" or not is_named_after_it or is_named_like_a_maker(call.name) then
    return false
  end
  for _, giver in ipairs(first.object.givers) do
    local origin = giver.type.parameters[1]
    local makes = origin and is_named_like_a_maker(giver.name)
    if makes and ctypes.pointed_record(origin.type) == object.record then
      return true
    end
  end
  return false
end

---@param call ImportCall
---@param given ImportSlot a handle
---@param is_returned boolean or else it comes through a parameter
---@return boolean
local function is_made(call, given, is_returned)
  local object = given.object --[[@as ImportObject]]
  local name = call.name
  if call.fn == object.retain then
    return true
  elseif given.const or is_named_like_a_lender(name) or joins_an_owner(call, object) then
    return false
  elseif not is_returned then
    local first = call.slots[1]
    local sets_up_another = calls.is_object(first) and names.has(name, vocabulary.INITIALIZES)
    local is_lent = names.has(name, vocabulary.LENDS_BRIEFLY) or gives_its_origin(call, object)
    return not (sets_up_another or is_lent)
  end
  local changeable, all = count_arguments(call, object)
  if changeable > 0 then
    -- `copy(to, from)` returns its first argument, and so may `open(x)`.
    local verb = names.has(name, vocabulary.MAKES_ANOTHER)
    return verb ~= nil and not (verb == "copy" and all > 1)
  end
  return is_named_like_a_maker(name) or is_fused_maker(name, object)
end

---Sets `made`, if the function makes a handle.
---@param call ImportCall
local function find_made(call)
  if call.result.kind == "handle" and is_made(call, call.result, true) then
    call.made = call.result.object
  end
  for _, slot in ipairs(call.slots) do
    local inner = slot.kind == "pointers" and calls.new_slot(call.library, slot.element)
    if
      inner
      and inner.kind == "handle"
      and not is_error_report(call, slot)
      and is_made(call, inner, false)
    then
      if call.made or call.result.object == inner.object then
        leave_out("it makes two handles, and one may depend on the other")
      end
      call.made = inner.object
    end
  end
end

return {
  count_arguments = count_arguments,
  find_made = find_made,
  is_error_report = is_error_report,
  is_made = is_made,
  is_named_like_a_maker = is_named_like_a_maker,
}

-- What a function may do to its arguments that its types do not show: adopt them, or go on using
-- them. Each rule makes the call safe with `consumes`, `keep` or `exclusive`, or leaves it out.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local vocabulary = require("lc.import.rules.vocabulary")

local leave_out, note = calls.leave_out, calls.note

local HOLDS_DATA = { string = true, buffer = true, numbers = true, struct = true, bytes = true }

---@param call ImportCall
---@param slot ImportSlot
local function keep(call, slot)
  slot.marks, call.needs_method = "keep ", true
  note(call, "it holds on to %s", slot.name)
end

---@param call ImportCall
---@return boolean
local function holds(call)
  return names.has(call.name, vocabulary.HOLDS) ~= nil and not names.has(call.name, vocabulary.GETS)
end

---Whether a name has no verb, but ends in that of its last parameter: `part_children(p, children)`.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function is_bare_setter(call, slot)
  local word = names.last_word(slot.c_name)
  local is_type = slot.object.spelling:find(word, 1, true) ~= nil
  return slot.index == #call.slots and word == names.last_word(call.name) and not is_type
end

---@param call ImportCall
---@return boolean
local function holds_objects(call)
  return holds(call) or vocabulary.HOLDS_OBJECTS[names.last_word(call.name)] ~= nil
end

---@param call ImportCall
---@param slot ImportSlot a handle that is not the first object
---@param first ImportSlot
local function check_second_handle(call, slot, first)
  local object = slot.object --[[@as ImportObject]]
  local may_adopt = names.has(call.name, vocabulary.ADOPTS)
    or names.has(call.name, vocabulary.SENDS)
  if not slot.const and object.has_destructor and may_adopt then
    leave_out("it may free or adopt %s", slot.name)
  elseif object.is_counted and not slot.const and call.result.kind ~= "handle" then
    if names.has(call.name, vocabulary.STEALS) then
      leave_out("it may take over the reference to %s", slot.name)
    end
  elseif
    call.made
    or object.is_counted
    or not (holds_objects(call) or is_bare_setter(call, slot))
  then
    return
  elseif not slot.const and object.has_destructor then
    leave_out("%s may come to point at %s, or adopt it", first.name, slot.name)
  elseif names.has(call.name, vocabulary.RETAINS) or not objects.is_copyable(object) then
    if object.has_destructor then
      keep(call, slot)
    end
  end
end

---@param call ImportCall
---@param slot ImportSlot a struct that is not the first object
---@param first ImportSlot
local function check_second_struct(call, slot, first)
  local object = slot.object --[[@as ImportObject]]
  if calls.is_error_report(slot) then
    return
  elseif object.is_plain then
    local is_value = first.kind == "struct" and first.object.is_plain
    if holds(call) and not (slot.const or is_value) then
      keep(call, slot)
    end
  elseif object == first.object and names.has(call.name, vocabulary.COPIES) then
    leave_out("%s and %s would share what they point at", first.name, slot.name)
  elseif object == first.object and slot.const and not names.has(call.name, vocabulary.RETAINS) then
    return -- it assigns a value
  elseif not slot.const and names.has(call.name, vocabulary.ADOPTS) then
    leave_out("it may free or adopt %s", slot.name)
  elseif not slot.const and names.has(call.name, vocabulary.INITIALIZES) then
    leave_out("%s and %s may come to point at each other", first.name, slot.name)
  elseif not slot.const and names.has(call.name, vocabulary.TAKES_CONTENTS) then
    calls.consume(call, slot)
  elseif holds_objects(call) or (not slot.const and object.holders[first.object]) then
    keep(call, slot)
  end
end

---Whether the library keeps the address of a struct that no object of Lua's could keep alive.
---@param call ImportCall
---@return boolean
local function enlists(call)
  local is_setter = #call.slots == 1 and names.has(call.name, { set = true }) ~= nil
  return names.has(call.name, vocabulary.ENLISTS) ~= nil
    or (is_setter and names.has(call.name, vocabulary.PROCESS_WIDE) ~= nil)
end

---@param call ImportCall
local function check_objects(call)
  local first = nil
  for _, slot in ipairs(call.slots) do
    if slot.kind == "struct" and not slot.const and layouts.is_flexible(slot.object.record) then
      leave_out(
        "a %s that Lua makes has no room for its last member",
        ctypes.record_name(slot.object.record)
      )
    end
    if first and calls.is_object(slot) then
      local check_second = slot.kind == "handle" and check_second_handle or check_second_struct
      check_second(call, slot, first)
    end
    first = first or (calls.is_object(slot) and not slot.const and slot or nil)
  end
  if first and first.kind == "struct" and enlists(call) then
    leave_out("it may hold on to %s", first.name)
  end
  for _, slot in ipairs(call.slots) do
    if slot.marks and not (first == call.slots[1] and calls.has_keeper(call)) then
      leave_out("it may hold on to %s", slot.name)
    end
  end
end

---A struct that becomes a view of an object could outlive it.
---@param call ImportCall
local function check_views(call)
  local first = call.slots[1]
  if not (calls.is_object(first) and names.has(call.name, vocabulary.VIEWS)) then
    return
  end
  for _, slot in ipairs(call.slots) do
    local may_point = slot.kind == "struct" and not (slot.const or slot.object.is_plain)
    if may_point and slot ~= first then
      leave_out("%s may come to point into %s", slot.name, first.name)
    end
  end
end

---@param call ImportCall
---@return boolean
local function may_hold_file(call)
  local changes_object = calls.find(call, function(slot)
    local has_state = slot.index == 1 or (slot.kind == "struct" and not slot.object.is_plain)
    return calls.is_object(slot) and has_state and not slot.const
  end) ~= nil
  local transfers = names.has_fused(call.name, vocabulary.TRANSFERS)
  return names.has(call.name, vocabulary.HOLDS_FILES) ~= nil or (changes_object and not transfers)
end

---Whether a method's object may come to point into its input, though no verb says that it holds it.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function may_point_into(call, slot)
  local first = call.slots[1]
  if not (slot.size and slot.const and calls.is_object(first)) or first.const then
    return false
  end
  local is_parsed_into = first.kind == "struct"
    and not first.object.is_plain
    and names.has(call.name, vocabulary.PARSES) ~= nil
  local is_used_up = calls.find(call, function(other)
    return other.size and not other.const
  end)
  return is_parsed_into or (not is_used_up and names.has(slot.c_name, vocabulary.HELD_DATA) ~= nil)
end

---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function may_hold_data(call, slot)
  if slot.kind == "string" and not slot.size then
    return calls.holds_strings(call)
  elseif (slot.kind == "file" and may_hold_file(call)) or may_point_into(call, slot) then
    return true
  end
  local is_data = slot.kind == "file"
    or slot.kind == "bytes"
    or (HOLDS_DATA[slot.kind] and slot.size)
  local is_written = slot.size and not slot.const and not names.has(call.name, vocabulary.GETS)
  if not is_data then
    return false
  elseif holds(call) or names.has(call.name, vocabulary.HOLDS_DATA) then
    return true
  elseif not is_written then
    return false
  end
  return names.has_fused(call.name, vocabulary.HOLDS)
    or names.has(call.name, vocabulary.TAKES_BUFFER) ~= nil
end

---The data that a maker is given is kept by what it makes: see `results`.
---@param call ImportCall
local function check_data(call)
  local first = call.slots[1]
  local gives_handle = call.made
    or (call.result.kind == "handle" and not names.has(call.name, vocabulary.LENDS))
  for _, slot in ipairs(call.slots) do
    local is_input = slot.const and slot.kind ~= "bytes" and slot.kind ~= "file"
    local is_raw = slot.kind == "file" or (slot.size and slot.kind == "buffer")
    if is_raw and gives_handle and not (call.made and is_input) then
      leave_out("what it gives may hold on to %s", slot.name)
    elseif slot ~= call.copied and not (call.made and is_input) and may_hold_data(call, slot) then
      -- A counted object may outlive the Lua object that keeps the data. Arrays of numbers are
      -- nearly always copied, and so are let through. lc keeps no array of structs.
      local is_kept = calls.has_keeper(call)
        and not (first.object.is_counted and slot.kind == "buffer")
      if not (is_input and is_kept) or slot.kind == "struct" then
        leave_out("it may hold on to %s", slot.name)
      end
      keep(call, slot)
    end
  end
end

---C must write its results before it returns. One that sets up an object may only note where to.
---@param call ImportCall
local function check_late_results(call)
  local first = call.slots[1]
  if not calls.is_object(first) then
    return
  end
  local explains = names.has(call.name, vocabulary.MAKES) or names.has(call.name, vocabulary.LENDS)
  for _, slot in ipairs(call.slots) do
    local gives_handle = slot.kind == "pointers"
      and ctypes.pointed_record(slot.element)
      and not slot.size
    local is_data = slot.kind == "pointers"
      and not gives_handle
      and slot.size
      and slot.size.kind == "numbers"
    if (is_data and holds(call)) or (gives_handle and first.kind == "struct" and not explains) then
      leave_out("it may write to %s after it has returned", slot.name)
    end
  end
end

---@param call ImportCall
local function check_hidden_state(call)
  local first, name = call.slots[1], call.name
  local setter = first and first.object and first.object.context_setter
  if setter and names.last_word(name) == "arg" then
    leave_out("it changes the context that callbacks get")
  end
  for _, slot in ipairs(names.last_word(name) == "buffer" and call.slots or {}) do
    local is_length = slot.kind == "number"
      and not slot.measured
      and names.has(slot.c_name, { len = true, length = true })
    if is_length and not call.made and not names.has(name, vocabulary.HOLDS) then
      leave_out("%s is the length of a buffer that Lua cannot see", slot.name)
    end
  end
  for index, slot in ipairs(call.slots) do
    if slot.kind == "buffer" and names.has(name, vocabulary.CONTROLS) then
      leave_out("what %s must hold depends on the request", slot.name)
    end
    local following = call.slots[index + 1]
    if slot.kind == "handle" and following and following.measure and not following.measured then
      local counts = sizes.is_plural(slot.c_name) or following.measure.style == "count"
      if counts and sizes.is_named_after(following.measure, slot.c_name) then
        leave_out("%s may be an array of handles", slot.name)
      end
    end
  end
end

---A parser that its own handler starts again, or resets, loses its place.
---@param call ImportCall
local function guard_from_callbacks(call)
  local first = call.slots[1]
  local is_method = first and first.kind == "handle" and not (first.const or first.nullable)
  if is_method and call.library.has_callbacks and not (call.made or call.consumed) then
    call.is_exclusive = names.has(call.name, vocabulary.RUNS) ~= nil
  end
end

---@param call ImportCall whose sizes are paired, and whose `made` is known
local function check(call)
  check_objects(call)
  check_views(call)
  check_data(call)
  check_late_results(call)
  check_hidden_state(call)
  guard_from_callbacks(call)
end

return { check = check }

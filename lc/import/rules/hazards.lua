-- What a function may do to its arguments that its types do not show: free them, adopt them, or go
-- on using them. Each rule makes the call safe with `consumes` or `keep`, or leaves it out.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local destructors = require("lc.import.rules.destructors")
local layouts = require("lc.import.rules.layouts")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local vocabulary = require("lc.import.rules.vocabulary")

local leave_out, note = calls.leave_out, calls.note

local HOLDS_DATA = { string = true, buffer = true, numbers = true, struct = true, bytes = true }

---@param call ImportCall
---@param slot ImportSlot
local function consume(call, slot)
  table.insert(call.clauses, ("consumes(%s)"):format(slot.name))
  call.consumed = slot
  note(call, "it frees or takes over %s", slot.name)
end

---@param call ImportCall
---@param slot ImportSlot
local function keep(call, slot)
  slot.marks = "keep "
  note(call, "it holds on to %s", slot.name)
end

---@param call ImportCall
---@return boolean
local function holds(call)
  return names.has(call.name, vocabulary.HOLDS) ~= nil and not names.has(call.name, vocabulary.GETS)
end

---@param name string
---@return boolean
local function surely_frees(name)
  for _, word in ipairs(names.words_of(name)) do
    -- As in `freeaddrinfo`, but not in `freeze`.
    local is_fused = word:find("^free[^zd]...") and not word:find("^freetype")
    if vocabulary.SURELY_FREES[word] or is_fused then
      return not names.has(name, vocabulary.ASKS)
    end
  end
  return false
end

---Whether a function such as `x_destroy_effect(x, int effect)` frees only what a number names.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function frees_a_part(call, slot)
  local verb, others = destructors.ending_of(slot.object, call.name)
  local names_a_part = others ~= "" or not vocabulary.SURELY_FREES[verb]
  return slot.index == 1 and #call.slots > 1 and names_a_part
end

---@param call ImportCall
---@param slot ImportSlot a pointer
local function check_surely_freed(call, slot)
  local object = slot.object --[[@as ImportObject]]
  if calls.is_object(slot) and frees_a_part(call, slot) then
    return
  elseif slot.kind == "struct" and #call.slots == 1 and #object.givers == 0 then
    -- What the caller provides and a function initializes is only emptied.
    if objects.is_used_by(object, vocabulary.INITIALIZES) then
      return consume(call, slot)
    end
  end
  leave_out("it may free %s", slot.name)
end

---@param call ImportCall
---@param slot ImportSlot
local function check_maybe_freed(call, slot)
  if slot.kind == "file" then
    leave_out("it may close %s", slot.name)
  elseif slot.kind == "pointers" and ctypes.pointed_record(slot.element) then
    if not names.has(call.name, vocabulary.MAKES) then
      leave_out("it may free what %s points at", slot.name)
    end
  elseif slot.kind == "handle" and not slot.const then
    local verb, others = destructors.ending_of(slot.object, call.name)
    local is_alone = #call.slots == 1
    -- `put` also stores a value, and so counts only where there is none.
    local names_only_it = vocabulary.MAY_FREE[verb] and others == "" and (is_alone or verb ~= "put")
    local is_unexplained = not slot.object.destructor
      or (not is_alone and vocabulary.DESTROYS[verb])
    if slot.index > 1 or (names_only_it and is_unexplained) then
      leave_out("it may free %s", slot.name)
    end
  end
end

---@param call ImportCall
local function check_freeing(call)
  local first = call.slots[1]
  local is_consumed = first
    and first.kind == "handle"
    and destructors.consumes(first.object, call.fn)
  if is_consumed then
    consume(call, first)
  end
  local is_sure, is_possible = surely_frees(call.name), names.has(call.name, vocabulary.MAY_FREE)
  for _, slot in ipairs(call.slots) do
    local may_be_freed = slot.element and not (is_consumed and slot == first)
    if may_be_freed and is_sure then
      check_surely_freed(call, slot)
    elseif may_be_freed and is_possible then
      check_maybe_freed(call, slot)
    end
  end
end

---@param call ImportCall
---@param slot ImportSlot a handle that is not the first object
---@param first ImportSlot
local function check_second_handle(call, slot, first)
  local object = slot.object --[[@as ImportObject]]
  if not slot.const and object.has_destructor and names.has(call.name, vocabulary.ADOPTS) then
    leave_out("it may free or adopt %s", slot.name)
  elseif call.made or object.is_counted or not holds(call) then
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
  if object.is_plain then
    if holds(call) and not slot.const then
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
    consume(call, slot)
  elseif holds(call) or (not slot.const and object.holders[first.object]) then
    keep(call, slot)
  end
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
  if first and first.kind == "struct" and names.has(call.name, vocabulary.ENLISTS) then
    leave_out("it may hold on to %s", first.name)
  end
  for _, slot in ipairs(call.slots) do
    if slot.marks and first ~= call.slots[1] then
      leave_out("it may hold on to %s", slot.name)
    end
  end
end

---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function may_hold_data(call, slot)
  if slot.kind == "string" and not slot.size then
    return names.has(call.name, vocabulary.HOLDS_STRINGS) ~= nil
  end
  local is_data = slot.kind == "file"
    or slot.kind == "bytes"
    or (HOLDS_DATA[slot.kind] and slot.size)
  local is_written = slot.size and not slot.const and not names.has(call.name, vocabulary.GETS)
  return is_data and (holds(call) or (is_written and names.has_fused(call.name, vocabulary.HOLDS)))
    or false
end

---The data that a maker is given is kept by what it makes: see `results`.
---@param call ImportCall
local function check_data(call)
  local first = call.slots[1]
  local gives_handle = call.made
    or (call.result.kind == "handle" and not names.has(call.name, vocabulary.LENDS))
  for _, slot in ipairs(call.slots) do
    local is_input = slot.const and slot.kind ~= "bytes"
    local is_raw = slot.kind == "file" or (slot.size and slot.kind == "buffer")
    if is_raw and gives_handle and not (call.made and is_input) then
      leave_out("what it gives may hold on to %s", slot.name)
    elseif slot ~= call.copied and not (call.made and is_input) and may_hold_data(call, slot) then
      -- A counted object may outlive the Lua object that keeps the data. Arrays of numbers are
      -- nearly always copied, and so are let through.
      local is_kept = calls.is_object(first)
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
    local following = call.slots[index + 1]
    if slot.kind == "handle" and following and following.measure and not following.measured then
      if sizes.is_plural(slot.c_name) and sizes.is_named_after(following.measure, slot.c_name) then
        leave_out("%s may be an array of handles", slot.name)
      end
    end
  end
end

---@param call ImportCall whose sizes are paired, and whose `made` is known
local function check(call)
  check_freeing(call)
  check_objects(call)
  check_data(call)
  check_late_results(call)
  check_hidden_state(call)
end

return { check = check }

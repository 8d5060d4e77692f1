-- Finds the functions that may free an argument. Each is made safe with `consumes`, or left out.

local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local destructors = require("lc.import.rules.destructors")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local sizes = require("lc.import.rules.sizes")
local vocabulary = require("lc.import.rules.vocabulary")

local leave_out = calls.leave_out

-- As in `freeaddrinfo` and `decrefp`, but not in `freeze`.
local FUSED_FREES = { "^free[^zd]...", "^freep$", "^destroy.", "^decref.", "^unref." }

---@param word string
---@return boolean
local function says_free(word)
  for _, pattern in ipairs(FUSED_FREES) do
    if word:find(pattern) then
      return true
    end
  end
  return vocabulary.SURELY_FREES[word] ~= nil
end

---@param name string
---@return boolean
local function surely_frees(name)
  for _, word in ipairs(names.words_of(name)) do
    if vocabulary.INITIALIZES[word] then
      return false -- what follows only names what is set up
    elseif says_free(word) then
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
  local is_array = sizes.is_plural(slot.c_name) and call.slots[2] and call.slots[2].measure
  return slot.index == 1 and #call.slots > 1 and names_a_part and not is_array
end

---@param call ImportCall
---@param slot ImportSlot a pointer
local function check_surely_freed(call, slot)
  local object = slot.object --[[@as ImportObject]]
  if calls.is_object(slot) and frees_a_part(call, slot) then
    return
  elseif slot.kind == "struct" and #call.slots == 1 and #object.givers == 0 then
    -- What the caller provides and a function initializes is only emptied.
    if object.is_dependent or objects.is_used_by(object, vocabulary.INITIALIZES) then
      return calls.consume(call, slot)
    end
  end
  leave_out("it may free %s", slot.name)
end

---@param call ImportCall
---@param slot ImportSlot a handle
---@return boolean
local function may_free_handle(call, slot)
  local object = slot.object --[[@as ImportObject]]
  local verb, others = destructors.ending_of(object, call.name)
  local is_alone = #call.slots == 1
  if slot.index > 1 then
    -- Even a const one, if the verb is about just that: `db_release_snapshot(db, snapshot)`.
    local is_named = object.spelling:find(names.last_word(call.name), 1, true) ~= nil
    return not slot.const or (is_named and names.has(call.name, vocabulary.DESTROYS) ~= nil)
  elseif is_alone and not (slot.const or object.destructor) then
    return true
  elseif slot.const or not vocabulary.MAY_FREE[verb] then
    return false
  elseif not object.destructor then
    -- These also store or drop a value, and so count only where there is none.
    return others == "" and verb ~= "put" and verb ~= "remove"
  elseif is_alone then
    local is_old_destructor = vocabulary.DESTROYS[verb] and destructors.is_deprecated(call.fn)
    local undoes_new = object.verb == "close" and names.any_has(object.givers, { new = true })
    local deletes_it = verb == "delete" and others == "" and (object.is_counted or undoes_new)
    return is_old_destructor or deletes_it or (others == "" and vocabulary.MAY_END[verb] ~= nil)
  end
  -- With a key or an index, `delete` is about what that names.
  return others == "" and vocabulary.DESTROYS[verb] ~= nil and verb ~= "delete"
end

---Whether a function frees what a struct of the caller's points at, and leaves the pointers there.
---@param call ImportCall
---@param object ImportObject
---@return boolean
local function undoes_init(call, object)
  local verb, others = destructors.ending_of(object, call.name)
  if object.is_plain or #call.slots > 1 or others ~= "" then
    return false
  elseif object.is_dependent then
    return vocabulary.DESTROYS[verb] ~= nil
  elseif not vocabulary.UNDOES_INIT[verb] then
    return false
  end
  -- Beside a better word for the end, `clear` only empties it.
  local has_better = names.any_has(object.methods, vocabulary.DESTROYS)
    or names.any_has(object.methods, { fini = true })
  return objects.is_used_by(object, vocabulary.INITIALIZES) and not (verb == "clear" and has_better)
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
  elseif slot.kind == "handle" and may_free_handle(call, slot) then
    leave_out("it may free %s", slot.name)
  elseif slot.kind == "struct" and (slot.argument or not slot.const) then
    if undoes_init(call, assert(slot.object)) then
      calls.consume(call, slot)
    end
  end
end

---What is opened from a source often frees that source when it is closed.
---@param call ImportCall
---@param slot ImportSlot
---@return boolean
local function may_be_adopted_source(call, slot)
  local object = slot.object --[[@as ImportObject]]
  if slot.kind ~= "handle" or slot.const or object.is_counted or not object.destructor then
    return false
  end
  local words = " " .. table.concat(names.words_of(call.name), " ") .. " "
  return words:find(" open from ", 1, true) ~= nil
end

---@param call ImportCall
---@return boolean
local function gives_up_reference(call)
  local object = #call.slots == 1 and call.slots[1].kind == "handle" and call.slots[1].object
  if not (object and object.is_counted) then
    return false
  end
  local verb, others = destructors.ending_of(object, call.name)
  return others == "" and vocabulary.GIVES_UP[verb] ~= nil
end

---A struct that is passed by value gives C the pointers in it, which may be to Lua's memory.
---@param call ImportCall
---@param slot ImportSlot
local function check_value(call, slot)
  local verb = names.has(call.name, vocabulary.DESTROYS)
  local is_key = verb == "delete" and #call.slots > 1
  if not slot.object.is_plain and (surely_frees(call.name) or (verb and not is_key)) then
    leave_out("it may free what %s points at", slot.name)
  end
end

---@param call ImportCall
---@param first ImportSlot a handle that is not const, and that the call does not surely free
local function check_changed_handle(call, first)
  local object = first.object --[[@as ImportObject]]
  local verb, others = destructors.ending_of(object, call.name)
  local prunes = names.has(call.name, vocabulary.PRUNES) ~= nil
  local empties = prunes or (verb == "reset" and others == "")
  local is_owned = object.has_destructor and not object.is_counted
  if (prunes and objects.is_tree(object)) or (empties and objects.lends_elements(object)) then
    leave_out("it may free a part of %s that Lua has borrowed", first.name)
  elseif is_owned and call.result.object == object and not call.made then
    if vocabulary.RESHAPES[verb] and others == "" then
      leave_out("it may move or adopt %s", first.name)
    end
  end
end

---@param call ImportCall
local function check(call)
  local first = call.slots[1]
  local is_consumed = first
    and first.kind == "handle"
    and destructors.consumes(first.object, call.fn)
  if is_consumed then
    calls.consume(call, first)
  elseif gives_up_reference(call) then
    leave_out("it may give up the reference to %s", first.name)
  elseif first and first.kind == "handle" and not first.const then
    check_changed_handle(call, first)
  end
  local is_sure, is_possible = surely_frees(call.name), names.has(call.name, vocabulary.MAY_FREE)
  for _, slot in ipairs(call.slots) do
    local may_be_freed = slot.element and not (is_consumed and slot == first)
    if slot.kind == "value" then
      check_value(call, slot)
    elseif may_be_freed and is_sure then
      check_surely_freed(call, slot)
    elseif may_be_freed and is_possible then
      check_maybe_freed(call, slot)
    elseif may_be_freed and may_be_adopted_source(call, slot) then
      leave_out("what it opens may adopt %s", slot.name)
    end
  end
end

return { check = check }

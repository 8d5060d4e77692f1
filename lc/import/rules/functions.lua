-- Applies the rules to one function, in order.

local callbacks = require("lc.import.rules.callbacks")
local calls = require("lc.import.rules.call")
local ctypes = require("lc.import.header.ctypes")
local freeing = require("lc.import.rules.freeing")
local hazards = require("lc.import.rules.hazards")
local layouts = require("lc.import.rules.layouts")
local making = require("lc.import.rules.making")
local objects = require("lc.import.rules.objects")
local parameters = require("lc.import.rules.parameters")
local results = require("lc.import.rules.results")
local sizes = require("lc.import.rules.sizes")
local spelling = require("lc.import.rules.spelling")

local leave_out = calls.leave_out

local UNFIT_ATTRIBUTES = {
  { "%f[%w][nN]oreturn", "it does not return" },
  { "returns_twice", "it returns twice" },
  { "unavailable", "it is unavailable" },
  { "%f[%w]warning_*%s*%(", "the compiler warns of any call" },
  { "%f[%w]error_*%s*%(", "the compiler refuses any call" },
  { "%f[%w]target_*%s*%(", "it needs a particular processor" },
}

-- Compilers know these by name, so headers give them no attribute.
local RETURNS_TWICE = { setjmp = true, sigsetjmp = true, vfork = true, getcontext = true }

---@param library ImportLibrary
---@param fn CFunction
local function check_declaration(library, fn)
  local macro = library.header.macros[fn.name]
  if not fn.type then
    leave_out("its declaration cannot be read: %s", fn.problem)
  elseif fn.lacking then
    leave_out(fn.lacking == "linker" and "the library lacks it" or "the compiler refuses it")
  elseif not fn.type.parameters then
    leave_out("it has no prototype")
  elseif fn.type.variadic then
    leave_out("it takes any arguments")
  elseif macro and not macro.takes_arguments and macro.body:match("%S*") ~= fn.name then
    leave_out("a macro gives its name another meaning")
  end
  if RETURNS_TWICE[fn.name:match("^_*(.*)")] then
    leave_out("it returns twice")
  elseif fn.name == "Bytes" then
    leave_out("lc has a type of this name")
  end
  local attributes = fn.attributes:gsub('"[^"]*"', "")
  for _, unfit in ipairs(UNFIT_ATTRIBUTES) do
    if attributes:find(unfit[1]) then
      leave_out(unfit[2])
    end
  end
end

---@param call ImportCall
local function check_types(call)
  for _, slot in ipairs({ call.result, table.unpack(call.slots) }) do
    if slot.kind == "other" or (slot.kind == "void" and slot.index > 0) then
      leave_out("Lua has nothing for %s", ctypes.spell(slot.type))
    end
  end
end

---@param call ImportCall
local function check_text(call)
  local texts = { call.name, call.result.text, table.unpack(call.clauses) }
  for _, slot in ipairs(call.slots) do
    texts[#texts + 1] = slot.text
    for _, parameter in ipairs(slot.callback and slot.callback.signature.slots or {}) do
      texts[#texts + 1] = parameter.text
    end
  end
  local name = spelling.find_luam_macro(table.concat(texts, " "))
  if name then
    leave_out("luam has a macro named %s", name)
  end
end

---@param call ImportCall
local function note_lives(call)
  local keeper = call.slots[1] and call.slots[1].object
  for _, slot in ipairs(call.slots) do
    if keeper and (slot.marks or slot.kind == "callback") then
      keeper.has_life = true
    end
  end
  if call.consumed then
    call.consumed.object.has_life = true
  end
end

---@param library ImportLibrary
---@param fn CFunction
---@param prepare fun(call: ImportCall) may mark parameters as nullable
---@return ImportCall
local function decide(library, fn, prepare)
  check_declaration(library, fn)
  local call = calls.new(library, fn.name, fn.type)
  call.fn = fn
  prepare(call)
  check_types(call)
  making.find_made(call)
  callbacks.write(call)
  parameters.fix_integers(call)
  sizes.pair_all(call)
  freeing.check(call)
  hazards.check(call)
  results.write(call)
  parameters.write(call)
  check_text(call)
  note_lives(call)
  return call
end

---@param library ImportLibrary
---@param fn CFunction
---@param prepare fun(call: ImportCall)
---@return ImportCall? call nil if the function is left out
---@return string? reason
local function guess(library, fn, prepare)
  local succeeded, outcome = pcall(decide, library, fn, prepare)
  local failure = outcome --[[@as any]]
  if succeeded then
    return outcome
  elseif type(failure) == "table" and failure.left_out then
    fn.is_left_out = true
    return nil, failure.left_out
  end
  error(failure, 0)
end

---@param call ImportCall
---@return string? reason why it cannot be bound, given what all the other functions do
local function find_conflict(call)
  for _, slot in ipairs(call.slots) do
    if slot.kind == "struct" and objects.lacks_initializer(slot.object) then
      return ("what sets up %s is left out"):format(slot.name)
    end
  end
  for _, object in ipairs(call.copies) do
    if object.has_life or layouts.has_buffer(object.record) then
      return ("a %s cannot be copied"):format(ctypes.record_name(object.record))
    end
  end
  return nil
end

return { find_conflict = find_conflict, guess = guess }

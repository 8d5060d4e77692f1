-- Makes lc's forms, as plain data, from what the rules have decided. `writer` prints them.

local ctypes = require("lc.import.header.ctypes")
local destructors = require("lc.import.rules.destructors")
local fields = require("lc.import.rules.fields")
local layouts = require("lc.import.rules.layouts")
local objects = require("lc.import.rules.objects")
local spelling = require("lc.import.rules.spelling")
local vocabulary = require("lc.import.rules.vocabulary")

---@class ImportForm
---@field kind "type"|"constant"|"class"|"callback"|"helper"|"function"|"left_out"
---@field place CPlace it gives the form's order, and its comment
---@field guesses string[]
---@field head string up to its parameters or its members
---@field parameters? string[]
---@field tail? string[] what follows the parameters
---@field members? ImportMember[] of a class
---@field body? string[] lines of C

---@class ImportMember
---@field text string
---@field place? CPlace
---@field guess? string

local HELPERS = {
  count_strings = {
    result = "size_t",
    parameters = { "const char *const *strings" },
    body = {
      "size_t count = 0;",
      "while (strings && strings[count])",
      "  count++;",
      "return count;",
    },
  },
}

---A function's name as it must be written to call it, and not a macro of that name.
---@param library ImportLibrary
---@param fn CFunction
---@return string
local function callee(library, fn)
  return library.header.macros[fn.name] and "(" .. fn.name .. ")" or fn.name
end

---@param library ImportLibrary
---@param fn CFunction
---@param arguments string
---@return string call as it stands in a block of C
local function call_of(library, fn, arguments)
  library.calls_deprecated = library.calls_deprecated or destructors.is_deprecated(fn)
  return ("%s(%s)"):format(callee(library, fn), arguments)
end

---@param library ImportLibrary
---@param head string
---@param fn CFunction
---@param arguments string
---@return ImportMember
local function calling_member(library, head, fn, arguments)
  local call = call_of(library, fn, arguments)
  -- A cast to void does not satisfy gcc.
  local must_use = fn.attributes:find("warn_unused_result") or fn.attributes:find("nodiscard")
  local statement = must_use and "if (" .. call .. ") {}" or call .. ";"
  return { text = ("%s { %s }"):format(head, statement) }
end

---@param library ImportLibrary
---@param object ImportObject
---@return ImportMember[]
local function life_members(library, object)
  if object.kind == "class" then
    local only_c_makes = object.is_dependent
      and not objects.is_used_by(object, vocabulary.INITIALIZES)
    return only_c_makes and {} or { { text = "public constructor;" } }
  end
  local members = {}
  if object.destructor then
    members[1] = calling_member(library, "destructor", object.destructor, "this")
    members[1].guess = "this frees it"
  end
  if object.retain then
    members[2] = calling_member(library, "retain", object.retain, "this")
    members[2].guess = "this counts one more reference"
  end
  if object.uses_context then
    local member =
      calling_member(library, "context(void *data)", object.context_setter, "this, data")
    member.guess = "its callbacks get this pointer"
    members[#members + 1] = member
  end
  return members
end

---@param library ImportLibrary
---@param object ImportObject
---@param needs ImportNeed[] gets the types of its fields
---@return ImportForm
local function of_object(library, object, needs)
  local record = object.record
  if object.kind == "bytes" then
    local pointer, size = layouts.bytes_members(record)
    ---@cast pointer CField
    ---@cast size CField
    local head = ("type %s = Bytes(%s, %s)"):format(
      ctypes.record_name(record),
      pointer.name,
      size.name
    )
    return { kind = "type", place = record, head = head, guesses = { "this is a string" } }
  end
  local members = life_members(library, object)
  for _, field in ipairs(fields.decide(library, object, needs)) do
    object.member_names[field.name] = true
    members[#members + 1] = { text = field.text .. ";", place = field.place, guess = field.guess }
  end
  local c_type = object.kind == "handle" and spelling.pointer_type(object)
    or ctypes.record_name(record)
  local head = ("%s %s = %s"):format(object.kind, object.name, c_type)
  return { kind = "class", place = record, head = head, members = members, guesses = {} }
end

---@param typedef CTypedef
---@param meaning string
---@return ImportForm
local function of_typedef(typedef, meaning)
  local head = ("type %s = %s"):format(typedef.name, meaning)
  return { kind = "type", place = typedef, head = head, guesses = {} }
end

---@param call ImportCall
---@param helper_prefix string
---@return string[]
local function parameters_of(call, helper_prefix)
  local texts = {}
  for _, slot in ipairs(call.slots) do
    local text = slot.text:gsub("%$callback", slot.callback and slot.callback.name or "")
    texts[#texts + 1] = text ~= "" and text:gsub("%$", helper_prefix) or nil
  end
  return texts
end

---@param callback ImportCallback
---@param place CPlace
---@param helper_prefix string
---@return ImportForm
local function of_callback(callback, place, helper_prefix)
  local signature = callback.signature
  local tail = { table.unpack(signature.clauses) }
  if signature.result.text ~= "void" then
    table.insert(tail, 1, "-> " .. signature.result.text)
  end
  return {
    kind = "callback",
    place = place,
    head = "callback " .. callback.name,
    parameters = parameters_of(signature, helper_prefix),
    tail = tail,
    guesses = signature.guesses,
  }
end

---@param helper ImportHelper
---@param place CPlace
---@param helper_prefix string
---@return ImportForm
local function of_helper(helper, place, helper_prefix)
  local code = HELPERS[helper.helper]
  return {
    kind = "helper",
    place = { file = "", line = 0, order = place.order },
    head = ("static %s %s%s"):format(code.result, helper_prefix, helper.helper),
    parameters = code.parameters,
    tail = {},
    body = code.body,
    guesses = {},
  }
end

---@param slot ImportSlot
---@return string what the body of a `def` gives to C
local function argument_of(slot)
  local callback = slot.callback and slot.callback.name or slot.hand_callback
  if callback then
    local relay = callback .. "_relay"
    return slot.nullable and ("%s ? %s : NULL"):format(slot.name, relay) or relay
  end
  return slot.kind == "state" and "L" or slot.argument or slot.name
end

---@param call ImportCall
---@return string[]? lines nil if a `bind` will do
local function body_of(call)
  local arguments, is_adapted = {}, call.result_cast ~= nil
  for index, slot in ipairs(call.slots) do
    arguments[index] = argument_of(slot)
    is_adapted = is_adapted or slot.argument ~= nil
  end
  if not is_adapted then
    return nil
  end
  local lines, copied = {}, call.copied
  if copied then
    local size = ("(size_t)%s + 1"):format(copied.size.name)
    lines = {
      ("char *%s = calloc(%s, 1);"):format(copied.argument, size),
      ("if (!%s)"):format(copied.argument),
      '  luaL_error(L, "not enough memory");',
      ("memcpy(%s, %s, (size_t)%s);"):format(copied.argument, copied.name, copied.size.name),
    }
  end
  lines[#lines + 1] = ("%s%s%s;"):format(
    call.result.text == "void" and "" or "return ",
    call.result_cast and "(" .. call.result_cast .. ")" or "",
    call_of(call.library, call.fn, table.concat(arguments, ", "))
  )
  return lines
end

---@param call ImportCall
---@param lua_names string[]
---@return ImportForm
local function of_function(call, lua_names)
  local fn = call.fn --[[@as CFunction]]
  local result = call.result.text --[[@as string]]
  local form = { kind = "function", place = fn, guesses = call.guesses, tail = {} }
  form.parameters, form.body = parameters_of(call, ""), body_of(call)
  local own_name = fn.name
  if form.body then
    own_name = lua_names[1]
    form.head, form.tail[1] = "def " .. own_name, "-> " .. result
  else
    form.head = "bind " .. spelling.declare(result, callee(call.library, fn))
    form.parameters[1] = form.parameters[1] or "void"
  end
  if #lua_names > 1 or lua_names[1] ~= own_name then
    table.insert(form.tail, "as " .. table.concat(lua_names, ", "))
  end
  table.move(call.clauses, 1, #call.clauses, #form.tail + 1, form.tail)
  if call.is_exclusive and lua_names[#lua_names]:find(".", 1, true) then
    table.insert(form.tail, "exclusive")
    table.insert(form.guesses, "a callback must not call it on an object that is in use")
  end
  return form
end

---@param fn CFunction
---@param lua_name string
---@param reason string
---@return ImportForm
local function of_left_out(fn, lua_name, reason)
  local form = { kind = "left_out", place = fn, guesses = { reason }, parameters = {} }
  form.tail = { lua_name ~= fn.name and "as " .. lua_name or nil }
  if not fn.type then
    form.head = "bind " .. fn.name
    return form
  end
  form.head = "bind " .. ctypes.spell(fn.type.target, fn.name)
  for index, parameter in ipairs(fn.type.parameters or {}) do
    form.parameters[index] = ctypes.spell(parameter.type, parameter.name)
  end
  form.parameters[1] = form.parameters[1] or fn.type.parameters and "void"
  form.parameters[#form.parameters + 1] = fn.type.variadic and "..." or nil
  return form
end

---@param constant ImportConstant
---@param kind "small"|"number"|"string"
---@param lua_name string
---@return ImportForm
local function of_constant(constant, kind, lua_name)
  local head = lua_name == constant.name and lua_name or lua_name .. " = " .. constant.name
  if kind == "string" then
    head = ("Bytes %s = lc_literal(%s)"):format(lua_name, constant.name)
  elseif kind == "number" then
    head = "optional " .. head
  end
  return { kind = "constant", place = constant.place, head = head, guesses = {} }
end

return {
  of_callback = of_callback,
  of_constant = of_constant,
  of_function = of_function,
  of_helper = of_helper,
  of_left_out = of_left_out,
  of_object = of_object,
  of_typedef = of_typedef,
}

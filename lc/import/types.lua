-- Adds the form of each type that is needed, once, and names the classes and callbacks.

local ctypes = require("lc.import.header.ctypes")
local forms = require("lc.import.forms")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local selection = require("lc.import.selection")
local spelling = require("lc.import.rules.spelling")

---@param plan ImportPlan
---@param name string
---@param own_names string[] of the C type that is being named
---@return boolean
local function is_taken(plan, name, own_names)
  local header = plan.library.header
  local is_other_typedef = header.typedefs[name] ~= nil
  for _, own in ipairs(own_names) do
    is_other_typedef = is_other_typedef and own ~= name
  end
  return is_other_typedef
    or plan.lua_names[name]
    or spelling.WORDS_OF_LC[name] ~= nil
    or spelling.is_luam_macro(name)
    or header.macros[name] ~= nil
end

---@param plan ImportPlan
---@param c_names string[] the first gives the name
---@param allowed string[] the typedefs whose names it may have; lc makes one of a callback's
---@return string name in CamelCase, less the prefix and `_t`
local function new_type_name(plan, c_names, allowed)
  local bare = c_names[1]:gsub("_t$", "")
  for _, import in ipairs(plan.imports) do
    if selection.lua_name(import, bare) ~= bare then
      bare = selection.lua_name(import, bare)
      break
    end
  end
  local wanted = names.camel_case(bare):gsub("^%A", "Type%0")
  local name, count = wanted, 0
  while name == "" or is_taken(plan, name, allowed) do
    count = count + 1
    name = wanted .. "Type" .. (count > 1 and count or "")
  end
  plan.lua_names[name] = true
  return name
end

---@param plan ImportPlan
---@param import lc.Import
---@param form ImportForm
local function add(plan, import, form)
  table.insert(plan.forms[import], form)
end

local provide

---@param plan ImportPlan
---@param import lc.Import
---@param object ImportObject
local function provide_object(plan, import, object)
  if object.by_hand then
    return
  end
  object.name = object.kind ~= "bytes" and new_type_name(plan, object.stems, object.stems) or nil
  local needs = {}
  add(plan, import, forms.of_object(plan.library, object, needs))
  provide(plan, import, needs, object.record)
end

---Two functions share a callback type, unless lc must tell the two callbacks apart.
---@param plan ImportPlan
---@param import lc.Import
---@param callback ImportCallback
---@param user CPlace
local function provide_callback(plan, import, callback, user)
  local typedef = callback.typedef
  callback.name = not callback.needs_own_type and plan.callback_names[typedef] or nil
  if callback.name then
    return
  end
  local c_name = plan.provided[typedef] and callback.own_name
    or typedef and typedef.name
    or callback.own_name
  callback.name = new_type_name(plan, { c_name }, {})
  if typedef then
    plan.provided[typedef] = true
    plan.callback_names[typedef] = not callback.needs_own_type and callback.name
      or plan.callback_names[typedef]
  end
  local place = typedef or { file = "", line = 0, order = user.order }
  provide(plan, import, callback.signature.needs, place)
  add(plan, import, forms.of_callback(callback, place, plan.helper_prefix))
end

---@param plan ImportPlan
---@param import lc.Import the one whose draft gets the forms that are new
---@param needs ImportNeed[]
---@param user CPlace what has these needs
function provide(plan, import, needs, user)
  for _, need in ipairs(needs) do
    local is_new = not plan.provided[need]
    plan.provided[need] = true
    if is_new and need.record then
      provide_object(plan, import, need --[[@as ImportObject]])
    elseif is_new and need.signature then
      provide_callback(plan, import, need --[[@as ImportCallback]], user)
    elseif is_new and need.helper then
      add(plan, import, forms.of_helper(need --[[@as ImportHelper]], user, plan.helper_prefix))
    elseif is_new and not plan.library.hand_types[need.name] then
      ---@cast need CTypedef
      add(plan, import, forms.of_typedef(need, spelling.known_number(need.type)))
    end
  end
end

---@param plan ImportPlan
---@param import lc.Import
---@param record CRecord
---@return ImportObject? object nil if C has no name for it
local function provide_record(plan, import, record)
  local object = objects.get(plan.library, record)
  if
    not (object.kind == "handle" and spelling.pointer_type(object) or ctypes.record_name(record))
  then
    return nil
  end
  provide(plan, import, { object }, record)
  return object
end

---What a typedef that is not a number means, in the spelling of the other forms.
---@param plan ImportPlan
---@param import lc.Import
---@param typedef CTypedef
---@return string? meaning nil if it needs no form, or can have none
local function meaning_of(plan, import, typedef)
  local resolved = ctypes.resolve(typedef.type)
  local element, const = ctypes.target(typedef.type)
  local record = resolved.record or ctypes.pointed_record(typedef.type)
  if record then
    local object = provide_record(plan, import, record)
    local own = object
      and (resolved.record and ctypes.record_name(record) or spelling.pointer_type(object))
    return own and own ~= typedef.name and (const and "const " or "") .. own or nil
  elseif resolved.kind == "void" then
    return "void"
  elseif resolved.kind == "pointer" and element and ctypes.is_char(element) then
    return const and "const char *" or "char *"
  end
  return nil
end

---Lets a form that is written by hand use one of the header's types.
---@param plan ImportPlan
---@param import lc.Import
---@param name string a typedef, or a tag with its keyword
local function provide_mentioned(plan, import, name)
  local header = plan.library.header
  local typedef, record = header.typedefs[name], header.tags[name:match("^%l+ (.*)") or ""]
  if plan.library.hand_types[name] or plan.provided[typedef] or spelling.WORDS_OF_LC[name] then
    return
  elseif record then
    provide_record(plan, import, record)
  elseif typedef and ctypes.is_number(typedef.type) then
    local needs = {}
    spelling.number({ kind = "typedef", name = name, definition = typedef }, needs)
    provide(plan, import, needs, typedef)
  elseif
    typedef
    and not ctypes.typedef_like(
      { kind = "typedef", name = name, definition = typedef },
      "^lua_State$"
    )
  then
    local meaning = meaning_of(plan, import, typedef)
    if meaning then
      plan.provided[typedef] = true
      add(plan, import, forms.of_typedef(typedef, meaning))
    end
  end
end

return { provide = provide, provide_mentioned = provide_mentioned, provide_record = provide_record }

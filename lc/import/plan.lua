-- Decides what each import adds to the module, and under which Lua names.

local calls = require("lc.import.rules.call")
local constants = require("lc.import.constants")
local ctypes = require("lc.import.header.ctypes")
local files = require("lc.model.file")
local forms = require("lc.import.forms")
local functions = require("lc.import.rules.functions")
local names = require("lc.import.rules.names")
local objects = require("lc.import.rules.objects")
local selection = require("lc.import.selection")
local spelling = require("lc.import.rules.spelling")
local types = require("lc.import.types")

---@class ImportPlan
---@field library ImportLibrary
---@field imports lc.Import[]
---@field by_hand ImportByHand
---@field helper_prefix string
---@field forms table<lc.Import, ImportForm[]>
---@field lua_names table<string, boolean> those of the module that are taken
---@field provided table<ImportNeed?, boolean> those that have a form
---@field callback_names table<CTypedef?, string>

---@class ImportChoice a function that an import takes
---@field fn CFunction
---@field name string its own, or that of the macro through which it is taken
---@field import lc.Import
---@field lua_names? string[]
---@field call? ImportCall

---Takes a name in the module: the short one, or else the name in C.
---@param plan ImportPlan
---@param import lc.Import
---@param c_name string
---@return string? name nil if the module has one by hand, or neither is free
local function claim_name(plan, import, c_name)
  local short = selection.lua_name(import, c_name)
  local name = (plan.lua_names[short] or spelling.is_luam_macro(short)) and c_name or short
  if plan.by_hand.lua_names[short] or plan.lua_names[name] or spelling.is_luam_macro(c_name) then
    return nil
  end
  plan.lua_names[name] = true
  return name
end

---Whether a function's attributes forbid NULL for a parameter. With no list, `nonnull` means all.
---@param fn CFunction
---@param index integer
---@return boolean
local function is_nonnull(fn, index)
  for list in fn.attributes:gmatch("%f[%w]nonnull_*%s*(%(?[%d%s,]*)") do
    if not list:find("^%(%s*%d") or list:find("%f[%d]" .. index .. "%f[%D]") then
      return true
    end
  end
  return false
end

---@param import lc.Import
---@param call ImportCall
local function mark_nullable(import, call)
  for _, pattern in ipairs(import.nullable) do
    for _, slot in ipairs(selection.fits(pattern, call.name) and call.slots or {}) do
      local parameter = pattern.parameter --[[@as lc.Pattern]]
      local may_be_null = slot.element and not is_nonnull(call.fn, slot.index)
      if may_be_null and selection.fits(parameter, slot.c_name or slot.name) then
        slot.nullable, pattern.matched = true, true
      end
    end
  end
end

---@param plan ImportPlan
---@param status ImportStatus
---@param type CType
---@return boolean
local function status_fits(plan, status, type)
  local typedef = plan.library.header.typedefs[status.c_type]
  local wanted = typedef and ctypes.resolve(typedef.type)
  local resolved = ctypes.resolve(type)
  if wanted then
    return wanted == resolved or (wanted.name ~= nil and wanted.name == resolved.name)
  end
  return resolved.name == status.c_type or (resolved.kind == "enum" and status.c_type == "int")
end

---@param plan ImportPlan
---@param import lc.Import
---@param call ImportCall
local function apply_clauses(plan, import, call)
  for _, pattern in ipairs(import.status) do
    local status = plan.by_hand.statuses[pattern.status.text]
    if selection.fits(pattern, call.name) and call.result.kind == "number" then
      if status_fits(plan, status, call.result.type) then
        local is_cast = status.c_type == "int" and ctypes.kind(call.result.type) == "enum"
        call.result.text, call.result_cast = status.name, is_cast and "int" or nil
        pattern.matched = true
        break
      end
    end
  end
  local takes_callback = false
  for _, slot in ipairs(call.slots) do
    takes_callback = takes_callback or slot.kind == "callback"
  end
  if not takes_callback and selection.any_fits(import.leaf, call.name) then
    table.insert(call.clauses, "leaf")
  end
end

---@param plan ImportPlan
---@param choice ImportChoice
---@param reason string
local function leave_out(plan, choice, reason)
  local name = selection.lua_name(choice.import, choice.name)
  choice.call = nil
  table.insert(plan.forms[choice.import], forms.of_left_out(choice.fn, name, reason))
end

---@param plan ImportPlan
---@param choice ImportChoice
local function guess_function(plan, choice)
  local fn, import = choice.fn, choice.import
  local short = selection.lua_name(import, choice.name)
  local by_hand = plan.by_hand
  if
    by_hand.c_functions[fn.name]
    or by_hand.c_functions[choice.name]
    or by_hand.lua_names[short]
  then
    return
  end
  local call, reason = functions.guess(plan.library, fn, function(prepared)
    mark_nullable(import, prepared)
  end)
  choice.call = call
  if not call then
    leave_out(plan, choice, assert(reason))
  end
end

---@param plan ImportPlan
---@param choice ImportChoice
local function name_function(plan, choice)
  local reason = functions.find_conflict(choice.call)
  local name = not reason and claim_name(plan, choice.import, choice.name)
  if name then
    apply_clauses(plan, choice.import, choice.call)
    choice.lua_names = { name }
  else
    leave_out(plan, choice, reason or "its name is taken")
  end
end

---@param plan ImportPlan
---@param object ImportObject
---@param method string
---@return boolean
local function is_free_method(plan, object, method)
  local is_built_in = method:find("^__") or (method == "close" and object.has_destructor)
  local is_taken = object.member_names[method]
    or plan.by_hand.lua_names[object.name .. "." .. method]
  return not (is_built_in or is_taken or spelling.is_luam_macro(method))
end

---@param plan ImportPlan
---@param choice ImportChoice
---@return string? name such as `Surface.flush`
local function claim_method(plan, choice)
  local call = choice.call --[[@as ImportCall]]
  local first = call.slots[1]
  if not (calls.is_object(first) or (first and first.kind == "value")) or first.nullable then
    return nil
  end
  local object = first.object --[[@as ImportObject]]
  local by_hand = object.by_hand
  if not object.name or (by_hand and (by_hand.kind == "record" or by_hand.is_foreign)) then
    return nil
  end
  local method = names.without_stem(choice.name, object.stems)
  method = method == choice.name and selection.lua_name(choice.import, method) or method
  while call.needs_method and not is_free_method(plan, object, method) do
    method = method:find(choice.name, 1, true) and "call_" .. method or choice.name
  end
  if not is_free_method(plan, object, method) then
    return nil
  end
  object.member_names[method] = true
  return object.name .. "." .. method
end

---A macro that is only another name for a function gives it that name in Lua too.
---@param plan ImportPlan
---@param constant ImportConstant
---@param chosen table<string, ImportChoice>
local function add_constant_or_alias(plan, constant, chosen)
  local kind = constants.kind_of(constant)
  local choice = chosen[constants.final_name(plan.library.header, constant.name)]
  local is_alias = choice
    and choice.call
    and choice.name ~= constant.name
    and choice.fn.name ~= constant.name
  local name = (kind or is_alias) and claim_name(plan, constant.import, constant.name)
  if name and kind then
    table.insert(plan.forms[constant.import], forms.of_constant(constant, kind, name))
  elseif name then
    table.insert(choice.lua_names, name)
  end
end

---A struct that no function mentions is a class all the same, if an import takes its name.
---@param plan ImportPlan
local function add_chosen_structs(plan)
  for _, record in ipairs(plan.library.header.records) do
    local name = record.names[1] or record.tag
    local import = name and selection.choose(plan.imports, name, record)
    if import and record.fields and objects.get(plan.library, record).kind == "class" then
      types.provide_record(plan, import, record)
    end
  end
end

---@param list ImportForm[]
local function sort_as_in_header(list)
  local added = {}
  for index, form in ipairs(list) do
    added[form] = index
  end
  table.sort(list, function(one, other)
    if one.place.order ~= other.place.order then
      return one.place.order < other.place.order
    end
    return added[one] < added[other]
  end)
end

---@param module lc.Module
---@param by_hand ImportByHand
---@param library ImportLibrary
---@return ImportPlan
local function new_plan(module, by_hand, library)
  local imports = module.imports
  local plan = {
    library = library,
    imports = imports,
    by_hand = by_hand,
    helper_prefix = files.flat_name(module) .. "_",
    forms = {},
    lua_names = setmetatable({}, { __index = by_hand.lua_names }),
    provided = {},
    callback_names = {},
  }
  for _, import in ipairs(imports) do
    plan.forms[import] = {}
  end
  for _, hand_type in ipairs(by_hand.types) do
    plan.lua_names[hand_type.name] = true
  end
  return plan
end

---Functions and constants get their names first, since a class can do with another.
---@param module lc.Module
---@param by_hand ImportByHand
---@param library ImportLibrary
---@param choices ImportChoice[]
---@param candidates ImportConstant[]
---@return table<lc.Import, ImportForm[]>
local function make(module, by_hand, library, choices, candidates)
  local plan, chosen = new_plan(module, by_hand, library), {}
  for _, choice in ipairs(choices) do
    guess_function(plan, choice)
    chosen[choice.fn.name] = choice
  end
  for _, choice in ipairs(choices) do
    if choice.call then
      name_function(plan, choice)
    end
  end
  for _, constant in ipairs(candidates) do
    add_constant_or_alias(plan, constant, chosen)
  end
  for _, choice in ipairs(choices) do
    if choice.call then
      types.provide(plan, choice.import, choice.call.needs, choice.fn)
      table.insert(choice.lua_names, claim_method(plan, choice))
      table.insert(plan.forms[choice.import], forms.of_function(choice.call, choice.lua_names))
    end
  end
  add_chosen_structs(plan)
  for _, import in ipairs(module.imports) do
    for _, name in ipairs(import.path and by_hand.mentioned or {}) do
      types.provide_mentioned(plan, import, name)
    end
    sort_as_in_header(plan.forms[import])
  end
  return plan.forms
end

return { make = make }

-- The model that lc's forms are parsed into, and that the C and the editor stubs are made from.

local macro = require("macro")

---@alias lc.Token table a token of the engine; the reader adds `closer`

---@class lc.Expression C text of the user's, on one line
---@field text string
---@field token lc.Token its first

---@class lc.Condition the `#if` groups around a form
---@field key string their directives
---@field branches table<integer, integer> the branch of each group, by the group's id
---@field marker string a C macro that is defined if the form is compiled

---@class lc.Parameter
---@field name string
---@field token? lc.Token until its function is written
---@field type? lc.Type absent if it is `passed`
---@field index? integer its place among the Lua arguments
---@field default? lc.Expression
---@field passed? lc.Expression an argument of a `bind` that is passed as written
---@field out? boolean
---@field keep? boolean
---@field owned? string the function that frees an `out` value

---@class lc.Function
---@field name string in Lua
---@field token lc.Token
---@field parameters lc.Parameter[] in C's order, starting with `this` in a method
---@field argument_count integer how many of them Lua gives
---@field variadic? boolean
---@field result? { type: lc.Type?, owned: string? } absent in a classic def; no type is void
---@field fails? { test: lc.Expression, message: lc.Expression?, code: lc.Expression? }
---@field c_name string of its lua_CFunction
---@field stem string what that is named after
---@field condition? lc.Condition
---@field start? integer the index of the last token output before it, if it has a body
---@field body? lc.Body
---@field guard? "guarded"|"wary" how it is registered, if not as it is; see lc/guards.lua
---@field binds? string the C function that a `bind` calls
---@field doc? string

---@class lc.Scope a module or a class
---@field name string
---@field token lc.Token
---@field level integer of its top-level items
---@field groups lc.Function[][] the functions of each Lua name, in order and by that name
---@field condition? lc.Condition
---@field doc? string

---@class lc.Module: lc.Scope
---@field c_name string
---@field is_local boolean
---@field steps { text: string, condition: lc.Condition? }[] what its opener runs
---@field constants { name: string, type: lc.Type, doc: string? }[]
---@field class_count integer how many classes the file had at its end
---@field head table the placeholder of its head
---@field opener? table the placeholder of its opener, once it is closed

---@class lc.Home a place in the output for the code that one type turns out to need
---@field placeholder table
---@field texts string[]

---@class lc.File
---@field get table its Getter
---@field source string the text being read when lc's first word was met
---@field modules lc.Module[]
---@field classes lc.Class[]
---@field functions lc.Function[]
---@field declared lc.Type[] options, records and callbacks
---@field types table<string, lc.Type> by spelling
---@field module? lc.Module the open one
---@field class? lc.Class the open one
---@field is_reading? boolean while a form is read, lc's words are plain names
---@field is_typed? boolean whether it has more than the classic forms
---@field features table<string, boolean> what the support code must provide for
---@field needed string[] the support code that is used, in order and as a set
---@field pieces table<string, { home: lc.Home?, make: fun(name: string): string }>
---@field checks table<string, string[]> the text of each check, by the index that it is made at
---@field homes lc.Home[]
---@field ahead string[] declarations for the head
---@field waiting table[] items to output before the form that is being read
---@field c_names table<string, lc.Function[]>
---@field upvalues integer
---@field serial integer

---@param get table
---@return lc.File
local function current_file(get)
  local file = macro.file_state("lc")
  if not file.get then
    file.get, file.source, file.serial, file.upvalues = get, get:raw() or "", 0, 0
    file.modules, file.classes, file.functions, file.declared = {}, {}, {}, {}
    file.types, file.features, file.needed, file.pieces, file.checks = {}, {}, {}, {}, {}
    file.homes, file.ahead, file.waiting, file.c_names = {}, {}, {}, {}
  end
  return file
end

---@param file lc.File
---@param prefix string
---@return string name one that the file has not had before
local function fresh_name(file, prefix)
  file.serial = file.serial + 1
  return prefix .. file.serial
end

---A macro may be defined or undefined later in the file, so a condition is not tested a second
---time. The form defines a marker where it stands, and its registration tests that.
---@param file lc.File
---@return lc.Condition?
local function current_condition(file)
  local groups = macro.conditions()
  if not groups[1] then
    return nil
  end
  local condition = { key = "", branches = {}, marker = fresh_name(file, "LUAM_HAS_") }
  for _, group in ipairs(groups) do
    condition.key = condition.key .. table.concat(group, "\n"):gsub("[ \t]", "") .. "\0"
    condition.branches[group.id] = #group
  end
  local marker = macro.generated("#define " .. condition.marker .. "\n")
  file.waiting[#file.waiting + 1] = marker
  return condition
end

---Whether at most one of two forms can be compiled.
---@param first? lc.Condition
---@param second? lc.Condition
---@return boolean
local function are_exclusive(first, second)
  for id, branch in pairs(first and second and first.branches or {}) do
    if (second.branches[id] or branch) ~= branch then
      return true
    end
  end
  return false
end

---@param file lc.File
---@return table placeholder
---@return table item the marker to output
local function new_placeholder(file)
  local put = macro.Putter()
  return file.get:placeholder(put), put
end

---@param file lc.File
---@return lc.Home home
---@return table item the marker to output
local function new_home(file)
  local placeholder, item = new_placeholder(file)
  local home = { placeholder = placeholder, texts = {} }
  file.homes[#file.homes + 1] = home
  return home, item
end

---@return string? text the documentation comment above the form, if stubs are being written
local function current_doc()
  return macro.options.stubs and require("lc.comments").above_output() or nil
end

return {
  current_file = current_file,
  fresh_name = fresh_name,
  current_condition = current_condition,
  are_exclusive = are_exclusive,
  new_placeholder = new_placeholder,
  new_home = new_home,
  current_doc = current_doc,
}

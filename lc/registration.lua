-- Gives each function its C name, and writes the lists that register them under their Lua names.

local code = require("lc.code")
local model = require("lc.model")
local templates = require("templates.lc.module")

local SETTERS = {
  functions = "  lc_set_functions(L, %s);\n",
  guarded = "  lc_set_behind(L, lc_guard, %s);\n",
  wary = "  lc_set_behind(L, lc_guard_warily, %s);\n",
}

---Adds a function to a module or a class. Its C name is `l_` and its stem, unless that is taken.
---@param file lc.File
---@param scope lc.Scope
---@param fn lc.Function
local function add(file, scope, fn)
  local groups, name = scope.groups, "l_" .. fn.stem
  fn.condition = model.current_condition(file)
  local group = groups[fn.name]
  if group or file.c_names[name] then
    name = require("lc.overloads").choose_c_name(file, group or {}, fn)
  end
  if not group then
    group = {}
    groups[fn.name], groups[#groups + 1] = group, group
  end
  local namesakes = file.c_names[name] or {}
  fn.c_name, file.c_names[name] = name, namesakes
  group[#group + 1], namesakes[#namesakes + 1], file.functions[#file.functions + 1] = fn, fn, fn
end

---@param group lc.Function[]
---@return boolean
local function needs_dispatcher(group)
  for index = 2, #group do
    if group[index].c_name ~= group[1].c_name then
      return true
    end
  end
  -- Lua 5.3 began to ask __eq about objects of different kinds, which must just be unequal.
  return group[1].name == "__eq"
end

---@param name string
---@param c_name string
---@return string line
local function entry(name, c_name)
  return '  {"' .. name .. '", ' .. c_name .. "},\n"
end

---@param file lc.File
---@param groups lc.Function[][]
---@param prefix string of the names of the lists
---@return string definitions
---@return string statements that set the functions in the table on top
local function register(file, groups, prefix)
  local definitions, lists, statements = {}, { functions = {}, guarded = {}, wary = {} }, ""
  for _, group in ipairs(groups) do
    if needs_dispatcher(group) then
      local definition, line, is_guarded = require("lc.overloads").dispatch(file, group, entry)
      definitions[#definitions + 1] = definition
      table.insert(is_guarded and lists.guarded or lists.functions, line)
    else
      for _, fn in ipairs(group) do
        local list = lists[fn.guard or "functions"]
        list[#list + 1] = code.under(fn.condition, entry(fn.name, fn.c_name))
      end
    end
  end
  for _, kind in ipairs({ "functions", "guarded", "wary" }) do
    if lists[kind][1] then
      local list = { name = prefix .. "_" .. kind, entries = table.concat(lists[kind]) }
      definitions[#definitions + 1] = templates.function_list(list) .. "\n"
      statements = statements .. SETTERS[kind]:format(list.name)
    end
  end
  return table.concat(definitions), statements
end

return { add = add, register = register }

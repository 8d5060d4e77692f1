-- After `require_ "module"` a file's named functions and classes are locals, and it returns them.
--
-- Their names are known only at the end of the file, so a placeholder stands for the `local`
-- statement until then. The state belongs to the file: in any other, the macros pass through.
local macro = require("macro")
local phrase = require("macro.phrase")

---@class ModuleState
---@field names string[]? the exports in order, and as a set; nil if the file is no module
---@field class string? the class being read

---@return ModuleState
local function module_state()
  return macro.file_state("macro.module")
end

---@param name string
local function export(name)
  local names = module_state().names
  if not names[name] then
    names[#names + 1], names[name] = name, true
  end
end

---The keyword `function`: notes an export, or makes a method.
---@param get table
---@return table? name
---@return boolean pass_through
local function function_keyword(get)
  local state = module_state()
  local _, before = macro.output_token(-1)
  if not state.names or before == "local" or get:peek(1) ~= "iden" then
    return nil, true
  end
  local name, owner = get:expanded_token(true), " "
  if get:peek(1) == "(" then
    if state.class then
      owner = " " .. state.class .. "."
    else
      export(name[2])
    end
  end
  return { macro.verbatim(owner), name }, true
end

---The macro `@` inside a class. No field is named like a keyword, so `@if` keeps its meaning.
---@param get table
---@return table
local function member(get)
  local name = get:token()
  if name and name[1] == "keyword" then
    return { { "iden", name[2] .. "_", at = name.at, forced = true } }
  elseif not name or name[1] ~= "iden" then
    macro.fail(nil, "in a class, '@' must be followed by the name of a field or method")
  end
  return { macro.verbatim(get:peek(1) == "(" and " self:" or " self."), name }
end

---@param get table
---@return string base a name, perhaps with dots, or "" for none
local function read_base(get)
  local parts = {}
  while get:peek(1) == (#parts == 0 and ":" or ".") do
    get:next()
    parts[#parts + 1] = get:iden()
  end
  return table.concat(parts, ".")
end

---@param get table
---@return string? code
---@return boolean? pass_through
local function class(get)
  local state = module_state()
  if not state.names or get:peek(1) ~= "iden" or phrase.is_plain_name(get) then
    return nil, true
  end
  local name, outer = get:expanded_token(true)[2], state.class
  export(name)
  state.class = name
  macro.block_handler(0, function()
    state.class = outer
  end)
  return ('%s = require("macro.lib.class")(%s) do _CLASS_BODY_ '):format(name, read_base(get))
end

---Runs once the class's block is open.
local function enter_class()
  macro.define_scoped("@", member)
end

---@param names string[]
---@return table statement
local function return_statement(names)
  local fields = {}
  for i, name in ipairs(names) do
    fields[i] = name .. " = " .. name
  end
  return { { "space", "\n" }, macro.verbatim("return { " .. table.concat(fields, ", ") .. " }") }
end

---The result of `require_ "module"`.
---@param get table
---@param put table
---@return table? put
local function start_module(get, put)
  local state = module_state()
  if state.names then
    return nil
  end
  state.names = {}
  local declaration = get:placeholder(put)
  local hidden_class = macro.set_macro("class", class)
  local hidden_function = macro.keyword_macro("function", function_keyword)
  macro.at_end(function()
    local names = state.names
    get:patch(declaration, #names > 0 and "local " .. table.concat(names, ", ") .. ";" or "")
    macro.set_macro("class", hidden_class)
    macro.keyword_macro("function", hidden_function)
    return return_statement(names)
  end)
  return put
end

macro.define("_CLASS_BODY_", enter_class)

return start_module

-- Aliases: how an expansion reaches a variable that a local of the user's may be hiding.
--
-- A set of aliases is a proxy table, made where the variables are visible:
--
--     local aliases = setmetatable({}, {
--       __index = function(_, key) if key == "count" then return count end end,
--       __newindex = function(_, key, value) if key == "count" then count = value end end,
--     })
--
-- `aliases.count` then works wherever `count` would, and follows it when it changes. However many
-- names and uses a set has, it costs one local at most. Its statement is a placeholder until the
-- file ends, when all its names are known.

local macro = require("macro")
local names = require("macro.hygiene.names")
local templates = require("templates.hygiene")

---How a name is used. `"exposed"` means that it may be assigned by code that we cannot see.
---@alias Access "read"|"exposed"|"write"

local STRENGTH = { read = 1, exposed = 2, write = 3 }
local MARKER_MACRO = "aliases_marker_"

---@class Aliases
---@field variable string the proxy, as Lua code
---@field is_local boolean
---@field file table the state of the file that it is in
---@field names string[]
---@field access table<string, Access>
---@field patches fun(text: string)[] one for each place where its statement stands
local Aliases = {}
Aliases.__index = Aliases

---@param file table
---@param name string
---@return boolean is_constant whether the file declares a `<const>` or `<close>` of that name
local function is_constant(file, name)
  if not file.constants then
    file.constants = {}
    local index, before_last, last = 1, nil, nil
    local kind, text = macro.output_token(index)
    while kind do
      if last == "<" and before_last and (text == "const" or text == "close") then
        file.constants[before_last] = true
      elseif kind ~= "space" and kind ~= "comment" then
        before_last, last = last, text
      end
      index = index + 1
      kind, text = macro.output_token(index)
    end
  end
  return file.constants[name] ~= nil
end

---@param is_final boolean whether the file has ended
---@return string statement
function Aliases:statement(is_final)
  local assigned = {}
  for _, name in ipairs(self.names) do
    -- Lua refuses even to compile an assignment to a constant.
    local is_exposed = self.access[name] == "exposed" and is_final
    if self.access[name] == "write" or is_exposed and not is_constant(self.file, name) then
      assigned[#assigned + 1] = name
    end
  end
  return templates.proxy({
    ["local"] = self.is_local and "local ",
    variable = self.variable,
    setmetatable = is_final and self.file.variable .. ".setmetatable" or "setmetatable",
    read = self.names,
    setters = { assigned[1] and { assigned = assigned } },
  })
end

---Writes every statement of a file that has ended.
---@param file table
local function finish(file)
  local top = {}
  for _, aliases in ipairs(file.sets) do
    local statement = aliases.names[1] and aliases:statement(true)
    for _, patch in ipairs(aliases.patches) do
      patch(statement or "")
    end
    if statement then
      top[1] = top[1] or templates.top(file)
      top[#top + 1] = not aliases.patches[1] and statement or nil
    end
  end
  if top[1] then
    macro.prepend(table.concat(top, " "))
  end
end

---@return table state of the file being expanded or, between files, of the next one
local function current_file()
  local file = macro.file_state(Aliases)
  if not file.sets then
    file.sets = {}
    macro.at_end(function()
      finish(file)
    end)
  end
  return file
end

---A set whose statement goes at the top of the chunk unless it is placed.
---@param is_local boolean if not, it is a field of a table that the file's sets share
---@return Aliases
local function new(is_local)
  local file = current_file()
  file.variable = file.variable or "hygiene" .. names.new_suffix()
  local variable = (is_local and "" or file.variable .. ".") .. "aliases" .. names.new_suffix()
  local aliases =
    { variable = variable, is_local = is_local, file = file, names = {}, access = {}, patches = {} }
  file.sets[#file.sets + 1] = aliases
  return setmetatable(aliases, Aliases)
end

---@param name string
---@param access Access
---@return string code that stands for the variable
function Aliases:refer(name, access)
  local known = self.access[name]
  self.names[#self.names + 1] = not known and name or nil
  self.access[name] = known and STRENGTH[known] > STRENGTH[access] and known or access
  return self.variable .. "." .. name
end

---@return Code statement to put where the variables are visible
function Aliases:place()
  if not pcall(macro.level) then -- no expansion is in progress
    return self:statement(false)
  end
  -- Only a macro has the Getter that a placeholder needs.
  macro.set_macro(MARKER_MACRO, function(get, put)
    local position = get:placeholder(put)
    get:patch(position, self:statement(false))
    table.insert(self.patches, function(text)
      get:patch(position, text)
    end)
    return put
  end)
  local marker = macro.expand(MARKER_MACRO)
  macro.set_macro(MARKER_MACRO, nil)
  return marker
end

return { current_file = current_file, new = new }

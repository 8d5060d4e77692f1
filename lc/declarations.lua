-- What the forms that declare a type have in common.

local macro = require("macro")
local model = require("lc.model")
local reader = require("lc.reader")

local PREDEFINED = { Str = true, StrNil = true, Int = true, Number = true, Boolean = true }

---Makes a type known by its name. One that is already declared must be in another `#if` branch.
---@param file lc.File
---@param type lc.Type
---@param token lc.Token its name
---@param condition? lc.Condition
local function add(file, type, token, condition)
  local name = token[2]
  local earlier = file.types[name]
  if PREDEFINED[name] then
    reader.fail(token, "'%s' is one of lc's own types; choose another name", name)
  elseif earlier and earlier.token and not (earlier.condition and condition) then
    local message = ("there is already a type '%s'; rename one"):format(name)
    macro.fail(token, message, { { earlier.token, "the first one is here" } })
  end
  type.token, type.condition, file.types[name] = token, condition, type
  file.types[name .. " *"], file.types["const " .. name .. " *"] = nil, nil
end

---Declares an option, a record, a callback or a typedef.
---@param file lc.File
---@param type lc.Type
---@param token lc.Token its name
---@param doc? string
---@return table item its home, to output after its definition
local function add_with_home(file, type, token, doc)
  if file.class then
    reader.fail(token, "a type is declared outside any class; move '%s' above it", token[2])
  end
  local item
  type.home, item = model.new_home(file)
  type.doc, file.is_typed, file.declared[#file.declared + 1] = doc, true, type
  add(file, type, token, macro.conditions()[1] and { key = "", branches = {} })
  return item
end

---Names a piece of support code that is made only if it is used. See lc/support.lua.
---@param file lc.File
---@param home? lc.Home
---@param name string starts with `lc_`
---@param make fun(name: string): string
---@return string name perhaps with a number, if a type in another `#if` branch has it
local function piece(file, home, name, make)
  name = file.pieces[name] and model.fresh_name(file, name .. "_") or name
  file.pieces[name] = { home = home, make = make }
  return name
end

return { add = add, add_with_home = add_with_home, piece = piece }

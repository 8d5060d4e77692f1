-- What the three kinds of type that belong to a class have in common.

local templates = require("templates.lc.class")

---@param class lc.Class
---@return string address of its `luam_Class`
local function descriptor(class)
  return "&luam_class_" .. class.name
end

---@param class lc.Class
---@return string c_type of its struct, or of a handle's pointer
local function c_name(class)
  return class.target and class.target.spelling.text or class.name
end

---@param class lc.Class
---@return string c_type of `this`
local function this_type(class)
  return class.kind == "handle" and c_name(class) or c_name(class) .. " *"
end

---@param unit lc.Unit
---@param class lc.Class
---@param index string
---@param path string
---@return string expression of type `void *`
local function check_class(unit, class, index, path)
  local name = unit:put_ahead("luam_" .. class.name .. "_from_lua", function()
    return templates.from_lua(class)
  end)
  return ("%s(L, luam_call, %s, %s)"):format(name, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string expression of type `void *`
local function check(unit, type, index, path)
  local class = assert(type.class)
  if type.takes_table then
    return ("luam_check_struct(L, luam_call, %s, %s, %s)"):format(index, path, descriptor(class))
  end
  return check_class(unit, class, index, path)
end

---@param type lc.Type
---@param index string
---@return string
local function fits(_, type, index)
  local test = ("luam_is_instance(L, luam_call, %s, %s)"):format(index, descriptor(type.class))
  return type.takes_table and ("(lua_istable(L, %s) || %s)"):format(index, test) or test
end

return {
  descriptor = descriptor,
  c_name = c_name,
  this_type = this_type,
  check_class = check_class,
  check = check,
  fits = fits,
}

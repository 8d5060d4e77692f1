-- Classes with single inheritance. Expansions need this at run time, so it runs on any Lua.

---The class's own `_init`, or else the nearest base's, which may have been added after derivation.
---@param class table?
---@return function?
local function find_init(class)
  while class do
    local init = rawget(class, "_init")
    if init then
      return init
    end
    class = rawget(class, "_base")
  end
end

---@param class table
---@param ... any the arguments of `_init`
---@return table object
local function new_object(class, ...)
  local object = setmetatable({}, class)
  local init = find_init(class)
  if init then
    init(object, ...)
  end
  return object
end

---Makes a class, which starts as a copy of `base`. Calling it makes an object.
---@param base table?
---@return table class
local function new_class(base)
  if base ~= nil and type(base) ~= "table" then
    error("the base of a class must be a class, not a " .. type(base), 2)
  end
  local class = {}
  for key, value in pairs(base or {}) do
    class[key] = value
  end
  class._base = base
  class.__index = class
  return setmetatable(class, { __call = new_object })
end

return new_class

-- Prints a script that gives a wrong first argument to each function in a file of stubs.
local stubs = assert(io.open(arg[1])):read("a")
local module = stubs:match("^%-%-%-@meta (%S+)")
local class, first_type, is_overloaded

print(("local module = require(%q)"):format(module))
for line in stubs:gmatch("[^\n]+") do
  class = line:match("^%-%-%-@class ([%w_.]+)") or class
  first_type = first_type or line:match("^%-%-%-@param %S+ (.*)")
  is_overloaded = is_overloaded or line:find("^%-%-%-@overload")
  local separator, name = line:match("^function [%w_]+([.:])([%w_]+)")
  if name and first_type and not is_overloaded and not first_type:find("^any") then
    local wrong = "coroutine.create(print)"
    if class == module then
      print(("module.%s(%s) -- wrong"):format(name, wrong))
    else
      print(("do ---@type %s\nlocal object"):format(class))
      print(("object%s%s(%s) end -- wrong"):format(separator, name, wrong))
    end
  end
  if not line:find("^%-%-%-") then
    first_type, is_overloaded = nil, nil
  end
end

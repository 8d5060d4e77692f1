-- The checks that `requires(test, message)` asks for.

local functions = require("lc.model.functions")

---@param fn lc.Function
---@param test lc.Expression
---@return integer? index of the first argument that it names, other than a method's object
---@return boolean is_about_object whether it names any object
local function subjects_of(fn, test)
  local index, is_about_object = nil, false
  for _, name in ipairs(test.names) do
    local parameter = name == "this" and fn.this or functions.find_parameter(fn, name)
    if parameter and parameter ~= fn.this then
      index = index or (parameter.counts or parameter).index
    end
    if parameter and parameter.type and parameter.type.class then
      is_about_object = true
    end
  end
  return index, is_about_object
end

---@param wrapper lc.Wrapper
---@param requirement lc.Requirement
local function write_one(wrapper, requirement)
  local test, message = requirement.test, wrapper.locals:spell(requirement.message.text)
  local index = subjects_of(wrapper.fn, test)
  local refusal = index and ("luam_refuse(L, %d, NULL, %s)"):format(index, message)
    or ("luam_raise_message(L, %s)"):format(message)
  wrapper.lines:add_at(test.token, "if (!(%s))", wrapper.locals:spell(test.text))
  wrapper.lines:add_at(
    not message:find('^"[^"]*"$') and requirement.message.token or nil,
    "  %s;",
    refusal
  )
end

---Follows the reading of the arguments.
---@param wrapper lc.Wrapper
local function write(wrapper)
  for _, requirement in ipairs(wrapper.fn.requirements or {}) do
    write_one(wrapper, requirement)
  end
  wrapper.checked_lines = #wrapper.lines
end

---What has come between may have run a finalizer, and that may have changed an object.
---@param wrapper lc.Wrapper
local function write_again(wrapper)
  if not wrapper.checked_lines or wrapper.checked_lines == #wrapper.lines then
    return
  end
  for _, requirement in ipairs(wrapper.fn.requirements or {}) do
    local _, is_about_object = subjects_of(wrapper.fn, requirement.test)
    if is_about_object then
      write_one(wrapper, requirement)
    end
  end
end

return { write = write, write_again = write_again }

-- Copies of the library's memory that a result points at.
--
-- Pushing a value can run finalizers, which can call the library, which can free that memory. So
-- all that the results point at is copied before the first of them is pushed. A handle cannot be
-- copied, so the call watches over it instead.

local objects = require("lc.backends.c.objects")
local text = require("lc.backends.c.text")

---A value in a wrapper that is about to be pushed.
---@class lc.Copied
---@field type lc.Type
---@field variable string
---@field count? string of one of C's arrays
---@field is_first? boolean it is pushed whole before anything is allocated, except by an old Lua
---@field is_member? boolean of a struct of C's, where it may really be an array, or be const
---@field is_ours? boolean the memory that it points at is safe, though what is in that may not be
---@field depth integer how many loops are around it

---@type fun(unit: lc.Unit, value: lc.Copied): string
local copy

---@param fn lc.Function
---@return boolean whether what C gives may point into an object that a finalizer could change
local function may_point_into_object(fn)
  for _, parameter in ipairs(fn.parameters) do
    local class = parameter.index and parameter.type and parameter.type.class
    if class and class.has_life then
      return true
    end
  end
  return false
end

---@param type lc.Type
---@return boolean whether it is a handle, or an array of them
local function has_handles(type)
  return (type.element or type).kind == "handle"
end

---@param lines string
---@return string lines one level deeper, apart from directives
local function indented(lines)
  return (("\n" .. lines):gsub("\n  ", "\n    "):sub(2))
end

---@param value lc.Copied
---@param pointer string
---@param size string
---@return string line
local function copy_bytes(value, pointer, size)
  local name = value.is_first and "luam_copy_if_old" or "luam_copy"
  return ("  %s = %s(L, luam_call, %s, %s, 1);\n"):format(pointer, name, pointer, size)
end

---@param value lc.Copied
---@return string line
local function copy_text(value)
  local variable = value.variable
  if value.is_member then
    return ("  luam_copy_member_text(L, luam_call, &%s, %s);\n"):format(variable, variable)
  end
  local name = value.is_first and "luam_copy_text_if_old" or "luam_copy_text"
  return ("  %s = (void *)%s(L, luam_call, %s);\n"):format(variable, name, variable)
end

---@param unit lc.Unit
---@param value lc.Copied
---@param element lc.Type
---@param pointer string
---@param count string
---@return string lines
local function copy_elements(unit, value, element, pointer, count)
  local elements, index = "luam_elements" .. value.depth, "luam_i" .. value.depth
  local variable = ("%s[%s]"):format(elements, index)
  local inner = copy(unit, { type = element, variable = variable, depth = value.depth + 1 })
  local call = ("luam_copy(L, luam_call, %s, %s, sizeof *%s)"):format(pointer, count, pointer)
  if inner == "" then
    return value.is_ours and "" or ("  %s = %s;\n"):format(pointer, call)
  end
  local lines = text.new_lines()
  lines:add("%s = %s;", unit:declare(element, "*" .. elements), call)
  lines:add("for (size_t %s = 0; %s && %s < %s; %s++) {", index, elements, index, count, index)
  lines:append(indented(inner) .. "  }\n")
  lines:add("%s = (void *)%s;", pointer, elements)
  return "  {\n" .. indented(lines:text()) .. "  }\n"
end

---@param unit lc.Unit
---@param value lc.Copied a record or a variant
---@return string lines
local function copy_fields(unit, value)
  local declaration, all, is_needed = assert(value.type.declaration), "", false
  for _, field in ipairs(declaration.fields) do
    local lines = ""
    if field.type and not field.fixed then
      local variable = value.variable .. "." .. field.declared.name.text
      local is_member = value.is_member or declaration.target ~= nil
      lines = copy(
        unit,
        { type = field.type, variable = variable, is_member = is_member, depth = value.depth }
      )
    end
    if lines ~= "" and declaration.kind == "variant" then
      local test = ("%s.kind == %s_%s"):format(value.variable, declaration.name, field.name)
      lines = ("  if (%s) {\n%s  }\n"):format(test, indented(lines))
    end
    all = all .. (field.directive and text.directive(field.directive) or lines)
    is_needed = is_needed or lines ~= ""
  end
  return is_needed and all or ""
end

---@param unit lc.Unit
---@param value lc.Copied
---@return string lines that make it point at copies
function copy(unit, value)
  local type, variable = value.type, value.variable
  if type.kind == "record" or type.kind == "variant" then
    return copy_fields(unit, value)
  elseif type.kind == "array" then
    return copy_elements(unit, value, type.element, variable .. ".ptr", variable .. ".len")
  elseif type.kind == "buffer" and type.element then
    return copy_elements(unit, value, type.element, variable, assert(value.count))
  elseif type.kind == "pointer" then
    return copy_elements(unit, value, type.base, variable, "1")
  elseif value.is_ours then
    return ""
  elseif type.kind == "handle" and not value.is_first then
    local descriptor = objects.descriptor(type.class)
    return ("  luam_expect_borrowed(L, luam_call, %s, %s);\n"):format(variable, descriptor)
  elseif type.kind == "string" or type.kind == "typedef" and type.borrows then
    return copy_text(value)
  elseif type.kind == "bytes" then
    return copy_bytes(value, variable .. ".ptr", variable .. ".len")
  elseif type.kind == "buffer" then
    return copy_bytes(value, variable, assert(value.count))
  elseif type.kind == "slice" and not type.is_indirect then
    local size = ("%s.%s"):format(variable, type.declaration.size_member)
    return copy_bytes(
      value,
      unit.pointer(type, variable),
      ("%s > 0 ? (size_t)%s : 0"):format(size, size)
    )
  end
  return ""
end

return { may_point_into_object = may_point_into_object, has_handles = has_handles, copy = copy }

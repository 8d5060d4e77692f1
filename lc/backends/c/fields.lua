-- Reads and writes one member of a struct, for records and classes.
--
-- A member of a library's struct may be narrower or wider than the form says, or a bit-field. Its
-- whole value is pushed, and one that it cannot hold is refused.

local builtin = require("lc.model.builtin")
local text = require("lc.backends.c.text")

---Where a value goes, and where it comes from.
---@class lc.FieldPlace
---@field target string the member
---@field token lc.Token
---@field index string
---@field path string
---@field is_foreign boolean the struct is C's own
---@field refusal? string the statement for a value that it cannot hold, in place of an error

---@param type lc.Type
---@return lc.Type
local function root_of(type)
  return type.kind == "typedef" and root_of(type.base) or type
end

---@param type lc.Type
---@return lc.Type type of a value on its way into such a member
local function value_type(type)
  return type.kind == "chars" and builtin.types.Bytes or type
end

---@param unit lc.Unit
---@param type lc.Type
---@param place lc.FieldPlace
---@return string expression of the type above
local function check(unit, type, place)
  if type.kind ~= "chars" then
    return unit:check(type, place.index, place.path)
  end
  local format = "luam_check_%s(L, %s, %s, sizeof %s)"
  return format:format(
    type.is_text and "chars" or "short_bytes",
    place.index,
    place.path,
    place.target
  )
end

---@param type lc.Type
---@param target string
---@return string? test that the member has taken `value` whole
---@return string? wide_type that can hold what it had before
local function comparison(type, target)
  local kind = root_of(type).kind
  if kind == "integer" or kind == "flags" then
    local is_int32 = root_of(type).is_classic or kind == "flags"
    local test = is_int32 and "(%s | 0) - 0U == value - 0U" or "LUAM_SAME_INTEGER(%s, value)"
    return test:format(target), "unsigned long long"
  elseif kind == "option" or kind == "enum" then
    return ("(int)%s == (int)value"):format(target), "unsigned long long"
  elseif kind == "number" then
    return ("LUAM_SAME_NUMBER(%s, value)"):format(target), "long double"
  end
end

---@param unit lc.Unit
---@param type lc.Type
---@param place lc.FieldPlace
---@param value string
---@return string lines
local function assign(unit, type, place, value)
  local lines, target = text.new_lines(), place.target
  local token = place.is_foreign and place.token or nil
  local test, wide_type = comparison(type, target)
  if type.kind == "chars" then
    lines:add_at(token, "luam_fill(%s, sizeof %s, %s);", target, target, value)
  elseif not (place.is_foreign and test) then
    lines:add_at(token, "%s = %s;", target, value)
  else
    lines:add("{")
    if value ~= "value" then
      lines:add("  const %s = %s;", unit:declare(type, "value"), value)
    end
    lines:add_at(token, "  const %s before = (%s)%s;", wide_type, wide_type, target)
    lines:add("  %s = value;", target)
    lines:add("  if (!(%s)) {", test)
    lines:add("    %s = before;", target)
    local noun = wide_type == "long double" and "number" or "integer"
    local raise = ('luam_refuse(L, %s, %s, "%s out of range");'):format(
      place.index,
      place.path,
      noun
    )
    lines:add("    %s", place.refusal or raise)
    lines:add("  }")
    lines:add("}")
  end
  return lines:text()
end

---@param unit lc.Unit
---@param type lc.Type
---@param member string
---@param is_foreign boolean
---@return string expression
local function push(unit, type, member, is_foreign)
  local root = root_of(type)
  if is_foreign and root.kind == "integer" and not root.is_bits then
    return ("luam_push_integer(L, %s)"):format(member)
  elseif is_foreign and root.kind == "option" then
    return unit:push(root, "(int)" .. member)
  elseif is_foreign and root.kind == "boolean" then
    return unit:push(root, member .. " != 0")
  end
  return unit:push(type, member)
end

return { value_type = value_type, check = check, assign = assign, push = push }

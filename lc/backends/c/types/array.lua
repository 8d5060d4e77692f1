-- `Array(T)`: a Lua sequence, copied into C memory that lasts until the call ends. With `...`
-- after it, its elements are separate arguments or results. If they are entries, it is a table from
-- their keys to their values.

local record = require("lc.backends.c.types.record")
local templates = require("templates.lc.data")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---As an element, a plain class is its struct in one of C's arrays, and a pointer in an `Array`.
---@param type lc.Type
---@return string word that tells the type of an array from all others
local function word_for(type)
  local element = assert(type.element)
  local suffix = element.kind == "struct" and "_struct"
    or element.is_const and element.class and "_const"
    or ""
  return types.word_for("Array(" .. element.name .. ")") .. suffix
end

---@param type lc.Type
---@return boolean whether its C needs nothing of the user's
local function is_built_in(type)
  if type.element then
    return is_built_in(type.element)
  end
  local is_ours = type.kind ~= "enum" and type.kind ~= "macro" and not type.declaration
  return is_ours and not type.class and (type.kind ~= "string" or type.spelling:find("char") ~= nil)
end

---@param unit lc.Unit
---@param type lc.Type
---@param purpose string
---@param template function
---@param fill fun(values: table)
---@return string name
local function piece(unit, type, purpose, template, fill)
  local name = ("luam_%s_%s%s"):format(
    word_for(type),
    type.is_temporary and "for_callback_" or "",
    purpose
  )
  local function write()
    local values = { name = name, c = unit:c_type(type), state = select(2, unit.state(type)) }
    fill(values)
    return template(values)
  end
  return is_built_in(type) and unit:put_ahead(name, write) or unit:piece(type, name, write)
end

---@param type lc.Type
---@return boolean whether its table has its length in `n`, as those of `table.pack` do
local function has_holes(type)
  return type.element.kind == "variant" and type.element.is_optional == true
end

---@type lc.CKind
local array = {}

---@param unit lc.Unit
---@param type lc.Type
---@return string
function array.c_type(unit, type)
  local name = "luam_" .. word_for(type)
  local function write()
    local typedef = templates.array_type({ c = name, pointer = unit:declare(type.element, "*ptr") })
    unit.array_types[name] = typedef
    return unit.file.features.header and text.once("LUAM_HAS_" .. name, typedef) or typedef
  end
  return is_built_in(type) and unit:put_ahead(name, write) or unit:piece(type, name, write)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@param path string
---@return string
function array.check(unit, type, index, path)
  if type.is_spread then
    local name = piece(unit, type, "from_arguments", templates.check_spread, function(values)
      values.check = unit:check(type.element, "index")
    end)
    return ("%s(L, luam_call, %s)"):format(name, index)
  elseif type.element.is_entry then
    local name = piece(unit, type, "from_lua", templates.check_map, function(values)
      values.check =
        record.check_entry(unit, type.element, "top + 1", "luam_path_into(index, outer)")
    end)
    return ("%s(L, luam_call, %s, %s)"):format(name, index, path)
  end
  local name = piece(unit, type, "from_lua", templates.check_array, function(values)
    values.length = has_holes(type) and "luam_packed_length(L, index, outer)"
      or "(size_t)lua_objlen(L, index)"
    values.check, values.hold =
      unit:check(type.element, "top", "&path"), text.flag(type.element.borrows)
  end)
  return ("%s(L, luam_call, %s, %s)"):format(name, index, path)
end

---@param unit lc.Unit
---@param type lc.Type
---@param value string
---@return string
function array.push(unit, type, value)
  local purpose, template = "to_lua", templates.push_array
  if type.is_spread then
    purpose, template = "to_results", templates.push_spread
  elseif type.element.is_entry then
    template = templates.push_map
  end
  local name = piece(unit, type, purpose, template, function(values)
    local push = type.element.is_entry and record.push_entry or unit.push
    values.push, values.has_holes =
      push(unit, type.element, "array.ptr[i]"), text.flag(has_holes(type))
  end)
  return ("%s(L, luam_call, %s)"):format(name, value)
end

---@param unit lc.Unit
---@param type lc.Type
---@param index string
---@return string
function array.fits(unit, type, index)
  if type.element.is_entry then
    return ("lua_istable(L, %s)"):format(index)
  end
  local name = piece(unit, type, "fits", templates.fits_array, function(values)
    values.fits = unit:fits(type.element, "top") or "1"
  end)
  return ("%s(L, luam_call, %s)"):format(name, index)
end

---@param unit lc.Unit
---@param type lc.Type
---@return string
function array.null(unit, type)
  return ("(%s){NULL, 0}"):format(unit:c_type(type))
end

---@param unit lc.Unit
---@param type lc.Type
---@param value lc.Expression
---@return string
function array.default(unit, type, value)
  return value.text:find("^{") and ("(%s)%s"):format(unit:c_type(type), value.text)
    or "(" .. value.text .. ")"
end

---@param value string
---@return string
function array.pass(_, _, value)
  return ("%s.ptr, %s.len"):format(value, value)
end

---@param value string
---@return string
function array.pointer(_, value)
  return value .. ".ptr"
end

return array

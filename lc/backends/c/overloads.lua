-- Chooses at run time among the functions that share a name in Lua.

local templates = require("templates.lc.module")
local text = require("lc.backends.c.text")
local type_names = require("lc.backends.stubs.type_names")

-- Lua passes these their operand twice.
local UNARY = { __unm = true, __len = true, __bnot = true }

---@param unit lc.Unit
---@param group lc.Group
---@return boolean
local function needs_dispatcher(unit, group)
  local first = unit.names:wrapper(group.functions[1])
  for _, fn in ipairs(group.functions) do
    if unit.names:wrapper(fn) ~= first then
      return true
    end
  end
  -- Lua 5.3 began to ask __eq about objects of different kinds, which must just be unequal.
  return group.name == "__eq"
end

---@param fn lc.Function
---@param name string
---@return integer least number of arguments for which it can be chosen
---@return integer? most
local function count_range(fn, name)
  local least = 0
  for _, parameter in ipairs(fn.parameters) do
    local type = parameter.index and parameter.type
    if type and not (type.is_spread or type.is_optional or parameter.default) then
      least = assert(parameter.index)
    end
  end
  local takes_more = fn.variadic or fn.takes_fields or UNARY[name] or name == "__eq"
  return least, not takes_more and fn.argument_count or nil
end

---@param unit lc.Unit
---@param fn lc.Function
---@param name string
---@return string test in C: whether the arguments fit
local function test(unit, fn, name)
  local tests, least, most = {}, count_range(fn, name)
  for _, parameter in ipairs(fn.parameters) do
    local index, type = parameter.index, parameter.type
    if index and type and not type.is_spread then
      tests[#tests + 1] = unit:fits(type, index, parameter.default)
    end
  end
  local count = "count >= " .. least
  if most then
    count = least == most and "count == " .. most or count .. " && count <= " .. most
  end
  return table.concat({ count, table.unpack(tests) }, " && ")
end

---@param fn lc.Function
---@return string list of the types that it takes, as Lua knows them
local function describe(fn)
  local names = {}
  for _, parameter in ipairs(fn.parameters) do
    if parameter.index and not parameter.spread then
      local name = type_names.of(parameter.type):gsub("%?$", "")
      names[#names + 1] = name .. ((parameter.default or parameter.type.is_optional) and "?" or "")
    end
  end
  names[#names + 1] = (fn.variadic or fn.takes_fields) and "..." or nil
  return "(" .. table.concat(names, ", ") .. ")"
end

---@param unit lc.Unit
---@param group lc.Group
---@param name string of the C function
---@param uses_call boolean
---@return string
local function write_dispatcher(unit, group, name, uses_call)
  local candidates, signatures, is_conditional = {}, {}, false
  for index, fn in ipairs(group.functions) do
    local call = unit.names:wrapper(fn) .. (fn.uses_call and "(L, luam_call)" or "(L)")
    local lines = ("  if (%s)\n    return %s;\n"):format(test(unit, fn, group.name), call)
    local marker = unit.names.twins[fn] or unit.names.markers[fn]
    candidates[index], signatures[index] = text.under(marker, lines), describe(fn)
    is_conditional = is_conditional or unit.names.markers[fn] ~= nil
  end
  local expected = text.literal(table.concat(signatures, " or "):sub(1, 1000))
  local otherwise = ('  return luam_no_overload(L, "%s", %s);\n'):format(group.name, expected)
  return templates.dispatcher({
    name = name,
    parameters = uses_call and "lua_State *L, luam_Call *luam_call" or "lua_State *L",
    candidates = table.concat(candidates),
    is_conditional = text.flag(is_conditional),
    otherwise = group.name == "__eq" and "  lua_pushboolean(L, 0);\n  return 1;\n" or otherwise,
  })
end

return {
  needs_dispatcher = needs_dispatcher,
  count_range = count_range,
  write_dispatcher = write_dispatcher,
}

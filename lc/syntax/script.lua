-- The `script` form: a Lua function that C calls by its name.

local diagnostics = require("lc.diagnostics")
local reading = require("lc.syntax.reading")
local signatures = require("lc.syntax.signatures")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

local EXAMPLE = "script update(double dt) -> int;"

---Takes `as "game.update"` out of what follows the parameters.
---@param list lc.Token[]
---@param first integer
---@return lc.Token[] rest
---@return string? name in Lua
local function take_lua_name(list, first)
  local index = tokens.find(list, "as", first)
  if not index then
    return list, nil
  end
  local literal = list[index + 1]
  local name = literal and literal.kind == "string" and literal.text:sub(2, -2)
  if not name or (name .. "."):gsub("[%a_][%w_]*%.", "") ~= "" then
    fail(literal or list[index], 'expected a name in quotes; write as "game.update"')
  end
  local rest = table.move(list, index + 2, #list, index, tokens.slice(list, 1, index - 1))
  return rest, name --[[@as string]]
end

---@param parameter lc.Parameter
local function check_parameter(parameter)
  local has_value = parameter.default or parameter.fixed or parameter.length
  local has_mark = parameter.keep or parameter.ownership or parameter.is_context
  if has_value or has_mark or parameter.direction == "inout" then
    fail(parameter.token, "a script's parameter is a type and a name, and may be 'out'")
  elseif parameter.direction == "out" and parameter.declared.is_array then
    fail(parameter.token, "a script's result is one value; write 'out Array(T) *name'")
  end
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  local list = tokens.statement(reader.get, EXAMPLE)
  if reader.class then
    fail(list[1], "a script stands outside any class; move it above %s", reader.class.name)
  end
  local fn = signatures.new_function(reader, "script", list[1])
  local next = signatures.read_parameters(reader, fn, list, 2)
  if fn.variadic then
    fail(fn.variadic, "C's '...' cannot be passed on to Lua; use an Array")
  end
  for _, parameter in ipairs(fn.parameters) do
    check_parameter(parameter)
  end
  list, fn.lua_name = take_lua_name(list, next)
  if list[next] and list[next].kind ~= "->" then
    diagnostics.fail_expecting(list[next], "'-> type', 'as' or ';'")
  elseif list[next] then
    signatures.read_result(reader, fn, list, next, "as")
  end
  table.insert(reader.file.scripts, fn)
  return reading.new_part(reader, "script", fn)
end

return { read = read }

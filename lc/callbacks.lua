-- The `callback` form: a type for Lua functions, and the C function that calls one.

local code = require("lc.code")
local declarations = require("lc.declarations")
local declared = require("lc.declared")
local model = require("lc.model")
local reader = require("lc.reader")
local signature = require("lc.signature")
local templates = require("templates.lc.class")
local types = require("lc.types")

local EXAMPLE = "callback Visit(int index) -> bool;"

---@param file lc.File
---@param tokens lc.Token[]
---@param position integer
---@return lc.Parameter
local function parse_parameter(file, tokens, position)
  local word = tokens[1][2]
  if
    tokens[3] and (word == "out" or word == "keep" or word == "owned") or reader.find(tokens, "=")
  then
    reader.fail(tokens[1], "a callback's parameter is just a type and a name; write %s", EXAMPLE)
  end
  local found = declared.parse(file, tokens)
  found.parameter = found.name and found.name[2] or "arg" .. position
  local type = declared.resolve(file, found, "argument")
  if type.is_index then
    reader.fail(
      found.token,
      "a callback runs on a stack of its own, so it cannot take a '%s'",
      type.name
    )
  elseif type.class then
    require("lc.class").make_findable(file, type.class)
  end
  return { name = found.parameter, token = tokens[1], type = type }
end

---@param file lc.File
---@param tokens lc.Token[] from the `->`
---@return lc.Type?
local function parse_result(file, tokens)
  if tokens[1][1] ~= "->" or not tokens[2] then
    reader.fail_expecting(tokens[1], "'-> type' or ';'")
  end
  local found = declared.parse(file, reader.slice(tokens, 2))
  if found.name then
    reader.fail(found.name, "expected ';' before this; write %s", EXAMPLE)
  end
  local type = found.spelling ~= "void" and declared.resolve(file, found, "parameter") or nil
  if type and (type.is_index or type.record) then
    reader.fail(
      found.token,
      "a '%s' would not outlive the callback; return a value",
      found.spelling
    )
  end
  return type
end

---@param fn lc.Function
---@return string text
local function write(fn)
  local name, at, result = fn.name, code.at(fn.token), fn.result.type
  local values = { at = at, name = name, members = "", pushes = "", initializers = "" }
  local parameters = name .. " luam_callback"
  for _, parameter in ipairs(fn.parameters) do
    local declaration, field = code.declare(parameter.type.c, parameter.name), parameter.name
    parameters = parameters .. ", " .. declaration
    values.members = values.members .. at .. "  " .. declaration .. ";\n"
    values.pushes = values.pushes
      .. at
      .. "  "
      .. types.push(parameter.type, "luam_frame->" .. field)
      .. ";\n"
    values.initializers = values.initializers .. (", .%s = %s"):format(field, field)
  end
  if fn.parameters[9] then
    values.pushes = ("  luaL_checkstack(L, %d, NULL);\n"):format(#fn.parameters + 8)
      .. values.pushes
  end
  if result then
    values.members = values.members .. "  " .. code.declare(result.c, "luam_result") .. ";\n"
    values.read = ("  %s = %s;\n%s  luam_frame->luam_result = luam_result;\n"):format(
      code.declare(result.c, "luam_result"),
      types.at_index(result.check, 2, "&luam_path"),
      result.borrows and "  lc_hold(L, 2);\n" or ""
    )
  end
  values.result, values.result_count = code.flag(result), result and 1 or 0
  values.head = code.declare(result and result.c or "void", name .. "_call(" .. parameters .. ")")
  return templates.callback(values)
end

---@param fn lc.Function
---@param module lc.Module
---@return lc.Type
local function new_type(fn, module)
  return {
    name = fn.name,
    c = fn.name,
    stub = module.name .. "." .. fn.name,
    check = "lc_check_callback(L, $index, $path)",
    push = "lc_push_callback(L, $value)",
    fits = "lua_isfunction(L, $index)",
    null = "NULL",
    keep = "$value = lc_keep_callback(L, this, $value)",
    signature = fn,
    needs_guard = true,
  }
end

---@param file lc.File
---@return table items
local function read(file)
  local doc = model.current_doc()
  local tokens, stop = reader.head(file)
  if not stop or stop[1] ~= ";" or not tokens[2] or tokens[2][1] ~= "(" then
    reader.fail(tokens[#tokens], "expected ';' after this; write %s", EXAMPLE)
  end
  local fn = signature.new_function(tokens[1])
  local items, next = signature.split_parameters(fn, tokens, 2)
  if fn.variadic then
    reader.fail(fn.variadic, "C's '...' cannot be passed on to Lua; use an Array")
  end
  for position, item in ipairs(items) do
    signature.add_parameter(fn, parse_parameter(file, item, position))
  end
  fn.result = { type = tokens[next] and parse_result(file, reader.slice(tokens, next)) }
  local home = declarations.add_with_home(file, new_type(fn, file.module), tokens[1], doc)
  file.features.callbacks = true
  code.need(file, "lc_failed lc_context")
  return { code.items(file, write(fn)), home }
end

return { read = read }

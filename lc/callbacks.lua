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

-- More arguments than this need room on the stack.
local FEW_ARGUMENTS = 8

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
---@return string lines that call the Lua function, directly if no conversion can raise
local function write_call(fn)
  local result, pushes = fn.result.type, {}
  local is_direct = not result or result.take
  for index, parameter in ipairs(fn.parameters) do
    is_direct = is_direct and parameter.type.take
    pushes[index] = "    " .. types.push(parameter.type, parameter.name) .. ";\n"
  end
  if not is_direct then
    return templates.callback_call(fn)
  end
  return templates.callback_direct_call({
    name = fn.name,
    count = #pushes,
    pushes = table.concat(pushes),
    result = code.flag(result),
    take = result and types.with_value(result.take, "luam_frame.luam_result"),
  })
end

---@param result lc.Type
---@return string lines that convert the Lua function's result, and keep what it points into
local function write_read(result)
  return templates.callback_read({
    declaration = code.declare(result.c, "luam_result"),
    check = types.at_index(result.check, 2, "&luam_path"),
    hold = code.flag(result.borrows or result.declare_by_macro),
  })
end

---@param fn lc.Function
---@return string text
local function write(fn)
  local name, at, result = fn.name, code.at(fn.token), fn.result.type
  local parameters, members, pushes, initializers = { name .. " luam_callback" }, {}, {}, {}
  for index, parameter in ipairs(fn.parameters) do
    local declaration, field = code.declare(parameter.type.c, parameter.name), parameter.name
    parameters[index + 1] = declaration
    members[index] = ("%s  %s;\n"):format(at, declaration)
    pushes[index] = ("%s  %s;\n"):format(at, types.push(parameter.type, "luam_frame->" .. field))
    initializers[index] = (", .%s = %s"):format(field, field)
  end
  if #fn.parameters > FEW_ARGUMENTS then
    table.insert(pushes, 1, ("  luaL_checkstack(L, %d, NULL);\n"):format(#fn.parameters + 8))
  end
  members[#members + 1] = result and "  " .. code.declare(result.c, "luam_result") .. ";\n"
  local head = ("%s_call(%s)"):format(name, table.concat(parameters, ", "))
  return templates.callback({
    at = at,
    name = name,
    head = code.declare(result and result.c or "void", head),
    members = table.concat(members),
    pushes = table.concat(pushes),
    initializers = table.concat(initializers),
    call = write_call(fn),
    read = result and write_read(result),
    result = code.flag(result),
    no_result = code.flag(not result),
    result_count = result and 1 or 0,
  })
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

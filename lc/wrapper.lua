-- Writes the lua_CFunction of a typed function: check the arguments, call, push the results.

local macro = require("macro")
local bodies = require("lc.bodies")
local code = require("lc.code")
local def = require("lc.def")
local reader = require("lc.reader")
local types = require("lc.types")

local at, declare = code.at, code.declare

-- More results than this need room on the stack.
local FEW_RESULTS = 12

---A check of an object may leave its metatable on the stack if the function cannot notice: the
---body does not use the stack, and no later check would take a table for a missing argument.
---@param fn lc.Function
---@return boolean
local function must_pop(fn)
  if fn.variadic or fn.uses_state or fn.start and bodies.of(fn).uses_state then
    return true
  end
  for _, parameter in ipairs(fn.parameters) do
    if
      parameter.index and (parameter.default or parameter.keep or not parameter.type.is_simple)
    then
      return true
    end
  end
  return false
end

---@param file lc.File
---@param fn lc.Function
---@param parameter lc.Parameter
---@return string line
local function check(file, fn, parameter)
  local type, name, default = parameter.type, parameter.name, parameter.default
  if parameter.out then
    local value = "luam_" .. name
    local pointer = declare(declare(type.c, "*"), name)
    return ("  %s = {0};\n  %s = &%s;\n"):format(declare(type.c, value), pointer, value)
  end
  local text = type.argument or type.check
  if type.quick then
    local pops = must_pop(fn)
    require("lc.class").give_upvalue(file, type.class)
    text = type.quick:gsub("%$pop", pops and "1" or "0")
    file.features.leftovers = file.features.leftovers or not pops
  end
  local place = default and at(default.token) or type.declare_by_macro and at(parameter.token) or ""
  return place .. "  " .. def.read_argument(file, parameter, text) .. ";\n"
end

---@param file lc.File
---@param fn lc.Function
---@return string lines that declare each parameter as a C local
local function checks(file, fn)
  local lines = {}
  for _, parameter in ipairs(fn.parameters) do
    lines[#lines + 1] = not parameter.passed and check(file, fn, parameter) or nil
  end
  return table.concat(lines)
end

---@param file lc.File
---@param fn lc.Function
---@param class? lc.Class that of `this`
---@return string lines that make `this` keep the `keep` parameters
local function keeps(file, fn, class)
  local lines = ""
  for _, parameter in ipairs(fn.parameters) do
    local type = parameter.keep and parameter.type
    if type and not class then
      reader.fail(parameter.token, "'keep' needs an object to keep it; use a method or constructor")
    elseif type and not type.keep then
      local kinds = "objects, callbacks, strings, Lua values and arrays of plain values"
      reader.fail(parameter.token, "'keep' is for %s; remove it from '%s'", kinds, parameter.name)
    elseif type then
      require("lc.class").give_life(file, class)
      if type.class then
        require("lc.class").make_findable(file, type.class)
      end
      lines = lines .. "  " .. types.with_value(type.keep, parameter.name) .. ";\n"
    end
  end
  return lines
end

---@class lc.Output a value that a function gives Lua
---@field type lc.Type
---@field value string
---@field owned? string

---@param fn lc.Function
---@param result string the name of its result
---@return lc.Output[]
local function outputs_of(fn, result)
  local outputs = { fn.result.type and { type = fn.result.type, value = result } }
  if outputs[1] then
    outputs[1].owned = fn.result.owned
  end
  for _, parameter in ipairs(fn.parameters) do
    if parameter.out then
      local value = "luam_" .. parameter.name
      outputs[#outputs + 1] = { type = parameter.type, value = value, owned = parameter.owned }
    end
  end
  return outputs
end

---@param fn lc.Function
---@return string lines
local function failure(fn)
  local fails = fn.fails
  if not fails then
    return ""
  end
  local call = "lc_fail_with_errno(L)"
  if fails.code then
    call = ("lc_fail_with_code(L, %s, (long long)(%s))"):format(fails.message.text, fails.code.text)
  elseif fails.message then
    call = ("lc_fail(L, %s)"):format(fails.message.text)
  end
  local place = fails.message and at(fails.message.token) or ""
  return ("%s  if (%s)\n%s    return %s;\n"):format(
    at(fails.test.token),
    fails.test.text,
    place,
    call
  )
end

---@param fn lc.Function
---@param outputs lc.Output[]
---@return string lines
local function pushes(fn, outputs)
  local lines = { fn.fails and not fn.result.type and "  lua_pushboolean(L, 1);\n" or nil }
  for _, output in ipairs(outputs) do
    local place = output.type.push_by_macro and at(fn.token) or ""
    lines[#lines + 1] = place .. "  " .. types.push(output.type, output.value) .. ";\n"
  end
  local count = #lines
  local room = count > FEW_RESULTS and ("  luaL_checkstack(L, %d, NULL);\n"):format(count + 8) or ""
  return room .. table.concat(lines) .. "  return " .. count .. ";\n"
end

---@param file lc.File
---@param fn lc.Function
---@param call string the C call
---@param around? string lines with `%s` where the statement that calls goes
---@return string text
local function write(file, fn, call, around)
  local result = fn.parameters.result and "luam_result" or "result"
  local outputs = outputs_of(fn, result)
  local releases, owns = "", ""
  for _, output in ipairs(outputs) do
    fn.reads_after = fn.reads_after or output.type.has_pointers
    if output.owned then
      releases, owns = require("lc.owned").write(file, fn, outputs)
      break
    end
  end
  local target = fn.result.type and declare(fn.result.type.c, result) .. " = " or ""
  local statement = at(fn.token) .. "  " .. target .. call .. ";\n"
  return table.concat({
    releases,
    "static int " .. fn.c_name .. "(lua_State *L) {\n",
    (fn.parameters[1] or outputs[1] or fn.start) and "" or "  (void)L;\n",
    checks(file, fn),
    keeps(file, fn, fn.class),
    fn.fails and not fn.fails.message and "  errno = 0;\n" or "",
    around and around:format(statement) or statement,
    owns,
    failure(fn),
    pushes(fn, outputs),
    "}\n",
  })
end

---@param fn lc.Function
---@return string parameters as C declares them, each after a comma
---@return string arguments likewise
local function lists(fn)
  local parameters, arguments = "", ""
  for _, parameter in ipairs(fn.parameters) do
    local name = parameter.out and "*" .. parameter.name or parameter.name
    parameters = parameters .. ", " .. (parameter.text or declare(parameter.type.c, name))
    arguments = arguments .. ", " .. parameter.name
  end
  return parameters, arguments
end

---Starts a C function whose body is the user's, and has `after` write what follows that.
---@param file lc.File
---@param fn lc.Function
---@param head string
---@param brace lc.Token
---@param names string those that the body need not use, each after a comma
---@param after fun(): string
---@return table items
local function open_body(file, fn, head, brace, names, after)
  local groups = fn.condition and #macro.conditions()
  macro.block_handler(0, function(get)
    reader.skip_semicolon(get)
    -- The branches of an #if may each have a head, and share the body.
    local condition = groups and #macro.conditions() < groups and fn.condition or nil
    return code.items(file, "\n" .. code.under(condition, after()) .. "\n")
  end)
  local unused = " (void)L" .. names:gsub(", ", ", (void)") .. ";"
  return { code.items(file, head .. " "), brace, macro.verbatim(unused, brace) }
end

---@param file lc.File
---@param fn lc.Function a typed def or a property
---@param brace lc.Token
---@return table items
local function around_body(file, fn, brace)
  local name = "luam_body_" .. fn.stem
  local parameters, arguments = lists(fn)
  local head = declare(fn.result.type and fn.result.type.c or "void", name)
  head = ("%sstatic %s(lua_State *L%s)"):format(at(fn.token), head, parameters)
  return open_body(file, fn, head, brace, arguments, function()
    return write(file, fn, name .. "(L" .. arguments .. ")")
  end)
end

return {
  checks = checks,
  keeps = keeps,
  lists = lists,
  write = write,
  open_body = open_body,
  around_body = around_body,
}

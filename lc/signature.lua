-- Parses the parts of a signature: parameters, the result and `fails`.

local declared = require("lc.declared")
local reader = require("lc.reader")

local MODIFIERS = { out = true, keep = true, owned = true }

---Takes `out`, `keep` and `owned` off the front of `tokens`. They are names where no type follows.
---@param tokens lc.Token[]
---@param target table receives them
---@return lc.Token[] rest
local function take_modifiers(tokens, target)
  while MODIFIERS[tokens[1][2]] and tokens[2] and tokens[2][1] ~= "*" do
    local word, next = tokens[1][2], 2
    target[word] = word == "owned" and "free" or true
    if word == "owned" and tokens[2][1] == "(" then
      local items
      items, next = reader.arguments(tokens, 2)
      if #items ~= 1 or not tokens[next] then
        reader.fail(tokens[1], "'owned' takes one function; write owned(free_it) char *")
      end
      target.owned = reader.text(items[1])
    end
    tokens = reader.slice(tokens, next)
  end
  return tokens
end

---@param target { type: lc.Type?, owned: string? }
---@param token lc.Token
local function check_owned(target, token)
  if target.owned and not (target.type and target.type.pointer) then
    reader.fail(token, "only a string, Bytes, an Array or a pointer can be 'owned'; remove it")
  end
end

---@param file lc.File
---@param parameter lc.Parameter
---@param found lc.Declared
local function resolve_out(file, parameter, found)
  local pointee = found.spelling:match("^(.-) ?%*$")
  if not pointee or found.size then
    local name = parameter.name or "name"
    local hint = ("out %s *%s"):format(
      found.size and "int" or found.spelling:gsub("%(.*", "(T)"),
      name
    )
    reader.fail(found.token, "the out parameter '%s' must be a pointer; write %s", name, hint)
  elseif parameter.default or parameter.keep then
    reader.fail(found.token, "an out parameter starts at zero; remove its default or 'keep'")
  elseif pointee == "char" then
    local hint = "write a def with a buffer of its own, or 'out signed char *' for one number"
    reader.fail(found.token, "'%s' is a buffer that lc cannot size; %s", parameter.name, hint)
  end
  found.spelling = pointee
  parameter.type = declared.resolve(file, found, "out")
  file.is_typed = true
end

---@param file lc.File
---@param tokens lc.Token[]
---@param fallback? string its name if it has none
---@return lc.Parameter
local function parse_parameter(file, tokens, fallback)
  -- Naming the fields that come later spares the table from growing.
  local parameter = { token = tokens[1], name = fallback, type = nil, index = nil }
  if tokens[3] then
    tokens, parameter.default = reader.split_value(tokens)
    tokens = take_modifiers(tokens, parameter)
  end
  local found = declared.parse(file, tokens)
  parameter.name = found.name and found.name[2] or fallback
  if not parameter.name then
    require("lc.mistakes").refuse_unnamed(file, found)
  end
  found.parameter = parameter.name
  if found.spelling == "lua_State *" then
    reader.fail(found.token, "every function has 'L' already; remove this parameter")
  elseif parameter.out then
    resolve_out(file, parameter, found)
    check_owned(parameter, found.token)
  elseif parameter.owned then
    reader.fail(parameter.token, "'owned' is for results; remove it, or write 'out owned'")
  else
    parameter.type = declared.resolve(file, found, "parameter")
  end
  return parameter
end

---@param fn lc.Function
---@param parameter lc.Parameter
local function add_parameter(fn, parameter)
  local parameters, name = fn.parameters, parameter.name
  if name == "L" then
    reader.fail(parameter.token, "every function has 'L' already; remove or rename this parameter")
  elseif name and parameters[name] then
    local message = name == "this" and "a method has '%s' already; remove this parameter"
      or "there are two parameters named '%s'; rename one"
    reader.fail(parameter.token, message, name)
  elseif not (parameter.out or parameter.passed) then
    fn.argument_count = fn.argument_count + 1
    parameter.index = fn.argument_count
  end
  parameters[#parameters + 1], parameters[name or true] = parameter, parameter
end

---The parameters in the parentheses at `opener`, each as its tokens. Notes a last `...`.
---@param fn lc.Function
---@param tokens lc.Token[]
---@param opener integer
---@return lc.Token[][] items
---@return integer next the index after the parentheses
local function split_parameters(fn, tokens, opener)
  local items, next = reader.arguments(tokens, opener)
  local last = items[#items]
  if last and last[1][1] == "..." then
    fn.variadic = table.remove(items)[1]
  elseif last and not items[2] and not last[2] and last[1][2] == "void" then
    items[1] = nil
  end
  for _, item in ipairs(items) do
    if item[1][1] == "..." then
      reader.fail(item[1], "'...' stands for the remaining arguments; put it last")
    end
  end
  return items, next
end

---@param file lc.File
---@param fn lc.Function
---@param tokens lc.Token[]
---@param opener integer
---@return integer next the index after the parentheses
local function parse_parameters(file, fn, tokens, opener)
  local items, next = split_parameters(fn, tokens, opener)
  for _, item in ipairs(items) do
    add_parameter(fn, parse_parameter(file, item))
  end
  return next
end

---@param file lc.File
---@param fn lc.Function
---@param found lc.Declared
---@param owned? string
local function set_result(file, fn, found, owned)
  local type = found.spelling ~= "void" and declared.resolve(file, found, "result") or nil
  fn.result, file.is_typed = { type = type, owned = owned }, true
  check_owned(fn.result, found.token)
end

---@param fn lc.Function
---@param tokens lc.Token[]
---@param index integer of the word `fails`
---@return integer next
local function parse_fails(fn, tokens, index)
  local items, next = {}, nil
  if tokens[index + 1] and tokens[index + 1][1] == "(" then
    items, next = reader.arguments(tokens, index + 1)
  end
  if #items < 1 or #items > 3 then
    local hint = 'write fails(result < 0) or fails(result < 0, "message", code)'
    reader.fail(tokens[index], "'fails' takes a condition, a message and a code; %s", hint)
  end
  fn.fails = { test = reader.expression(items[1]) }
  fn.fails.message = items[2] and reader.expression(items[2])
  fn.fails.code = items[3] and reader.expression(items[3])
  return next
end

---Parses `-> type fails(...)`, which must be all that is left.
---@param file lc.File
---@param fn lc.Function
---@param tokens lc.Token[]
---@param index integer of the `->`
local function parse_result(file, fn, tokens, index)
  if tokens[index][1] ~= "->" then
    local hint = tokens[index][2] == "fails" and "a result before 'fails', if only '-> void'"
      or "'-> type' or '{'"
    reader.fail_expecting(tokens[index], hint)
  end
  local fails = reader.find(tokens, "fails", index)
  local written, modifiers = reader.slice(tokens, index + 1, fails and fails - 1), {}
  if not written[1] then
    reader.fail(tokens[index], "expected a type after this; write '-> int', or '-> void' for none")
  elseif reader.find(written, ",") or written[1][1] == "(" then
    reader.fail(written[1], "a function has one result; write the others as 'out int *name'")
  end
  local found = declared.parse(file, take_modifiers(written, modifiers))
  if found.name or modifiers.out or modifiers.keep then
    reader.fail_expecting(found.name or written[1], "just a type after '->'")
  end
  set_result(file, fn, found, modifiers.owned)
  local next = fails and parse_fails(fn, tokens, fails)
  if tokens[next] then
    reader.fail_expecting(tokens[next], "'{' after fails(...)")
  end
end

---A function with no parameters yet, but for `this` in a method.
---@param token lc.Token its name
---@param class? lc.Class
---@param is_static? boolean
---@return lc.Function
local function new_function(token, class, is_static)
  local name = token[2]
  local stem = class and class.name .. "_" .. name or name
  local fn = { name = name, token = token, stem = stem, parameters = {}, argument_count = 0 }
  if class and not is_static then
    fn.class = class
    add_parameter(fn, { name = "this", token = token, type = class.type })
  end
  return fn
end

return {
  new_function = new_function,
  take_modifiers = take_modifiers,
  parse_parameter = parse_parameter,
  add_parameter = add_parameter,
  split_parameters = split_parameters,
  parse_parameters = parse_parameters,
  set_result = set_result,
  parse_fails = parse_fails,
  parse_result = parse_result,
}

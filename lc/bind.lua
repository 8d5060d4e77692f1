-- The `bind` form: a C prototype becomes a Lua function.
--
-- The C function is called by name, so it may be a macro or variadic. The call is compiled with
-- every lossy conversion an error: a prototype that disagrees with the real one does not build.

local code = require("lc.code")
local declared = require("lc.declared")
local model = require("lc.model")
local reader = require("lc.reader")
local registration = require("lc.registration")
local signature = require("lc.signature")
local types = require("lc.types")
local wrapper = require("lc.wrapper")

---@param file lc.File
---@return lc.Token[] tokens up to the `;`
local function read_tokens(file)
  local tokens, stop = reader.head(file)
  local later = reader.find(tokens, "bind", 2) or reader.find(tokens, "def", 2)
  if
    later
    and tokens[later + 1]
    and tokens[later + 1][1] ~= "("
    and tokens[later - 1][2] ~= "as"
  then
    reader.fail(tokens[later - 1], "expected ';' after this; a bind ends with one")
  elseif stop and stop[1] == "{" then
    reader.fail(stop, "a bind has no body; write ';' here, or def name(...) -> type { ... }")
  elseif not stop or stop[1] ~= ";" then
    reader.fail(tokens[#tokens], "expected ';' after this; a bind ends with one")
  end
  return tokens
end

-- Headers that once served compilers without prototypes write `name OF((int n))`.
local PARAMETER_MACROS = { OF = true, Z_ARG = true, __P = true, PARAMS = true, _ANSI_ARGS_ = true }

---@param tokens lc.Token[] loses such a macro, and its outer parentheses
local function unwrap_parameters(tokens)
  local opener = reader.find(tokens, "(", 2)
  if opener and PARAMETER_MACROS[tokens[opener - 1][2]] and tokens[opener + 1][1] == "(" then
    table.remove(tokens, opener + tokens[opener].closer)
    table.remove(tokens, opener)
    table.remove(tokens, opener - 1)
  end
end

---Takes `as name` and `fails(...)`, in either order, off the end of `tokens`.
---@param tokens lc.Token[]
---@param ending table receives `alias` and `fails`
---@return lc.Token[] prototype
local function take_ending(tokens, ending)
  local opener = reader.find(tokens, "(") or #tokens
  local first = math.min(
    reader.find(tokens, "as", opener) or #tokens + 1,
    reader.find(tokens, "fails", opener) or #tokens + 1
  )
  local index = first
  while tokens[index] do
    local word, name = tokens[index][2], tokens[index + 1]
    if word == "fails" and not ending.fails then
      index = signature.parse_fails(ending, tokens, index)
    elseif word ~= "as" or ending.alias then
      reader.fail_expecting(tokens[index], "'as name', 'fails(...)' or ';'")
    elseif not name or name[1] ~= "iden" and name[1] ~= "keyword" then
      reader.fail_expecting(name, "the name to have in Lua, without quotes", tokens[index])
    else
      ending.alias, index = name, index + 2
    end
  end
  return reader.slice(tokens, 1, first - 1)
end

---@param file lc.File
---@param tokens lc.Token[]
---@return lc.Declared result with the C function's name
---@return integer opener of the parameters
local function parse_prototype(file, tokens)
  local is_applied = (tokens[1][2] == "Array" or tokens[1][2] == "Bytes") and tokens[2]
  local opener = reader.find(tokens, "(", is_applied and 3 + (tokens[2].closer or 0) or 1)
  local name = opener and opener > 2 and tokens[opener - 1]
  if name and name[1] == "iden" and opener + tokens[opener].closer == #tokens then
    local is_plain = declared.is_known(file, declared.spell_plainly(tokens, opener - 2))
    if is_plain or is_applied or reader.find(tokens, "?") then
      return declared.parse(file, reader.slice(tokens, 1, opener - 1)), opener
    end
  end
  return require("lc.prototypes").parse_function(file, tokens)
end

---@param fn lc.Function
---@param tokens lc.Token[] one parameter
---@return lc.Expression? argument if it is one that Lua does not supply
local function passed_argument(fn, tokens)
  local first = tokens[1][1] == "(" and 2 + tokens[1].closer or 1 -- after a cast
  while tokens[first] and (tokens[first][1] == "&" or tokens[first][1] == "*") do
    first = first + 1
  end
  if tokens[first] and tokens[first][2] == "this" then
    if not fn.class then
      reader.fail(tokens[first], "there is no 'this' here; move the bind into a class")
    end
    return reader.expression(tokens)
  elseif tokens[1][2] == "lua_State" then
    fn.uses_state = true
    return { text = "L", token = tokens[1] }
  end
end

---@param file lc.File
---@param fn lc.Function
---@param items lc.Token[][]
---@param c_function string
local function add_parameters(file, fn, items, c_function)
  for position, item in ipairs(items) do
    local passed, fallback = passed_argument(fn, item), "arg" .. position
    local parameter = passed and { passed = passed, token = item[1] }
      or signature.parse_parameter(file, item, fallback)
    if parameter.name == c_function or parameter.name == "L" then -- it would hide what is called
      parameter.name = parameter.name .. "_"
    end
    signature.add_parameter(fn, parameter)
  end
end

---@param fn lc.Function
---@return string arguments
---@return boolean has_option whose C type may be an enum, with a sign of the compiler's choice
local function arguments_of(fn)
  local arguments, has_option = {}, fn.result.type and fn.result.type.choices
  for _, parameter in ipairs(fn.parameters) do
    local type = parameter.type
    if parameter.passed then
      arguments[#arguments + 1] = parameter.passed.text
    elseif parameter.out and type.arguments then
      reader.fail(parameter.token, "C cannot fill '%s' in; write a def that does", parameter.name)
    elseif not (fn.class and parameter.index == 1) then
      arguments[#arguments + 1] = types.with_value(type.arguments or "$value", parameter.name)
      has_option = has_option or type.choices
    end
  end
  return table.concat(arguments, ", "), has_option ~= nil
end

---@param file lc.File
---@param is_static? boolean
---@return table items
local function read(file, is_static)
  local doc, ending = model.current_doc(), {}
  local tokens = take_ending(read_tokens(file), ending)
  if tokens[1] and tokens[1][2] == "extern" and tokens[2] and tokens[2][2] == "owned" then
    table.remove(tokens, 1)
  elseif not tokens[2] or tokens[2][1] == "(" and reader.find(tokens, "->") then
    reader.fail(tokens[1], "expected a C prototype; write bind double hypot(double x, double y);")
  end
  unwrap_parameters(tokens)
  tokens = signature.take_modifiers(tokens, ending)
  local result, opener = parse_prototype(file, tokens)
  local c_function = result.name[2]
  local fn = signature.new_function(ending.alias or result.name, file.class, is_static)
  fn.doc, fn.fails, fn.binds, result.name = doc, ending.fails, c_function, nil
  signature.set_result(file, fn, result, ending.owned)
  add_parameters(file, fn, signature.split_parameters(fn, tokens, opener), c_function)
  if fn.variadic then
    reader.fail(fn.variadic, "'...' cannot be passed on to C; write the parameters you will pass")
  end
  registration.add(file, file.class or file.module, fn)
  code.need(file, "lc_strictness")
  local arguments, has_option = arguments_of(fn)
  local around = (has_option and "  LUAM_STRICT LUAM_ANY_SIGN\n" or "  LUAM_STRICT\n") .. "%s"
  around = (fn.class and "  (void)this;\n" or "") .. around .. "  LUAM_END_STRICT\n"
  return code.items(file, wrapper.write(file, fn, c_function .. "(" .. arguments .. ")", around))
end

---`bind x;` is plain C where `bind` is a type.
---@param file lc.File
---@return boolean
local function is_form(file)
  return file.get:peek(2) ~= ";" or not require("lc.mistakes").is_typedef(file, "bind")
end

return { read = read, is_form = is_form }

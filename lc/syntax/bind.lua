-- The `bind` form: a C prototype, as a header has it, with marks and clauses.

local classes = require("lc.model.classes")
local clauses = require("lc.syntax.clauses")
local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local reading = require("lc.syntax.reading")
local signatures = require("lc.syntax.signatures")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

local EXAMPLE = "bind double hypot(double x, double y);"

-- Headers that once served compilers without prototypes write `name OF((int n))`.
local PARAMETER_MACROS = { OF = true, Z_ARG = true, __P = true, PARAMS = true, _ANSI_ARGS_ = true }
local BEFORE_ALIASES = { as = true, ["."] = true, [","] = true }
local VALUE_STARTS = { number = true, string = true, char = true, ["-"] = true }

---@param get table
---@return lc.Token[] list up to the `;`
local function read_tokens(get)
  local list, stop = tokens.head(get)
  local later = tokens.find(list, "bind", 2) or tokens.find(list, "def", 2)
  local is_next_form = later and tokens.is_word(list[later + 1])
  if is_next_form and not BEFORE_ALIASES[list[later - 1].text] then
    fail(list[later - 1], "expected ';' after this; a bind ends with one")
  elseif stop and stop.kind == "{" then
    fail(stop, "a bind has no body; write ';' here, or def name(...) -> type { ... }")
  elseif not stop or stop.kind ~= ";" then
    fail(list[#list], "expected ';' after this; a bind ends with one")
  end
  if tokens.text_at(list, 1) == "extern" then
    table.remove(list, 1)
  end
  if not list[2] or list[2].kind == "(" and tokens.find(list, "->") then
    fail(list[1], "expected a C prototype; write %s", EXAMPLE)
  end
  return list
end

---@param list lc.Token[] loses such a macro, and its outer parentheses
local function unwrap_parameters(list)
  local opener = tokens.find(list, "(", 2)
  if opener and PARAMETER_MACROS[list[opener - 1].text] and list[opener + 1].kind == "(" then
    table.remove(list, opener + list[opener].closer)
    table.remove(list, opener)
    table.remove(list, opener - 1)
  end
end

---The function may be named like a clause, so the prototype ends at the first word where it can.
---@param reader lc.Reader
---@param list lc.Token[]
---@return lc.Declared result with the function's name
---@return integer opener of the parameters
---@return integer clause the index after the prototype
local function read_prototype(reader, list)
  local clause = clauses.find(list, tokens.find(list, "(") or #list + 1)
  while true do
    local prototype = tokens.slice(list, 1, clause - 1)
    local result, opener, blamed = declared_types.read_prototype(reader, prototype)
    if result then
      ---@cast opener integer
      return result, opener, clause
    elseif not list[clause] then
      fail(blamed or list[1], "%s; write a C prototype, as in %s", opener, EXAMPLE)
    end
    clause = clauses.find(list, clause + 1)
  end
end

---@param item lc.Token[] one parameter
---@return lc.Token? this if the item is an argument that starts with `this`
local function leading_this(item)
  local first = item[1].kind == "(" and tokens.after(item, 1) or 1 -- after a cast
  while tokens.text_at(item, first) == "&" or tokens.text_at(item, first) == "*" do
    first = first + 1
  end
  return tokens.text_at(item, first) == "this" and item[first] or nil
end

---@param reader lc.Reader
---@param fn lc.Function
---@param item lc.Token[]
---@param position integer
---@return lc.Parameter
local function read_parameter(reader, fn, item, position)
  local this, fallback = leading_this(item), "arg" .. position
  local passed = this and tokens.expression(item)
  if this and (not fn.class or fn.is_static) then
    fail(this, "there is no 'this' here; move the bind into a class")
  elseif item[1].text == "lua_State" and not tokens.find(item, "=") then
    passed = { text = "L", token = item[1], names = {} }
  elseif VALUE_STARTS[item[1].kind] or #item == 1 and item[1].text == "NULL" then
    local hint = "write the parameter as the header has it, and then := " .. tokens.text(item)
    fail(item[1], "a bind has parameters, not arguments; %s", hint)
  end
  if passed then
    return { name = "luam_" .. fallback, token = item[1], direction = "in", passed = passed }
  end
  return signatures.read_parameter(reader, item, fallback)
end

---In a class that lc defines, every bind is a method. In any other, `this` must be asked for.
---@param fn lc.Function
---@return boolean
local function has_implied_this(fn)
  if not fn.class or fn.is_static then
    return false
  end
  for _, parameter in ipairs(fn.parameters) do
    if parameter.passed and parameter.passed.text ~= "L" then
      return true
    end
  end
  return classes.is_plain(fn.class)
end

---@param reader lc.Reader
---@param is_static? boolean
---@return table items
local function read(reader, is_static)
  local list, result = read_tokens(reader.get), {}
  unwrap_parameters(list)
  result.token = list[1]
  list = signatures.take_marks(reader, list, result, 4)
  if result.direction or result.keep or result.is_context then
    fail(result.token, "'%s' is for parameters; remove it", result.token.text)
  end
  local declared, opener, clause = read_prototype(reader, list)
  local name = assert(declared.name)
  local fn = signatures.new_function(reader, "bind", name)
  local hides_macro = list[opener - 1].kind == ")" and list[opener - 2] == name
  fn.callee = hides_macro and "(" .. name.text .. ")" or name.text
  result.declared, declared.name = declared, nil
  fn.result, fn.is_static = result, is_static
  for position, item in ipairs((signatures.split_parameters(fn, list, opener))) do
    fn.parameters[position] = read_parameter(reader, fn, item, position)
  end
  if fn.variadic then
    fail(fn.variadic, "'...' cannot be passed on to C; write the parameters you will pass")
  elseif has_implied_this(fn) then
    signatures.imply_this(fn)
  end
  signatures.finish_parameters(fn)
  clauses.read(fn, list, clause, clauses.OF_FUNCTIONS)
  table.insert(reader.file.functions, fn)
  return reading.new_part(reader, "wrapper", fn)
end

return { read = read }

-- Reads the parameters and the result of a function.

local builtin = require("lc.model.builtin")
local clauses = require("lc.syntax.clauses")
local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local functions = require("lc.model.functions")
local reading = require("lc.syntax.reading")
local sizes = require("lc.syntax.sizes")
local tokens = require("lc.syntax.tokens")
local type_macros = require("lc.syntax.type_macros")
local types = require("lc.model.types")

local fail = diagnostics.fail

-- The field that each mark sets to its own name.
local MARKS = {
  out = "direction",
  inout = "direction",
  owned = "ownership",
  borrowed = "ownership",
  keep = "keep",
  once = "keep",
  handler = "keep",
  context = "is_context",
}
local NOT_AFTER_MARKS = { ["*"] = true, ["["] = true, ["?"] = true }

---A mark is a name where no type follows it.
---@param reader lc.Reader
---@param list lc.Token[]
---@param least integer how many tokens must follow
---@return boolean
local function starts_with_mark(reader, list, least)
  local word = list[1].text
  if not MARKS[word] or #list <= least or NOT_AFTER_MARKS[list[2].text] then
    return false
  elseif list[2].kind == "(" then
    return word == "owned"
  end
  local is_qualified_type = list[2].text == "const" and tokens.text_at(list, 3) == "*"
  return not (reader.type_names[word] or is_qualified_type or tokens.text_at(list, 3) == "[")
end

---Takes `out`, `owned` and the like off the front of `list`.
---@param reader lc.Reader
---@param list lc.Token[]
---@param value table receives them
---@param least integer how many tokens a declaration has at least
---@return lc.Token[] rest
local function take_marks(reader, list, value, least)
  while starts_with_mark(reader, list, least) do
    local word, next = list[1], 2
    local field = MARKS[word.text]
    if value[field] and value[field] ~= "in" then
      fail(word, "'%s' does not go with the mark before it; remove one", word.text)
    end
    value[field] = field == "is_context" or word.text
    if list[2].kind == "(" then
      local items
      items, next = tokens.arguments(list, 2)
      if #items ~= 1 or not list[next] then
        fail(word, "'owned' takes one function; write owned(free_it) char *")
      end
      value.release = tokens.text(items[1])
    end
    list, least = tokens.slice(list, next), 1
  end
  return list
end

---Takes `word(...)` off the end of a declaration.
---@param list lc.Token[]
---@param word string
---@return lc.Token[] rest
---@return lc.Expression? size
local function take_trailer(list, word)
  local index = tokens.find(list, word, 2)
  while index and tokens.text_at(list, index + 1) ~= "(" do
    index = tokens.find(list, word, index + 1)
  end
  if not index then
    return list, nil
  end
  local items, next = tokens.arguments(list, index + 1)
  if #items ~= 1 then
    fail(list[index], "'%s' takes one expression", word)
  end
  return table.move(list, next, #list, index, tokens.slice(list, 1, index - 1)),
    sizes.read(items[1])
end

---Takes the `...` off the end of `Array(T) name...`.
---@param list lc.Token[]
---@param value table receives it
---@return lc.Token[] rest
local function take_spread(list, value)
  if not list[2] or list[#list].kind ~= "..." then
    return list
  end
  value.spread = list[#list]
  return tokens.slice(list, 1, #list - 1)
end

---@param reader lc.Reader
---@param declared lc.Declared
local function refuse_unnamed(reader, declared)
  local text = declared.spelling.text
  local is_known = builtin.types[text] or reader.type_names[text]
  if text:find("^[%w_]+$") and not (is_known or declared.macros or declared.argument) then
    local hint = ("write 'double %s', 'const char *%s' or the like"):format(text, text)
    fail(declared.token, "parameter '%s' has no type; %s", text, hint)
  end
  local example = types.declare(types.text_of(declared), "name")
  fail(declared.token, "this parameter has no name; write '%s'", example)
end

---@param reader lc.Reader
---@param list lc.Token[]
---@param fallback? string its name if it has none
---@return lc.Parameter
local function read_any_parameter(reader, list, fallback)
  local parameter = { token = list[1], direction = "in" }
  if list[3] then
    local head, value, is_fixed = tokens.split_value(list)
    if is_fixed then
      parameter.fixed = sizes.read(tokens.slice(list, #head + 3)) -- a size may come from it
    else
      parameter.default = value
    end
    list, parameter.length = take_trailer(take_marks(reader, head, parameter, 2), "length")
  end
  local declared = declared_types.read(reader, take_spread(list, parameter))
  parameter.declared, parameter.name = declared, declared.name and declared.name.text or fallback
  if not parameter.name then
    refuse_unnamed(reader, declared)
  end
  if parameter.fixed and parameter.direction == "in" then
    parameter.c_text = declared.spelling.is_odd and tokens.text(list) or nil
  end
  return parameter
end

---Most parameters are just a type and a name, and a file has the same ones again and again.
---@param reader lc.Reader
---@param list lc.Token[]
---@param fallback? string its name if it has none
---@return lc.Parameter
local function read_parameter(reader, list, fallback)
  local key, first, name = tokens.key(list), list[1], list[#list]
  local spelling = reader.plain_parameters[key]
  if spelling then
    local declared = { token = first, spelling = spelling, name = name }
    declared_types.find_macros(reader, declared)
    return { token = first, direction = "in", declared = declared, name = name.text, index = nil }
  end
  local parameter = read_any_parameter(reader, list, fallback)
  local declared = assert(parameter.declared)
  local is_bare = declared.token == first and declared.name == name
  if is_bare and not (declared.optional or declared.argument) then
    reader.plain_parameters[key] = declared.spelling
  end
  return parameter
end

---A function with no parameters yet.
---@param reader lc.Reader
---@param form string
---@param token lc.Token its name
---@return lc.Function
local function new_function(reader, form, token)
  local fn = { form = form, module = reader.module, class = reader.class }
  fn.parameters, fn.argument_count = {}, 0
  return reading.new_form(reader, token, fn)
end

---Makes a function a method, whose first argument is not written.
---@param fn lc.Function
local function imply_this(fn)
  local this = { name = "this", token = fn.token, direction = "in", is_this = true }
  table.insert(fn.parameters, 1, this)
end

---The parameters in the parentheses at `opener`, each as its tokens. Notes a last `...`.
---@param fn lc.Function
---@param list lc.Token[]
---@param opener integer
---@return lc.Token[][] items
---@return integer next the index after the parentheses
local function split_parameters(fn, list, opener)
  local items, next = tokens.arguments(list, opener)
  local last = items[#items]
  if last and last[1].kind == "..." then
    fn.variadic = table.remove(items)[1]
  elseif #items == 1 and #last == 1 and last[1].text == "void" then
    items[1] = nil
  end
  for _, item in ipairs(items) do
    if item[1].kind == "..." then
      fail(item[1], "'...' stands for the remaining arguments; put it last")
    end
  end
  return items, next
end

---Checks the names of the parameters, and numbers them.
---@param fn lc.Function
local function finish_parameters(fn)
  local by_name = {}
  functions.number_arguments(fn)
  for _, parameter in ipairs(fn.parameters) do
    local first = by_name[parameter.name]
    if first and first.is_this then
      fail(parameter.token, "a method has 'this' already; remove this parameter")
    elseif first then
      fail(parameter.token, "there are two parameters named '%s'; rename one", parameter.name)
    end
    by_name[parameter.name] = parameter
    local declared = parameter.declared
    local is_by_value = declared and not (declared.spelling.pointee or declared.is_array)
    if
      declared
      and declared.macros
      and is_by_value
      and parameter.index
      and fn.form ~= "callback"
    then
      parameter.macro_init = not parameter.c_text and type_macros.declare(parameter) or nil
    end
  end
end

---Reads the parameters of a function that has a body.
---@param reader lc.Reader
---@param fn lc.Function
---@param list lc.Token[]
---@param opener integer
---@return integer next the index after the parentheses
local function read_parameters(reader, fn, list, opener)
  local items, next = split_parameters(fn, list, opener)
  for _, item in ipairs(items) do
    local parameter = read_parameter(reader, item)
    local declared = assert(parameter.declared)
    if declared.spelling.text == "lua_State *" then
      fail(declared.token, "every function has 'L' already; remove this parameter")
    elseif parameter.name == "L" then
      fail(parameter.token, "every function has 'L' already; remove or rename this parameter")
    end
    table.insert(fn.parameters, parameter)
  end
  finish_parameters(fn)
  return next
end

---Reads `-> type` and the clauses after it, which must be all that is left.
---@param reader lc.Reader
---@param fn lc.Function
---@param list lc.Token[]
---@param index integer of the `->`
---@param allowed string the clauses that the form can have
local function read_result(reader, fn, list, index, allowed)
  if list[index].kind ~= "->" then
    local is_clause = clauses.find(list, index) == index
    local hint = ("a result before '%s', if only '-> void'"):format(list[index].text)
    diagnostics.fail_expecting(list[index], is_clause and hint or "'-> type' or '{'")
  end
  local clause = clauses.find(list, index + 1)
  local written = tokens.slice(list, index + 1, clause - 1)
  if not written[1] or written[1].text == "fails" then
    fail(list[index], "expected a type after this; write '-> int', or '-> void' for none")
  elseif tokens.find(written, ",") or written[1].kind == "(" then
    fail(written[1], "a function has one result; write the others as 'out int *name'")
  end
  local result = { token = written[1] }
  result.declared =
    declared_types.read(reader, take_spread(take_marks(reader, written, result, 1), result))
  if result.declared.name or result.direction or result.keep or result.is_context then
    diagnostics.fail_expecting(result.declared.name or written[1], "just a type after '->'")
  end
  if result.spread and fn.form ~= "def" then
    fail(result.spread, "only a def can give any number of results; remove this")
  end
  fn.result = result
  clauses.read(fn, list, clause, allowed)
end

return {
  new_function = new_function,
  imply_this = imply_this,
  take_marks = take_marks,
  take_trailer = take_trailer,
  read_parameter = read_parameter,
  split_parameters = split_parameters,
  finish_parameters = finish_parameters,
  read_parameters = read_parameters,
  read_result = read_result,
}

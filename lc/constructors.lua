-- The `constructor` and `destructor` forms.

local macro = require("macro")
local bodies = require("lc.bodies")
local classes = require("lc.class")
local code = require("lc.code")
local declared = require("lc.declared")
local def = require("lc.def")
local model = require("lc.model")
local reader = require("lc.reader")
local registration = require("lc.registration")
local signature = require("lc.signature")
local templates = require("templates.lc.class")
local wrapper = require("lc.wrapper")

---A parameter of a constructor that only C calls: plain C, unless it is kept.
---@param file lc.File
---@param tokens lc.Token[]
---@return lc.Parameter
local function parse_plain_parameter(file, tokens)
  local equals, last = reader.find(tokens, "="), tokens[#tokens]
  if equals then
    local hint = "write 'public constructor', or remove the default"
    reader.fail(tokens[equals], "only C calls this constructor, and C has no defaults; %s", hint)
  elseif tokens[1][2] == "keep" and tokens[3] then
    return signature.parse_parameter(file, tokens)
  end
  local is_simple = #tokens == 2 and declared.is_surely_name(last) and tokens[1][2] ~= "struct"
  local name = is_simple and last or require("lc.prototypes").parameter_name(file, tokens)
  if not name then
    reader.fail(tokens[1], "this parameter has no name; write '%s name'", reader.text(tokens))
  end
  return { name = name[2], token = tokens[1], text = reader.text(tokens) }
end

---@param file lc.File
---@param is_public? boolean
---@return lc.Function
---@return lc.Token brace
local function read_head(file, is_public)
  local example = "constructor(int size) { ... }"
  local tokens, brace = reader.block_head(file, example)
  if not tokens[1] or tokens[1][1] ~= "(" then
    reader.fail(tokens[1] or brace, "expected '(' here; write %s", example)
  end
  local fn = signature.new_function({ "iden", file.class.name, at = tokens[1].at })
  local items, next = signature.split_parameters(fn, tokens, 1)
  if tokens[next] then
    local hint = "remove this, and report a failure with luaL_error"
    reader.fail(tokens[next], "a constructor has no result; %s", hint)
  elseif fn.variadic and not is_public then
    reader.fail(fn.variadic, "C's '...' cannot be passed on to a constructor; name the parameters")
  end
  for _, item in ipairs(items) do
    local parameter = (is_public and signature.parse_parameter or parse_plain_parameter)(file, item)
    if parameter.out or parameter.name == "this" then
      reader.fail(item[1], "a constructor's one result is 'this'; remove this parameter")
    end
    signature.add_parameter(fn, parameter)
  end
  return fn, brace
end

---The first constructor has the names that C code uses. Others can only be overloads for Lua.
---@param file lc.File
---@param fn lc.Function
---@return string constructor
---@return string push_new
local function choose_c_names(file, fn)
  local class = file.class
  for _, other in ipairs(class.constructors) do
    local clashes = fn.c_name or not (other.condition and fn.condition)
    if clashes and not model.are_exclusive(other.condition, fn.condition) then
      if not fn.c_name then
        local hint = "put the one that C calls first, and make the others public"
        reader.fail(fn.token, "class %s has a constructor already; %s", class.name, hint)
      end
      local suffix = model.fresh_name(file, "") .. "_" .. class.name
      return "luam_ctor" .. suffix, "luam_push_new" .. suffix
    end
  end
  return class.name .. "_ctor", "push_new_" .. class.name
end

---@param file lc.File
---@param fn lc.Function
---@return string lines that read the arguments of the module's function that makes an object
local function public_checks(file, fn)
  local room = "" -- a missing argument's index must not come to mean the new object
  for _, parameter in ipairs(fn.parameters) do
    if parameter.type.is_index then
      room = templates.room_for_arguments(parameter)
    end
  end
  return wrapper.checks(file, fn) .. room
end

---Writes `push_new_X`, and for a public constructor its twin that Lua calls.
---@param file lc.File
---@param fn lc.Function
---@param values table for the template
---@return string text
local function write_makers(file, fn, values)
  values.restores = code.flag(bodies.of(fn).uses_state or bodies.of(fn).calls)
  values.checks, values.has_upvalues = "", 0
  local for_c = templates.push_new(values)
  if not fn.constructs then
    return for_c
  end
  classes.give_upvalue(file, fn.constructs)
  values.head = ("static int %s(lua_State *L)"):format(fn.c_name)
  values.checks, values.has_upvalues = public_checks(file, fn), 1
  return for_c .. "\n" .. templates.push_new(values)
end

---@param file lc.File
---@param is_public? boolean
---@return table items
local function read(file, is_public)
  local class, doc = file.class, model.current_doc()
  local fn, brace = read_head(file, is_public)
  if is_public then
    fn.stem, fn.doc, fn.reads_after = "construct_" .. class.name, doc or class.doc, true
    fn.result, class.is_modern, file.is_typed = { type = class.type }, true, true
    fn.constructs = class
    registration.add(file, file.module, fn)
  else
    fn.condition = model.current_condition(file)
  end
  local constructor, push_new = choose_c_names(file, fn)
  class.constructors[#class.constructors + 1] = fn
  def.mark_start(fn)
  local at, parameters, arguments = code.at(fn.token), wrapper.lists(fn)
  local push_head = ("LUAM_SUPPORT int %s(lua_State *L%s)"):format(push_new, parameters)
  local head = "%s%s;\n%sLUAM_SUPPORT void %s(lua_State *L, %s *this%s)"
  head = head:format(at, push_head, at, constructor, class.name, parameters)
  local items = wrapper.open_body(file, fn, head, brace, ", this" .. arguments, function()
    local values = { head = push_head, name = class.name, arguments = arguments }
    values.constructor = constructor
    return write_makers(file, fn, values)
  end)
  return { items, code.items(file, wrapper.keeps(file, fn, class)) }
end

---@param file lc.File
---@return table items
local function read_public(file)
  local word = file.get:next_token()
  if word[2] == "def" or word[2] == "bind" or word[2] == "property" then
    reader.fail(nil, "every %s is public; remove this word", word[2])
  elseif word[2] ~= "constructor" then
    require("lc.members").refuse_late_field(file)
  end
  return read(file, true)
end

---@param file lc.File
---@return table items
local function read_destructor(file)
  local class, token = file.class, macro.call()
  local tokens, brace = reader.block_head(file, "destructor { ... }")
  if tokens[1] then
    reader.fail(tokens[1], "a destructor has no parameters; write destructor { ... }")
  end
  local destructor = { token = token, condition = model.current_condition(file) }
  if class.destructors[1] and not (class.destructors[1].condition and destructor.condition) then
    reader.fail(token, "class %s has a destructor already; join the two", class.name)
  end
  class.destructors[#class.destructors + 1] = destructor
  classes.give_life(file, class)
  local head = code.at(token) .. templates.destructor_head(class) .. " "
  local this = (" %s *this = luam_object; (void)L, (void)this;"):format(class.name)
  macro.block_handler(0, reader.skip_semicolon)
  return { code.items(file, head), brace, macro.verbatim(this, brace) }
end

return { read = read, read_public = read_public, read_destructor = read_destructor }

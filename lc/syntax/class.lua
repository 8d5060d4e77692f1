-- The `class` and `handle` forms, with their constructors and hooks.

local macro = require("macro")
local arithmetic = require("lc.syntax.arithmetic")
local bodies = require("lc.syntax.bodies")
local classes = require("lc.model.classes")
local clauses = require("lc.syntax.clauses")
local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local members = require("lc.syntax.members")
local reading = require("lc.syntax.reading")
local signatures = require("lc.syntax.signatures")
local struct = require("lc.syntax.struct")
local tokens = require("lc.syntax.tokens")
local type_forms = require("lc.syntax.type_forms")
local user_macros = require("lc.syntax.user_macros")

local fail = diagnostics.fail

local EXAMPLES = {
  class = "class Name { fields and members }",
  handle = "handle Db = sqlite3 * { members }",
}

---Reads what follows the name: `= T`, `: Base`, or both.
---@param reader lc.Reader
---@param kind "class"|"handle"
---@param list lc.Token[] the head
---@return lc.Declared? target
---@return lc.Token? base
local function read_relations(reader, kind, list)
  local colon = tokens.find(list, ":", 2)
  local last = colon and colon - 1 or #list
  local has_target = tokens.text_at(list, 2) == "=" and last >= 3
  if last > 1 and not has_target or colon and colon ~= #list - 1 then
    local base = list[3] and list[#list].text or "Base"
    local message = "a %s has a name and at most one base; write %s %s : %s {"
    fail(list[2], message, kind, kind, list[1].text, base)
  end
  local written = has_target and tokens.slice(list, 3, last)
  return written and declared_types.read_type(reader, written, EXAMPLES[kind]) or nil,
    colon and list[#list]
end

---LuaMacro's macro for reading an object, which sources may use in their own.
---@param name string
local function define_init_macro(name)
  user_macros.define_own(name .. "_init", function(get)
    if get:peek(1) ~= "(" then
      return nil, true
    end
    get:next()
    local variable, index = table.unpack(get:list() or {})
    macro.assert(index, name .. "_init takes a variable and an index")
    return { name .. " *", variable, " = " .. name .. "_arg(L, ", index, ")" }
  end)
end

---@param reader lc.Reader
---@param class lc.Class
---@param brace lc.Token
local function open(reader, class, brace)
  local indent = reader.indent
  reader.blocks[class] = { level = tokens.open_block(brace), brace = brace }
  reader.class = class
  macro.before_close(function()
    reader.class, reader.indent = nil, indent
    return reading.close_scope(reader, "class_end", class)
  end)
end

---@param reader lc.Reader
---@param kind "class"|"handle"
---@return table items
local function read_form(reader, kind)
  local list, brace = tokens.block_head(reader.get, EXAMPLES[kind])
  if not list[1] or list[1].kind ~= "iden" then
    diagnostics.fail_expecting(list[1] or brace, "the name of the " .. kind)
  elseif reader.class then
    fail(list[1], "a %s cannot stand inside class %s; add a '}' above", kind, reader.class.name)
  end
  local target, base_name = read_relations(reader, kind, list)
  local class = type_forms.declare(reader, kind, list[1])
  class.target, class.base_name = target, base_name
  class.members, class.groups, class.constructors = {}, {}, {}
  class.hooks = { destructor = {}, retain = {}, before = {}, context = {} }
  table.insert(reader.file.classes, class)
  table.insert(reader.module.classes, class)
  local inner_indent = math.max(reader.indent, tokens.indent_ahead(reader.get))
  open(reader, class, brace)
  if target then
    reader.indent = inner_indent
    return reading.new_part(reader, "declaration", class)
  end
  define_init_macro(class.name)
  local head = reading.new_part(reader, "struct_head", class)
  local fields, rest = struct.read(reader)
  reader.indent = inner_indent
  return {
    head,
    class.export and struct.move_to_header(class, fields) or fields,
    reading.new_part(reader, "declaration", class),
    reading.forget_comments(reader),
    rest,
  }
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  return read_form(reader, "class")
end

---@param reader lc.Reader
---@return table items
local function read_handle(reader)
  return read_form(reader, "handle")
end

---`open class` and `open handle`.
---@param reader lc.Reader
---@return table items
local function read_open(reader)
  local items = read_form(reader, tokens.named(reader.get:next_token()).text)
  reader.class.is_open = true
  return items
end

---A parameter of a constructor that only C calls: plain C, unless it is kept.
---@param reader lc.Reader
---@param item lc.Token[]
---@return lc.Parameter
local function read_plain_parameter(reader, item)
  local equals = tokens.find(item, "=")
  if equals then
    local hint = "write 'public constructor', or remove the default"
    fail(item[equals], "only C calls this constructor, and C has no defaults; %s", hint)
  elseif item[1].text == "keep" and item[3] then
    return signatures.read_parameter(reader, item)
  end
  local declared = declared_types.read(reader, item)
  if not declared.name then
    fail(item[1], "this parameter has no name; write '%s name'", tokens.text(item))
  end
  local parameter = { name = declared.name.text, token = item[1], direction = "in" }
  if declared.argument then
    parameter.declared = declared
  else
    parameter.c_text = tokens.text(item)
  end
  return parameter
end

---@param reader lc.Reader
---@param fn lc.Function
---@param list lc.Token[] from the `(`
local function read_constructor_head(reader, fn, list)
  local next
  if fn.is_public then
    next = signatures.read_parameters(reader, fn, list, 1)
  else
    local items
    items, next = signatures.split_parameters(fn, list, 1)
    for index, item in ipairs(items) do
      fn.parameters[index] = read_plain_parameter(reader, item)
    end
    signatures.finish_parameters(fn)
  end
  if list[next] and clauses.find(list, next) ~= next then
    fail(
      list[next],
      "a constructor has no result; remove this, and report a failure with fails(...)"
    )
  elseif fn.variadic and not fn.is_public then
    fail(fn.variadic, "C's '...' cannot be passed on to a constructor; name the parameters")
  end
  clauses.read(fn, list, next, fn.is_public and "fails raises requires" or "fails raises")
  for _, parameter in ipairs(fn.parameters) do
    if parameter.direction ~= "in" or parameter.name == "this" then
      fail(parameter.token, "a constructor's one result is 'this'; remove this parameter")
    end
  end
end

---@param reader lc.Reader
---@param is_public? boolean
---@return table items
local function read_constructor(reader, is_public)
  local class, word = assert(reader.class), tokens.named(macro.call())
  local list, stop = tokens.head(reader.get)
  local takes_fields = is_public and not list[1] and stop ~= nil and stop.kind == ";"
  if not takes_fields and not (stop and stop.kind == "{" and tokens.text_at(list, 1) == "(") then
    local wanted = tokens.text_at(list, 1) == "(" and "'{' after this" or "'(' here"
    fail(list[1] or stop, "expected %s; write constructor(int size) { ... }", wanted)
  end
  local name = tokens.new("iden", class.name, list[1] or word)
  local fn = signatures.new_function(reader, "constructor", name)
  fn.is_public, fn.takes_fields, fn.doc = is_public, takes_fields, fn.doc or class.doc
  table.insert(class.constructors, fn)
  table.insert(reader.file.functions, fn)
  if takes_fields then
    return reading.new_part(reader, "wrapper", fn)
  end
  read_constructor_head(reader, fn, list)
  return bodies.open(reader, fn, assert(stop), {
    head = "constructor_head",
    tail = "wrapper",
    at_end = is_public and arithmetic.watch(fn) or nil,
    result = bodies.no_result,
  })
end

---`public` and `readonly`, after the struct of a plain class or anywhere in any other.
---@param reader lc.Reader
---@return table items
local function read_access(reader)
  local class, word = assert(reader.class), tokens.named(macro.call())
  local _, next = reader.get:peek(1)
  if word.text == "public" and next == "constructor" then
    reader.get:next_token()
    return read_constructor(reader, true)
  elseif next == "def" or next == "bind" or next == "property" then
    fail(word, "every %s is public; remove this word", next)
  elseif classes.is_plain(class) then
    fail(word, "fields come first in a class; move this one up to the start of %s", class.name)
  end
  return reading.new_part(reader, "fields", members.read_fields(reader, word))
end

---@param reader lc.Reader
---@param word lc.Token
---@return lc.Hook
local function add_hook(reader, word)
  local class = assert(reader.class)
  local hook, hooks = reading.new_form(reader, word, { class = class }), class.hooks[word.text]
  if hooks[1] and not (hooks[1].condition and hook.condition) then
    local name = word.text == "destructor" and word.text or "'" .. word.text .. "'"
    fail(word, "%s %s has a %s already; join the two", class.kind, class.name, name)
  end
  table.insert(hooks, hook)
  return hook
end

---`destructor { }`, `retain { }` and `context(void *data) { }`.
---@param reader lc.Reader
---@return table items
local function read_hook(reader)
  local word = tokens.named(macro.call())
  local list, brace = tokens.block_head(reader.get, word.text .. " { ... }")
  local hook = add_hook(reader, word)
  if word.text == "context" then
    hook.parameter = tokens.text(list):match("^%( ?void ?%* ?([%w_]+) ?%)$")
    if not hook.parameter then
      fail(list[1], "expected one parameter here; write context(void *data) { ... }")
    end
  elseif list[1] then
    fail(list[1], "a %s has no parameters; write %s { ... }", word.text, word.text)
  elseif word.text == "retain" and hook.class.kind ~= "handle" then
    fail(word, "only a handle counts references; remove this")
  end
  return bodies.open(reader, hook, brace, { head = "hook_head", result = bodies.no_result })
end

---@param reader lc.Reader
---@return table items
local function read_before(reader)
  local hook = add_hook(reader, tokens.named(macro.call()))
  local _, brace = tokens.block_head(reader.get, "before { ... }")
  local list, stop = tokens.read_until(reader.get, { ["}"] = true })
  if not stop then
    fail(brace, "this '{' is never closed; add the '}'")
  end
  hook.code = tokens.text(list)
  tokens.skip_semicolon(reader.get)
  return reading.new_part(reader, "marker", hook)
end

return {
  read = read,
  read_handle = read_handle,
  read_open = read_open,
  read_constructor = read_constructor,
  read_access = read_access,
  read_hook = read_hook,
  read_before = read_before,
}

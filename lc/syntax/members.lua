-- What Lua reads and writes as `object.name`: `public` and `readonly` fields, properties, handlers.

local bodies = require("lc.syntax.bodies")
local clauses = require("lc.syntax.clauses")
local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local reading = require("lc.syntax.reading")
local signatures = require("lc.syntax.signatures")
local tokens = require("lc.syntax.tokens")
local type_forms = require("lc.syntax.type_forms")

local fail = diagnostics.fail

-- The field of a member that each mark sets to its own name.
local MARKS = { view = "sharing", copy = "sharing", keep = "storage", out = "storage" }

---@param reader lc.Reader
---@param token lc.Token its name
---@param member table
---@return lc.Member
local function add(reader, token, member)
  member.scope, member.class = reader.class or reader.module, reader.class
  table.insert(member.scope.members, reading.new_form(reader, token, member))
  return member
end

---Takes `view` and the like off the front of a declaration. They are names where no type follows.
---@param list lc.Token[]
---@return lc.Token[] rest
---@return table<string, string> marks
local function take_marks(list)
  local marks = {}
  while MARKS[list[1].text] and tokens.is_word(list[2]) and list[3] and list[3].text ~= "as" do
    if not (tokens.is_word(list[3]) or list[3].kind == "*" or list[3].kind == "?") then
      break
    end
    marks[MARKS[list[1].text]] = list[1].text
    list = tokens.slice(list, 2)
  end
  return list, marks
end

---Takes what lc adds off the end of one field's declaration.
---@param item lc.Token[]
---@param member table receives it
---@return lc.Token[] rest
---@return lc.Token? alias
local function take_trailers(item, member)
  local alias
  item, alias = type_forms.take_alias(item)
  item, member.length = signatures.take_trailer(item, "length")
  item, member.offset = signatures.take_trailer(item, "position")
  local equals = tokens.find(item, "=")
  if equals then
    fail(item[equals + 1] or item[equals], "fields start at zero; set this one in the constructor")
  end
  return item, alias
end

---Takes the `u.` out of `int u.whole`, which is a member of a union or a struct with no class.
---@param reader lc.Reader
---@param item lc.Token[]
---@return lc.Token[] rest
---@return string path
local function take_path(reader, item)
  local path, dot = "", reader.class.target and tokens.find(item, ".", 3)
  while dot and item[dot].kind == "." and tokens.is_word(item[dot + 1]) do
    path = path .. item[dot - 1].text .. "."
    item = table.move(item, dot + 1, #item, dot - 1, tokens.slice(item, 1, dot - 2))
    dot = item[dot] and dot
  end
  return item, path
end

---@param item lc.Token[]
---@return lc.Token[]
local function field_head(item)
  local head = take_trailers(item, {})
  return tokens.slice(head, 1, (tokens.find(head, ":", 2) or #head + 1) - 1)
end

---Reads the declaration after `public` or `readonly`.
---@param reader lc.Reader
---@param word lc.Token
---@return lc.Fields
local function read_fields(reader, word)
  if reader.get:peek(1) == ":" then
    fail(word, "'%s' goes before each field; write %s int count;", word.text, word.text)
  end
  local written, stop = tokens.head(reader.get)
  if not stop or stop.kind ~= ";" or not written[1] then
    fail(written[#written] or word, "expected ';' after this; a field ends with one")
  end
  local list, marks = take_marks(written)
  local fields, texts = { token = list[1], members = {} }, {}
  for index, item in ipairs(declared_types.split_declarators(reader, list, field_head)) do
    local member = { kind = "field", is_writable = word.text == "public" }
    local rest, alias = take_trailers(item, member)
    local path
    rest, path = take_path(reader, rest)
    member.declared = type_forms.read_field(reader, rest)
    member.c_name = path .. member.declared.name.text
    member.is_bit_field = tokens.find(rest, ":", 2) ~= nil
    member.sharing, member.storage = marks.sharing, marks.storage
    fields.members[index] = add(reader, alias or assert(member.declared.name), member)
    member.doc = fields.members[1].doc
  end
  for index, item in ipairs(tokens.split(list, 1, #list)) do
    local mark = tokens.find(item, "?")
    if mark then
      table.remove(item, mark)
    end
    texts[index] = tokens.text((take_trailers(item, {})))
  end
  fields.text = table.concat(texts, ", ")
  return fields
end

---@param reader lc.Reader
---@param form "getter"|"setter"
---@param member lc.Member
---@return lc.Function
local function new_accessor(reader, form, member)
  local fn = signatures.new_function(reader, form, member.token)
  if reader.class then
    signatures.imply_this(fn)
  end
  return fn
end

---Reads `set(T value) { ... }` after the body of a property, if it comes.
---@param reader lc.Reader
---@param member lc.Member
---@return table? items
local function read_setter(reader, member)
  local _, word, next = reader.get:peek2()
  if word ~= "set" or next ~= "(" or reader.source:find("#%s*define%s+set%(") then
    return nil
  end
  local example = "set(int value) { ... }"
  reader.is_reading = true
  local list, brace = tokens.block_head(reader.get, example)
  local setter = new_accessor(reader, "setter", member)
  local after = signatures.read_parameters(reader, setter, list, 2)
  reader.is_reading = false
  local count = #setter.parameters - (reader.class and 1 or 0)
  local value = setter.parameters[#setter.parameters]
  local is_plain = count == 1 and value.index and value.direction == "in" and not setter.variadic
  if not is_plain or list[after] and list[after].text ~= "leaf" then
    fail(list[after] or list[1], "a setter takes one value; write %s", example)
  end
  clauses.read(setter, list, after, "leaf")
  member.setter, member.is_writable = setter, true
  return bodies.open(reader, setter, brace, { head = "body_head", result = bodies.no_result })
end

---@param reader lc.Reader
---@return table items
local function read_property(reader)
  local example = "property name -> int { return ...; }"
  local list, brace = tokens.block_head(reader.get, example)
  if tokens.text_at(list, 2) ~= "->" then
    fail(list[2] or brace, "a property has a name and a type; write %s", example)
  end
  local member = add(reader, list[1], { kind = "property", is_writable = false })
  local getter = new_accessor(reader, "getter", member)
  signatures.finish_parameters(getter)
  signatures.read_result(reader, getter, list, 2, "fails raises keeps length leaf")
  local fails = getter.failure and not getter.failure.raises
  if fails or getter.result.declared.spelling.text == "void" then
    fail(list[1], "a property gives exactly one value; write a def instead")
  end
  member.getter = getter
  return bodies.open(reader, getter, brace, {
    head = "body_head",
    tail = "wrapper",
    result = bodies.result_of(getter),
    at_end = function()
      return read_setter(reader, member)
    end,
  })
end

---@param reader lc.Reader
---@return table items
local function read_handler(reader)
  local example = "handler OnText on_text { set_handler(this, on_text); }"
  local list, brace = tokens.block_head(reader.get, example)
  local declared = type_forms.read_field(reader, list)
  local member = { kind = "handler", is_writable = true, declared = declared }
  add(reader, assert(declared.name), member)
  return bodies.open(reader, member, brace, { head = "handler_head", result = bodies.no_result })
end

return { read_fields = read_fields, read_property = read_property, read_handler = read_handler }

-- What Lua reads and writes as `object.name`: `public` and `readonly` fields, and properties.

local macro = require("macro")
local code = require("lc.code")
local declared = require("lc.declared")
local def = require("lc.def")
local model = require("lc.model")
local reader = require("lc.reader")
local signature = require("lc.signature")
local templates = require("templates.lc.class")
local types = require("lc.types")
local wrapper = require("lc.wrapper")

---@class lc.Member
---@field name string
---@field getter lc.Function
---@field type? lc.Type of a field, as Lua gives it
---@field is_writable? boolean
---@field setter? string its C name
---@field condition? lc.Condition
---@field doc? string

---@param file lc.File
---@param class lc.Class
---@param token lc.Token its name
---@param condition? lc.Condition
---@return lc.Member
local function add(file, class, token, condition)
  local name = token[2]
  local earlier = class.members[name]
  if earlier and not (earlier.condition and condition) then
    reader.fail(token, "class %s already has a '%s'; rename one", class.name, name)
  end
  local getter = signature.new_function(token, class)
  getter.stem = model.fresh_name(file, "") .. "_" .. getter.stem
  getter.c_name = "luam_get" .. getter.stem
  local member = { name = name, getter = getter, condition = condition }
  class.members[#class.members + 1], class.members[name] = member, member
  file.functions[#file.functions + 1], class.is_modern, file.is_typed = getter, true, true
  return member
end

---@param type lc.Type as a parameter
---@param result lc.Type as a result
---@return string? reason why Lua cannot assign a field of this type
local function obstacle(type, result)
  if type.class and not result.copies then
    return "it would not keep the object alive"
  elseif type.needs_guard and not type.signature or not type.check then
    return "its value would not outlive the assignment"
  end
end

---@param file lc.File
---@param class lc.Class
---@param member lc.Member
---@param found lc.Declared
local function set_field_type(file, class, member, found)
  local type = declared.resolve(file, found, "field")
  local result = type.as_result and type.as_result(found.token) or type
  local reason = member.is_writable and obstacle(type, result)
  if result.copies and result.copies.has_life or type.is_index then
    reader.fail(found.token, "a field of type '%s' cannot be shown to Lua; write a def", type.name)
  elseif reason then
    local hint = "make it readonly, and set it in a def with a 'keep' parameter"
    reader.fail(found.token, "'%s' cannot be public: %s; %s", member.name, reason, hint)
  elseif member.is_writable and (type.borrows and not type.class or type.signature) then
    require("lc.class").give_life(file, class)
  end
  member.type, member.getter.result = type, { type = result }
end

---Reads the declaration after `public` or `readonly`.
---@param file lc.File
---@param class lc.Class
---@param word lc.Token
---@param blanks string[] those before it
---@param is_conditional boolean whether it stands in an `#if` within the class
---@return table items for the struct
local function read_field(file, class, word, blanks, is_conditional)
  if file.get:peek(1) == ":" then
    local text = word[2]
    reader.fail(word, "'%s' goes before each field; write %s int count;", text, text)
  end
  local tokens, stop = reader.head(file)
  if not stop or stop[1] ~= ";" or not tokens[1] then
    reader.fail(tokens[#tokens] or word, "expected ';' after this; a field ends with one")
  end
  local condition = is_conditional and { marker = model.fresh_name(file, "LUAM_HAS_") } or nil
  for _, found in ipairs(require("lc.declarators").split(file, tokens)) do
    if found.default then
      reader.fail(found.default.token, "fields start at zero; set this one in the constructor")
    end
    local member = add(file, class, found.name, condition)
    member.is_writable = word[2] == "public"
    member.doc = macro.options.stubs and require("lc.comments").above(blanks) or nil
    set_field_type(file, class, member, found)
  end
  return {
    macro.verbatim(reader.text(tokens):gsub("%?", " ") .. ";", tokens[1]),
    condition and macro.generated("#define " .. condition.marker .. "\n") or nil,
  }
end

---@param class lc.Class
---@param member lc.Member
---@return string text
local function write_setter(class, member)
  local type, field = member.type, "this->" .. member.name
  local copies = member.getter.result.type.copies
  local size = ("sizeof ((%s *)0)->%s"):format(class.name, member.name)
  member.setter = member.getter.c_name:gsub("^luam_get", "luam_set")
  if type.signature then
    return templates.callback_setter({
      c_name = member.setter,
      name = class.name,
      field = member.name,
    })
  end
  return templates.setter({
    at = code.at(member.getter.token),
    c_name = member.setter,
    name = class.name,
    field = member.name,
    value = code.declare(type.c, "value"),
    check = types.at_index(type.check, 3, "&path"):gsub("%$size", size),
    must_pop = type.borrows and 1 or 0,
    assignment = type.is_chars and ("strcpy((char *)%s, value);"):format(field)
      or ("%s = %svalue;"):format(field, copies and "*" or ""),
    keep = code.flag(type.borrows and not type.class),
  })
end

---@param file lc.File
---@param class lc.Class
---@param member lc.Member
---@return string text
local function write_getter(file, class, member)
  local field = "this->" .. member.name
  if not member.type.is_chars then
    return wrapper.write(file, member.getter, field)
  end
  member.getter.reads_after = true
  return templates.chars_getter({
    c_name = member.getter.c_name,
    checks = wrapper.checks(file, member.getter),
    push = types.push(member.type, field),
    name = class.name,
  })
end

---@param file lc.File
---@param class lc.Class
---@return table items the getters and setters of its fields
local function write_accessors(file, class)
  local texts = {}
  for index, member in ipairs(class.members) do
    local text = "\n" .. write_getter(file, class, member)
    text = member.is_writable and text .. "\n" .. write_setter(class, member) or text
    texts[index] = code.under(member.condition, text)
  end
  return code.items(file, table.concat(texts))
end

---@param file lc.File
---@return table items
local function read_property(file)
  local doc, example = model.current_doc(), "property name -> int { return ...; }"
  local tokens, brace = reader.block_head(file, example)
  if not tokens[2] or tokens[2][1] ~= "->" then
    reader.fail(tokens[2] or brace, "a property has a name and a type; write %s", example)
  end
  local member = add(file, file.class, tokens[1], model.current_condition(file))
  local getter = member.getter
  signature.parse_result(file, getter, tokens, 2)
  if getter.fails or not getter.result.type then
    reader.fail(tokens[1], "a property gives exactly one value; write a def instead")
  end
  member.doc = doc
  def.mark_start(getter)
  return wrapper.around_body(file, getter, brace)
end

---@param file lc.File
local function refuse_late_field(file)
  local name = file.class.name
  reader.fail(nil, "fields come first in a class; move this one up to the start of %s", name)
end

return {
  read_field = read_field,
  write_accessors = write_accessors,
  read_property = read_property,
  refuse_late_field = refuse_late_field,
}

-- The forms that declare a type and are no class: `type`, `status`, `option`, `flags` and
-- `callback`. Those with fields are in records.lua.

local clauses = require("lc.syntax.clauses")
local declared_types = require("lc.syntax.declared")
local diagnostics = require("lc.diagnostics")
local reading = require("lc.syntax.reading")
local signatures = require("lc.syntax.signatures")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

local EXAMPLES = {
  type = "type off_t = long;",
  status = 'status Rc = int fails(result != 0, "message", result);',
  option = 'option Level { "fast" = 1, "best" = 9 }',
  flags = 'flags Mode { "read" = 1, "write" = 2 }',
  callback = "callback Visit(int index) -> bool;",
}

---Starts the declaration of a type, which may be a class.
---@param reader lc.Reader
---@param kind string
---@param token lc.Token its name
---@return any declaration
local function declare(reader, kind, token)
  if reader.class then
    fail(token, "a type is declared outside any class; move '%s' above it", token.text)
  end
  local declaration = reading.new_form(reader, token, { kind = kind, module = reader.module })
  table.insert(reader.file.declarations, declaration)
  reader.type_names[token.text] = true
  return declaration
end

---@param reader lc.Reader
---@return table items
local function read_alias(reader)
  local list, stop = tokens.head(reader.get)
  if not stop or stop.kind ~= ";" or not list[3] or list[2].kind ~= "=" then
    fail(list[#list], "expected ';' after a type; write %s", EXAMPLES.type)
  end
  local is_applied = list[3].text == "Bytes" and tokens.text_at(list, 4) == "("
  local members = is_applied and tokens.after(list, 4) > #list and tokens.arguments(list, 4) or {}
  local target = #members ~= 2 and declared_types.read(reader, tokens.slice(list, 3)) or nil
  if target and target.name then
    fail(target.name, "expected ';' before this; write %s", EXAMPLES.type)
  end
  local declaration = declare(reader, target and "alias" or "slice", list[1])
  declaration.target = target
  if not target then
    declaration.pointer_member = tokens.text(members[1])
    declaration.size_member = tokens.text(members[2])
  end
  return reading.new_part(reader, "declaration", declaration)
end

---@param reader lc.Reader
---@return table items
local function read_status(reader)
  local list, holder = tokens.statement(reader.get, EXAMPLES.status), {}
  local clause = clauses.find(list, 2)
  local has_type = tokens.text_at(list, 2) == "=" and clause > 3
  if not has_type and clause ~= 2 then
    diagnostics.fail_expecting(list[2], "'= type' or 'fails(...)'", list[1])
  end
  local written = has_type and tokens.slice(list, 3, clause - 1) or { list[1] }
  local target = declared_types.read_type(reader, written, EXAMPLES.status)
  clauses.read(holder, list, clause, "fails raises")
  local declaration = declare(reader, "status", list[1])
  declaration.target, declaration.failure = target, holder.failure
  return reading.new_part(reader, "declaration", declaration)
end

---@param declaration lc.Declaration
---@param entries lc.Entry[]
local function add_choices(declaration, entries)
  local seen, is_conditional = {}, false
  for index, entry in ipairs(entries) do
    local choice = { directive = entry.directive, doc = entry.doc }
    is_conditional = is_conditional or entry.directive ~= nil
    if entry.tokens then
      local name, value = tokens.split_value(entry.tokens)
      local token = name[1]
      if token.kind ~= "string" or name[2] or not value then
        fail(token, "each choice is a string and its value; write %s", EXAMPLES[declaration.kind])
      elseif seen[token.text] and not is_conditional then
        fail(token, "%s is a choice already; remove one", token.text)
      end
      choice.literal, choice.value, seen[token.text] = token.text, value, true
    end
    declaration.choices[index] = choice
  end
  if not next(seen) then
    fail(declaration.token, "this needs a choice; write %s", EXAMPLES[declaration.kind])
  end
end

---@param reader lc.Reader
---@param kind "option"|"flags"
---@return table items
local function read_choices(reader, kind)
  local list, brace = tokens.block_head(reader.get, EXAMPLES[kind])
  local has_type = kind == "flags" and tokens.text_at(list, 2) == "=" and list[3] ~= nil
  if not (list[1] and list[1].kind == "iden") or list[2] and not has_type then
    fail(list[2] or brace, "expected just a name before '{'; write %s", EXAMPLES[kind])
  end
  local target = has_type
    and declared_types.read_type(reader, tokens.slice(list, 3), EXAMPLES.flags)
  local declaration = declare(reader, kind, list[1])
  declaration.target, declaration.choices = target or nil, {}
  add_choices(declaration, tokens.entries(reader.get, brace, ","))
  tokens.skip_semicolon(reader.get)
  return reading.new_part(reader, "declaration", declaration)
end

---@param reader lc.Reader
---@return table items
local function read_option(reader)
  return read_choices(reader, "option")
end

---@param reader lc.Reader
---@return table items
local function read_flags(reader)
  return read_choices(reader, "flags")
end

---Takes `as name` off the declaration of a field.
---@param list lc.Token[]
---@return lc.Token[] rest
---@return lc.Token? name
local function take_alias(list)
  local index = tokens.find(list, "as", 3)
  if not index or not tokens.is_word(list[index + 1]) then
    return list, nil
  end
  return table.move(list, index + 2, #list, index, tokens.slice(list, 1, index - 1)),
    list[index + 1]
end

---Reads the type and the name of a field. The width of a bit-field is C's business.
---@param reader lc.Reader
---@param list lc.Token[]
---@return lc.Declared
local function read_field(reader, list)
  local colon = tokens.find(list, ":", 2)
  local declared = declared_types.read(reader, colon and tokens.slice(list, 1, colon - 1) or list)
  if not declared.name then
    fail(list[1], "a field has a type and a name; write it as in 'double x;'")
  end
  return declared
end

---@param reader lc.Reader
---@param item lc.Token[]
---@param position integer
---@return lc.Parameter
local function read_callback_parameter(reader, item, position)
  local as = tokens.find(item, "as", 2)
  local has_conversion = as and item[as + 1]
  local written = has_conversion and tokens.slice(item, 1, as - 1) or item
  local parameter = signatures.read_parameter(reader, written, "arg" .. position)
  local has_value = parameter.default or parameter.fixed or parameter.length or parameter.spread
  if has_value or parameter.keep or parameter.ownership or parameter.direction ~= "in" then
    fail(item[1], "a callback's parameter is just a type and a name; write %s", EXAMPLES.callback)
  end
  if has_conversion then
    local example = "const void *a as const int *"
    parameter.converted = declared_types.read_type(reader, tokens.slice(item, as + 1), example)
  end
  return parameter
end

---@param reader lc.Reader
---@return table items
local function read_callback(reader)
  local list = tokens.statement(reader.get, EXAMPLES.callback)
  if tokens.text_at(list, 2) ~= "(" then
    fail(list[#list], "expected ';' after this; write %s", EXAMPLES.callback)
  end
  local declaration = declare(reader, "callback", list[1])
  local fn = signatures.new_function(reader, "callback", list[1])
  local items, next = signatures.split_parameters(fn, list, 2)
  if fn.variadic then
    fail(fn.variadic, "C's '...' cannot be passed on to Lua; use an Array")
  end
  for position, item in ipairs(items) do
    fn.parameters[position] = read_callback_parameter(reader, item, position)
  end
  signatures.finish_parameters(fn)
  if tokens.text_at(list, next) == "->" then
    signatures.read_result(reader, fn, list, next, "otherwise context")
  else
    clauses.read(fn, list, next, "otherwise context")
  end
  declaration.signature = fn
  return reading.new_part(reader, "declaration", declaration)
end

return {
  declare = declare,
  take_alias = take_alias,
  read_field = read_field,
  read_alias = read_alias,
  read_status = read_status,
  read_option = read_option,
  read_flags = read_flags,
  read_callback = read_callback,
}

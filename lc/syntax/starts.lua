-- Whether one of lc's words starts a form, going by the tokens that follow it. A word does so only
-- if they could not just as well be C's.

local macro = require("macro")

local ITEM_ENDS = { [";"] = true, ["}"] = true, ["{"] = true, prepro = true }
local MACRO_CALL_ENDS = { iden = true, [")"] = true } -- one may stand for items, and need no `;`
local VARIABLE_ENDS = { [";"] = true, ["="] = true, [","] = true, ["["] = true, [")"] = true }
local HEAD_ENDS = { [";"] = true, ["{"] = true, ["}"] = true }
local LONGEST_HEAD = 400

---Each test is given the kind and the text of the next token, and the kind of the one after it.
---@alias lc.Test fun(get: table, first: string, text: string, second: string): boolean?

---@param get table
---@return string? kind of the `;` or brace that ends what comes next
---@return string[] texts of the tokens before that
local function head_ahead(get)
  local texts = {}
  for position = 1, LONGEST_HEAD do
    local kind, text = get:peek(position)
    if not kind or HEAD_ENDS[kind] then
      return kind, texts
    end
    texts[position] = text
  end
  return nil, texts
end

---@type lc.Test
local function before_block(_, first)
  return first == "{"
end

---@type lc.Test
local function before_declaration(_, first, _, second)
  return (first == "iden" or first == "keyword") and not VARIABLE_ENDS[second]
end

---`Name = T {`, which unlike `name = {` or `name = (T){` is no initializer.
---@type lc.Test
local function before_definition(get, first, _, second)
  if first ~= "iden" or second ~= "=" then
    return false
  end
  local stop, texts = head_ahead(get)
  return stop == "{" and texts[#texts]:find("^[%w_*\128-\255]") ~= nil
end

---@type lc.Test
local function before_named_block(_, first, text, second)
  if first == "iden" and second == "(" then
    return macro.macro_table[text] ~= nil
  end
  return first == "{" or first == "iden" and not VARIABLE_ENDS[second]
end

---@type lc.Test
local function before_class(get, first, text, second)
  return before_named_block(get, first, text, second) or before_definition(get, first, text, second)
end

---@type lc.Test
local function before_name_and_block(_, first, _, second)
  return first == "iden" and second == "{"
end

---@type lc.Test
local function before_flags(get, first, text, second)
  return before_name_and_block(get, first, text, second)
    or before_definition(get, first, text, second)
end

---@type lc.Test
local function before_status(get, first, _, second)
  if first ~= "iden" or second ~= "=" and second ~= "iden" then
    return false
  end
  local _, texts = head_ahead(get)
  local head = table.concat(texts, " ")
  return (head:find("[%w_*] fails %(") or head:find("[%w_*] raises %(")) ~= nil
end

---@type lc.Test
local function before_alias(_, first, _, second)
  return first == "iden" and second == "="
end

---@type lc.Test
local function before_name_and_parameters(_, first, _, second)
  return first == "iden" and second == "("
end

---@type lc.Test
local function before_callback(get, first, text, second)
  return before_name_and_parameters(get, first, text, second) and head_ahead(get) ~= "{"
end

---@type lc.Test
local function before_public(get, first, text, second)
  return text == "constructor" or before_declaration(get, first, text, second)
end

---@type lc.Test
local function before_parameters(_, first)
  return first == "(" or first == "{"
end

---@type lc.Test
local function before_context(get, first)
  return first == "(" and select(2, get:peek(2)) == "void" and head_ahead(get) == "{"
end

---@type lc.Test
local function before_handler(get, first, _, second)
  return first == "iden" and second == "iden" and get:peek(3) == "{"
end

---@type lc.Test
local function before_prototype(get, first, text, second)
  return before_declaration(get, first, text, second)
    or first == "[" and second == "["
    or first == "iden" and second == ";" -- a mistake, unless `bind` is a type
end

---@type lc.Test
local function before_module_name(_, first, text, second)
  return first == "string" or second == "{" or second == "." or text:find("^\226\128") ~= nil
end

---@type lc.Test
local function before_module(get, _, text, second)
  local is_variable = second == "iden" and get:peek(3) ~= "{" and get:peek(3) ~= "."
  if text == "module" then
    return not (VARIABLE_ENDS[second] or second == "(" or second == "*" or is_variable)
  end
  return text == "module\u{A0}"
end

---`open class Name` is no C, unless `open` is a macro.
---@type lc.Test
local function before_open_class(_, _, text, second)
  return (text == "class" or text == "handle") and second == "iden"
end

---@type lc.Test
local function before_string(_, first)
  return first == "string"
end

---@type lc.Test
local function before_header(_, first)
  return first == "string" or first == "<"
end

---@type table<string, lc.Test>
local TESTS = {
  module = before_module_name,
  ["local"] = before_module,
  use = before_string,
  lua_tests = before_block,
  def = before_declaration,
  bind = before_prototype,
  class = before_class,
  handle = before_definition,
  import = before_header,
  constants = before_block,
  initial = before_named_block,
  lua = before_block,
  type = before_alias,
  status = before_status,
  option = before_named_block,
  flags = before_flags,
  record = before_named_block,
  variant = before_name_and_block,
  callback = before_callback,
  script = before_callback,
  open = before_open_class,
  constructor = before_parameters,
  destructor = before_parameters,
  retain = before_block,
  before = before_block,
  context = before_context,
  handler = before_handler,
  property = before_declaration,
  public = before_public,
  readonly = before_declaration,
  ["function"] = before_name_and_parameters,
}

---@param word string
---@return boolean whether the source has made it the name of a C type
local function is_typedef(word)
  return require("macro.c.typedefs").is_declared(word)
end

---@param get table
---@return boolean whether a signature with `->` comes next, which no C declaration has
local function has_arrow(get)
  local _, texts = head_ahead(get)
  return table.concat(texts, " "):find("%) %->") ~= nil
end

---What follows a typedef's name in a declaration, and no form has: `def f(int n) {` is in doubt,
---whereas `def f(int n) -> int {` and `type x = int;` are not.
---@param get table
---@param word string
---@return boolean
local function could_be_c(get, word)
  local first, _, second = get:peek2()
  if word == "type" then
    return get:peek(3) ~= "keyword"
  elseif first ~= "iden" or second ~= "(" and second ~= ";" then
    return false
  end
  return not has_arrow(get)
end

---@param get table
---@param word string
---@return boolean
local function is_form(get, word)
  local first, text, second = get:peek2()
  if not (TESTS[word] and first and TESTS[word](get, first, text, second)) then
    return false
  end
  return not (is_typedef(word) and could_be_c(get, word))
end

---@return boolean could whether the last token output can end an item
---@return boolean surely
local function is_after_item()
  local kind = macro.output_token(-1)
  local surely = kind == nil or ITEM_ENDS[kind] == true
  return surely or MACRO_CALL_ENDS[kind] == true, surely
end

return {
  is_form = is_form,
  has_arrow = has_arrow,
  is_typedef = is_typedef,
  is_after_item = is_after_item,
}

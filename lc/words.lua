-- Decides whether one of lc's words starts a form, and has the form read if so.
--
-- A word starts a form only at the start of a top-level item of its scope, and only if the next
-- tokens could not just as well be C's. Anywhere else it is an ordinary name.

local macro = require("macro")
local lc = require("lc.init")
local model = require("lc.model")

local ITEM_ENDS = { [";"] = true, ["}"] = true, ["{"] = true, prepro = true }
local MACRO_CALL_ENDS = { iden = true, [")"] = true } -- one may stand for items, and need no `;`
local VARIABLE_ENDS = { [";"] = true, ["="] = true, [","] = true, ["["] = true, [")"] = true }

---@alias lc.Test fun(first: string, text: string, second: string): boolean? of the next two tokens

---@type lc.Test
local function before_block(first)
  return first == "{"
end

---@type lc.Test
local function before_declaration(first, _, second)
  return (first == "iden" or first == "keyword") and not VARIABLE_ENDS[second]
end

---@type lc.Test
local function before_named_block(first, text, second)
  if first == "iden" and second == "(" then
    return macro.macro_table[text] ~= nil
  end
  return first == "{" or first == "iden" and not VARIABLE_ENDS[second]
end

---@param type string
---@return lc.Test
local function before_name_and(type)
  return function(first, _, second)
    return first == "iden" and second == type
  end
end

---@type lc.Test
local function before_parameters(first)
  return first == "(" or first == "{"
end

---@type lc.Test
local function before_prototype(first, text, second)
  return before_declaration(first, text, second)
    or first == "[" and second == "["
    or first == "iden" and second == ";" -- a mistake, unless `bind` is a type
end

---@type lc.Test
local function before_module_name(first, text, second)
  return first == "string" or second == "{" or second == "." or text:find("^\226\128") ~= nil
end

---@type lc.Test
local function before_module(_, text, second)
  return text == "module" and not VARIABLE_ENDS[second] and second ~= "(" or text == "module\u{A0}"
end

---@class lc.Form
---@field test lc.Test
---@field module string has its reader, and perhaps `is_form`, which can still find it to be C
---@field reader string
---@field scope? "file"|"class" where alone it stands; by default in a module or a class

---@param test lc.Test
---@param reader string as in "class.read"
---@param scope? "file"|"class"
---@return lc.Form
local function form(test, reader, scope)
  local module, name = reader:match("^(.*)%.(.*)$")
  return { test = test, module = "lc." .. module, reader = name, scope = scope }
end

local FORMS = {
  module = form(before_module_name, "module.read", "file"),
  ["local"] = form(before_module, "module.read_local", "file"),
  lua_tests = form(before_block, "lua_blocks.read_tests", "file"),
  def = form(before_declaration, "def.read"),
  bind = form(before_prototype, "bind.read"),
  class = form(before_named_block, "class.read"),
  constants = form(before_block, "constants.read"),
  initial = form(before_named_block, "module.read_initial"),
  lua = form(before_block, "lua_blocks.read"),
  type = form(before_name_and("="), "aliases.read"),
  option = form(before_named_block, "options.read"),
  record = form(before_named_block, "records.read"),
  callback = form(before_name_and("("), "callbacks.read"),
  constructor = form(before_parameters, "constructors.read", "class"),
  destructor = form(before_parameters, "constructors.read_destructor", "class"),
  property = form(before_declaration, "members.read_property", "class"),
  public = form(before_declaration, "constructors.read_public", "class"),
  readonly = form(before_declaration, "members.refuse_late_field", "class"),
  ["function"] = form(before_name_and("("), "mistakes.refuse_function"),
}

---@return boolean could whether the last token output can end an item
---@return boolean surely
local function is_after_item()
  local type = macro.output_token(-1)
  local surely = type == nil or ITEM_ENDS[type] == true
  return surely or MACRO_CALL_ENDS[type] == true, surely
end

---@param get table
---@param word string
---@return boolean? could whether the tokens that come next fit the word's form
local function is_followed_as_form(get, word)
  local first, text, second = get:peek2()
  return FORMS[word] and first and FORMS[word].test(first, text, second)
end

---Runs the reader of a form. While it reads, lc's words are plain names.
---@param file lc.File
---@param read fun(file: lc.File): table
---@return table items
local function read_form(file, read)
  file.is_reading = true
  local items = read(file)
  file.is_reading = false
  if file.waiting[1] then
    items, file.waiting = { file.waiting, items }, {}
  end
  return items
end

---The macro behind each word.
---@param get table
---@param word string
---@return table? items
---@return boolean? is_plain_name
local function expand(get, word)
  local file, found = model.current_file(get), FORMS[word]
  if file.is_reading or not is_followed_as_form(get, word) or not is_after_item() then
    return nil, true
  end
  local scope = file.class or file.module
  local level = scope and scope.level or 0
  local is_allowed = found.scope == "file"
    or found.scope == "class" and file.class
    or not found.scope and file.module
  if macro.level() ~= level or not is_allowed then
    return require("lc.mistakes").check_misplaced(file, word)
  end
  local module = require(found.module)
  if module.is_form and not module.is_form(file) then
    return nil, true
  end
  return read_form(file, module[found.reader])
end

---Makes the words of a module macros until its block closes. A macro of the user's keeps its name.
local function define_in_module()
  for word, found in pairs(FORMS) do
    if found.scope ~= "file" and not lc.is_users_macro(word) then
      macro.define_scoped(word, function(get)
        return expand(get, word)
      end)
    end
  end
end

return {
  expand = expand,
  define_in_module = define_in_module,
  is_after_item = is_after_item,
  is_followed_as_form = is_followed_as_form,
  read_form = read_form,
}

-- Has a form read when its word is met at the start of a top-level item of its scope. Anywhere else
-- the word is an ordinary name, unless it is clear that a form was meant.

local macro = require("macro")
local diagnostics = require("lc.diagnostics")
local starts = require("lc.syntax.starts")
local user_macros = require("lc.syntax.user_macros")

local fail = diagnostics.fail

---@class lc.Word
---@field scope "file"|"module"|"class" the least that must be open around it
---@field file string the one in lc/syntax that reads it, which is loaded when first needed
---@field reader string

---@type table<string, lc.Word>
local WORDS = {
  module = { scope = "file", file = "module", reader = "read" },
  ["local"] = { scope = "file", file = "module", reader = "read_local" },
  use = { scope = "file", file = "use", reader = "read" },
  lua_tests = { scope = "file", file = "lua_blocks", reader = "read_tests" },
  def = { scope = "module", file = "def", reader = "read" },
  bind = { scope = "module", file = "bind", reader = "read" },
  class = { scope = "module", file = "class", reader = "read" },
  handle = { scope = "module", file = "class", reader = "read_handle" },
  import = { scope = "module", file = "import", reader = "read" },
  constants = { scope = "module", file = "constants", reader = "read" },
  initial = { scope = "module", file = "module", reader = "read_initial" },
  lua = { scope = "module", file = "lua_blocks", reader = "read" },
  type = { scope = "module", file = "type_forms", reader = "read_alias" },
  status = { scope = "module", file = "type_forms", reader = "read_status" },
  option = { scope = "module", file = "type_forms", reader = "read_option" },
  flags = { scope = "module", file = "type_forms", reader = "read_flags" },
  record = { scope = "module", file = "records", reader = "read_record" },
  variant = { scope = "module", file = "records", reader = "read_variant" },
  callback = { scope = "module", file = "type_forms", reader = "read_callback" },
  script = { scope = "module", file = "script", reader = "read" },
  open = { scope = "module", file = "class", reader = "read_open" },
  property = { scope = "module", file = "members", reader = "read_property" },
  constructor = { scope = "class", file = "class", reader = "read_constructor" },
  destructor = { scope = "class", file = "class", reader = "read_hook" },
  retain = { scope = "class", file = "class", reader = "read_hook" },
  context = { scope = "class", file = "class", reader = "read_hook" },
  before = { scope = "class", file = "class", reader = "read_before" },
  handler = { scope = "class", file = "members", reader = "read_handler" },
  public = { scope = "class", file = "class", reader = "read_access" },
  readonly = { scope = "class", file = "class", reader = "read_access" },
}

-- C code may have used these as names before they were lc's, so no guess is made about them.
local NEVER_MISPLACED =
  { context = true, before = true, retain = true, handler = true, variant = true, script = true }

local expand

---@param reader lc.Reader
---@param word string
---@return boolean
local function is_macro_of_c(reader, word)
  return reader.source:find("#%s*define%s+" .. word .. "%f[^%w_]") ~= nil
end

---@param reader lc.Reader
---@param word string
---@return boolean whether the source makes it a C macro or a C type
local function is_defined_by_c(reader, word)
  return is_macro_of_c(reader, word) or starts.is_typedef(word)
end

---@param reader lc.Reader
local function check_def_outside_module(reader)
  local modules = reader.file.modules
  local last = modules[#modules]
  if last then
    fail(
      nil,
      "this def is outside any module; a '}' above has closed module \"%s\" too early",
      last.name
    )
  elseif macro.filename:find("%.lc$") then
    fail(nil, 'this def is outside any module; put it in module "name" { ... }')
  end
end

---A word that looks like the start of a form, where that form cannot stand.
---@param reader lc.Reader
---@param word string
local function check_misplaced(reader, word)
  local is_stray_script = word == "script" and macro.level() == 0 and starts.has_arrow(reader.get)
  if is_stray_script and not is_defined_by_c(reader, word) then
    fail(nil, 'this script is outside any module; put it in module "name" { ... }')
  end
  local _, is_surely_start = starts.is_after_item()
  local first, _, second = reader.get:peek2()
  local is_no_c = first == "{"
    or first == "string"
    or second == "{"
    or word == "def" and second == "("
  local scope = reader.class or reader.module
  if
    not (is_surely_start and is_no_c)
    or NEVER_MISPLACED[word]
    or is_defined_by_c(reader, word)
  then
    return
  elseif not scope then
    return word == "def" and check_def_outside_module(reader)
  end
  local level = reader.blocks[scope].level
  if macro.level() < level then
    local message = "%s is still open in the #if's branch above; put the whole of it in each branch"
    fail(nil, message, scope.name)
  elseif macro.level() == level then
    fail(nil, "'%s' belongs in a class; move it into one", word)
  end
  local message = ("'%s' cannot stand inside a function; add the missing '}' above"):format(word)
  macro.fail(nil, message, { { macro.block(level + 1), "this '{' is still open" } })
end

---@param reader lc.Reader
---@return boolean whether the expansion stands directly in the open module or class
local function is_at_top_level(reader)
  local scope = reader.class or reader.module
  return macro.level() == (scope and reader.blocks[scope].level or 0)
end

---Runs the reader of a form. While it reads, lc's words are plain names.
---@param reader lc.Reader
---@param word lc.Word
---@param is_static? boolean
---@return table items
local function read_form(reader, word, is_static)
  reader.is_reading = true
  local items = require("lc.syntax." .. word.file)[word.reader](reader, is_static)
  reader.is_reading = false
  return items
end

---`static def` and `static bind`.
---@param reader lc.Reader
---@return table? items
---@return boolean? is_plain_keyword
local function expand_static(reader)
  local _, word, second = reader.get:peek2()
  local is_form = (word == "def" or word == "bind") and (second == "iden" or second == "keyword")
  if not (is_form and reader.class and is_at_top_level(reader)) then
    return nil, true
  end
  reader.get:next()
  return read_form(reader, WORDS[word], true)
end

---`function name(` is C only if `function` is a type.
---@param reader lc.Reader
---@return nil
---@return boolean is_plain_name
local function expand_function(reader)
  local is_form = is_at_top_level(reader) and starts.is_form(reader.get, "function")
  if is_form and not reader.is_reading and not is_defined_by_c(reader, "function") then
    fail(nil, "a function starts with 'def'; write def name(int n) -> int { ... }")
  end
  return nil, true
end

---@param name string
---@return boolean whether it is a word that starts a form, and is a plain name inside one
local function is_word(name)
  return WORDS[name] ~= nil or name == "function" or name == "assign" or name == "export"
end

---Makes the words of a module macros until its block closes. A macro of the user's keeps its name.
---@param reader lc.Reader
local function define_in_module(reader)
  local expanders = {
    ["function"] = expand_function,
    Array = function()
      return require("lc.syntax.statements").expand_array(reader)
    end,
  }
  for name, word in pairs(WORDS) do
    if word.scope ~= "file" then
      expanders[name] = function()
        return expand(reader, name)
      end
    end
  end
  for name, expander in pairs(expanders) do
    if not user_macros.has(name) then
      macro.define_scoped(name, function()
        return expander(reader)
      end)
    end
  end
  macro.file_state("lc.import").is_word = is_word
  macro.file_state("export").read_form = function()
    return require("lc.syntax.exports").begin(reader)
  end
  macro.file_state("export").is_in_form = function()
    return reader.is_reading
  end
  macro.keyword_macro("static", function()
    return expand_static(reader)
  end)
end

---The macro behind each word.
---@param reader lc.Reader
---@param name string
---@return table? items
---@return boolean? is_plain_name
function expand(reader, name)
  local word = WORDS[name]
  if not word then
    diagnostics.refuse_odd_character(macro.call())
  end
  local is_busy = reader.is_reading or reader.is_in_struct
  if is_busy or not starts.is_form(reader.get, name) or not starts.is_after_item() then
    return nil, true
  end
  if name == "use" and is_defined_by_c(reader, name) then
    return nil, true
  elseif NEVER_MISPLACED[name] and is_macro_of_c(reader, name) then
    return nil, true
  end
  local is_allowed = word.scope == "file" or reader[word.scope] ~= nil
  if not (is_allowed and is_at_top_level(reader)) then
    check_misplaced(reader, name)
    return nil, true
  end
  local had_module = reader.module
  local items = read_form(reader, word)
  if reader.module and not had_module then
    define_in_module(reader)
  end
  return items
end

return { expand = expand }

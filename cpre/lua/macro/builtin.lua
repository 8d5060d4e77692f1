-- The macros that every file has. Those that few files use load their code when first met.

local core = require("macro.core")
local definitions = require("macro.definitions")
local literals = require("macro.literals")
local usage = require("macro.usage")

local define_builtin, peek_on_line = usage.define_builtin, usage.peek_on_line
local set_of = literals.set_of

---What can follow a variable even at the start of a line, and what can only in mid-line.
local ENDS_OR_ASSIGNS = set_of("= , ; ) ] } ++ -- += -= *= /= %= &= |= ^= <<= >>= -> [")
local GOES_ON = set_of(". : { + - * / // % ^ & | ~ << >> < > <= >= == ~= != && || .. ? ( #")

---Whether the token after a word that takes a macro's name can be that name.
---@param get Getter
---@param after? integer the offset of the token that it follows
---@return boolean
local function name_follows(get, after)
  local kind, text, offset = peek_on_line(get, after)
  if kind == "iden" then
    return true
  elseif not kind or kind == "string" or ENDS_OR_ASSIGNS[kind] then
    return false
  elseif kind ~= text or GOES_ON[kind] then
    return offset > 1 and usage.starts_line()
  end
  return true
end

---@param get Getter
---@return boolean
local function definition_follows(get)
  local kind, _, offset = peek_on_line(get)
  if kind ~= "(" then
    return name_follows(get)
  end
  -- Otherwise it is a call, such as def_(a, b) or def_(1).
  local name_kind, name = get:peek(2)
  local spaced = offset > 1
  if name_kind ~= "iden" then
    return name_kind == name and name ~= ")" and (spaced or not GOES_ON[name])
  end
  local after_name = get:peek(3)
  return spaced or not (ENDS_OR_ASSIGNS[after_name] or after_name == ".")
end

---@param kind string
---@return fun(get: Getter): boolean
local function next_is(kind)
  return function(get)
    return get:peek(1) == kind
  end
end

---@param get Getter
---@return string
local function read_name(get)
  local kind, text = get:next()
  literals.expect(kind == text and kind or "iden", nil, kind, text)
  return text
end

define_builtin("def_", definition_follows, function()
  core.read_definition(true)
end)

define_builtin("define_", definition_follows, function()
  core.read_definition(false)
end)

define_builtin("set_", name_follows, function(get)
  local name = read_name(get)
  local kind, text = get:next()
  definitions.set_macro(name, { { kind or literals.fail("set_ needs a name and a value"), text } })
end)

define_builtin("undef_", name_follows, function(get)
  definitions.set_macro(read_name(get), nil)
end)

define_builtin("require_", next_is("string"), function(get, put)
  local name = get:string()
  local module = require("macro.searchers").require_macros(name)
  if not module then
    literals.fail(
      ("no macro module '%s' was found; if it is elsewhere, add -I FOLDER"):format(name)
    )
  elseif type(module) == "function" then
    return module(get, put)
  end
end)

define_builtin("include_", next_is("string"), function(get)
  local path = require("macro.paths").find_include(get:string())
  core.include(path)
  require("macro.staging").depend(path)
end)

---@param text string
local function insert_after_block(text)
  core.block_handler(-1, function(_, closer)
    if closer == "elseif" or closer == "until" then
      return nil, true
    end
    return text
  end)
end

---@param get Getter
---@return boolean
local function is_not_assigned(get)
  return get:peek(1) ~= "="
end

define_builtin("_END_", next_is("string"), function(get)
  insert_after_block(get:string())
end)

define_builtin("_END_END_", is_not_assigned, function()
  insert_after_block(" end")
end)

define_builtin("_END_CLOSE_", is_not_assigned, function()
  insert_after_block(")")
end)

define_builtin("_PUSH_", next_is("("), function(get)
  get:expecting("(")
  local name = get:string()
  get:expecting(",")
  definitions.push_macro_stack(name, get:string())
  get:expecting(")")
end)

define_builtin("_POP_", next_is("string"), function(get, put)
  local value = definitions.pop_macro_stack(get:string())
  return value and put:iden(tostring(value), true)
end)

define_builtin("_DROP_", next_is("string"), function(get)
  definitions.pop_macro_stack(get:string())
end)

define_builtin("_STR_", next_is("("), function(get)
  return require("macro.stringify").expand(get)
end)

define_builtin("debug_", function(get)
  return not peek_on_line(get) and usage.starts_line()
end, function() end)

local ifelse

---Not through `require`, which prefers a macro/ifelse.lua of the user's.
---@return table
local function conditionals()
  ifelse = ifelse or core.search_embedded("macro.ifelse")()
  return ifelse
end

for _, name in ipairs({ "if_", "elseif_", "else_", "end_", "let_", "eval_" }) do
  define_builtin(name, function(get)
    return conditionals()[name].syntax_follows(get)
  end, function(get)
    return conditionals()[name].expand(get)
  end)
end

definitions.set_macro("@", function(get)
  local kind, word = get:peek(1, true)
  -- Objective-C and assembler have their own @words, and turn up in C headers.
  local is_word = (kind == "iden" or kind == "keyword")
    and (core.language() == "lua" or core.get_definition(word .. "_"))
  if not is_word then
    return nil, true
  end
  get()
  return { { "iden", word .. "_", forced = true } }
end)

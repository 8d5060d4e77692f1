-- Recognises the likely mistakes that no form's own grammar catches, and says what to write.

local macro = require("macro")
local model = require("lc.model")
local reader = require("lc.reader")

---@param file lc.File
---@param word string
---@return boolean whether the source makes `word` a C type, or a C macro
local function is_typedef(file, word)
  file.typedefs = file.typedefs or {}
  if file.typedefs[word] == nil then
    local source, name = file.source, "%f[%w_]" .. word .. "%f[^%w_]"
    file.typedefs[word] = (
      source:find("typedef[^;]*" .. name)
      or source:find("}%s*" .. word .. "%s*;")
      or source:find("#%s*define%s+" .. name)
    ) ~= nil
  end
  return file.typedefs[word]
end

---A word that looks like the start of a form, where that form cannot stand.
---@param file lc.File
---@param word string
---@return nil
---@return boolean is_plain_name
local function check_misplaced(file, word)
  local _, is_surely_start = require("lc.words").is_after_item()
  local first, _, second = file.get:peek2()
  local scope = file.class or file.module
  local is_no_c = first == "{"
    or first == "string"
    or second == "{"
    or word == "def" and second == "("
  if not (scope and is_surely_start and is_no_c) or is_typedef(file, word) then
    return nil, true
  elseif macro.level() < scope.level then
    local message = "%s is still open in the #if's branch above; put the whole of it in each branch"
    reader.fail(nil, message, scope.name)
  elseif macro.level() == scope.level then
    reader.fail(nil, "'%s' belongs in a class; move it into one", word)
  end
  local note = { macro.block(scope.level + 1), "this '{' is still open" }
  macro.fail(
    nil,
    ("'%s' cannot stand inside a function; add the missing '}' above"):format(word),
    { note }
  )
end

---The macro for `def` outside a module, and for `module` joined to a no-break space.
---@param get table
---@param word string
---@return nil
---@return boolean is_plain_name
local function expand(get, word)
  require("lc.odd_characters").check(macro.call())
  local file = model.current_file(get)
  local _, _, second = get:peek2()
  local is_lc = macro.filename:find("%.lc$") or file.modules[1]
  local _, is_surely_start = require("lc.words").is_after_item()
  if
    is_lc
    and not file.is_reading
    and second == "("
    and is_surely_start
    and not is_typedef(file, word)
  then
    local last = file.modules[#file.modules]
    local hint = last and ("a '}' above has closed module \"%s\" too early"):format(last.name)
    reader.fail(
      nil,
      "this def is outside any module; %s",
      hint or 'put it in module "name" { ... }'
    )
  end
  return nil, true
end

---`function name(` is C only if `function` is a type.
---@param file lc.File
---@return boolean
local function is_form(file)
  return not is_typedef(file, "function")
end

local function refuse_function()
  reader.fail(nil, "a function starts with 'def'; write def name(int n) -> int { ... }")
end

---Refuses what C++ would have in a class.
---@param file lc.File
---@param token lc.Token the first of an item among the fields
local function check_class_item(file, token)
  local text, name, next = token[2], file.class.name, file.get:peek(1)
  if text == name and next == "(" and select(2, file.get:peek(2)) ~= "*" then
    reader.fail(token, "this is C++'s constructor; write public constructor(...) { ... }")
  elseif text == "~" then
    reader.fail(token, "this is C++'s destructor; write destructor { ... }")
  elseif (text == "private" or text == "protected") and not is_typedef(file, text) then
    reader.fail(token, "a field is private unless it is 'public' or 'readonly'; remove this word")
  end
end

---@param file lc.File
local function refuse_unclosed(file)
  local scope = file.class or file.module
  local what = file.class and "class " .. scope.name or ('module "%s"'):format(scope.name)
  macro.fail(scope.brace, what .. " is never closed; add the missing '}'")
end

---@param file lc.File
---@param found lc.Declared
local function refuse_unnamed(file, found)
  local spelling = found.spelling
  if spelling:find("^[%w_]+$") and not require("lc.types").find(file, spelling) then
    local hint = ("write 'double %s', 'const char *%s' or the like"):format(spelling, spelling)
    reader.fail(found.token, "parameter '%s' has no type; %s", spelling, hint)
  end
  local example = spelling:find("%(") and "a name after it"
    or "'" .. require("lc.code").declare(spelling, "name") .. "'"
  reader.fail(found.token, "this parameter has no name; write %s", example)
end

---@param tokens lc.Token[] after `def`
---@param brace lc.Token
local function refuse_def_head(tokens, brace)
  local opener = reader.find(tokens, "(")
  if opener and opener > 2 and tokens[opener - 2][1] ~= "." and tokens[opener - 2][1] ~= ":" then
    local result, name = reader.text(reader.slice(tokens, 1, opener - 2)), tokens[opener - 1][2]
    reader.fail(tokens[1], "a def's result comes last; write def %s(...) -> %s {", name, result)
  end
  local name = tokens[1] and tokens[1][2] or "name"
  reader.fail(tokens[2] or brace, "expected '(' here; write def %s(...) {", name)
end

---A def without `->` returns a count, and a wrong count takes values from beyond Lua's stack.
---@param fn lc.Function one that has C's types for parameters
local function watch_classic_body(fn)
  macro.block_handler(0, function()
    local bodies = require("lc.bodies")
    if bodies.returns_value_without_state() then
      local hint = ("write def %s(...) -> int { or another type to return a value"):format(fn.name)
      macro.warn(fn.token, "a def without '->' returns how many values it has pushed; " .. hint)
    end
  end)
end

return {
  is_typedef = is_typedef,
  check_misplaced = check_misplaced,
  expand = expand,
  is_form = is_form,
  refuse_function = refuse_function,
  check_class_item = check_class_item,
  refuse_unclosed = refuse_unclosed,
  refuse_unnamed = refuse_unnamed,
  refuse_def_head = refuse_def_head,
  watch_classic_body = watch_classic_body,
}

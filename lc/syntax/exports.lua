-- `export` before one of lc's forms.
--
-- The macro `export` gives the form a place in the header. What stands there is known only when the
-- types have been resolved, so a word stands in for it. That word has a digest of the form in it,
-- by which modules also see whether they agree on a type.

local digest = require("macro.digest")
local starts = require("lc.syntax.starts")
local types = require("lc.model.types")

local EXPORTABLE = {}
local WORDS = "class handle open record variant option flags status callback type script"
for word in WORDS:gmatch("%S+") do
  EXPORTABLE[word] = true
end

---Answers the macro `export`, which asks whether the form that follows it is lc's.
---@param reader lc.Reader
---@return lc.Export? export which that form takes when it is read
local function begin(reader)
  local kind, word = reader.get:peek(1)
  if kind ~= "iden" or not EXPORTABLE[word] or not reader.module then
    return nil
  end
  local token = reader.get:next_token()
  local is_form = starts.is_form(reader.get, word)
  reader.get:unread(token)
  reader.export = is_form and { text = "", is_late = true } or nil
  return reader.export
end

---@param words string[] receives the texts
---@param ... { text: string }|false|nil tokens and expressions
local function add_texts(words, ...)
  for index = 1, select("#", ...) do
    local item = select(index, ...)
    words[#words + 1] = item and item.text or nil
  end
end

---@param words string[]
---@param declared? lc.Declared
local function add_declared(words, declared)
  if declared then
    words[#words + 1] = (declared.spelling.is_const and "const " or "") .. types.text_of(declared)
    add_texts(words, declared.name, declared.size)
  end
end

---@param words string[]
---@param fn lc.Function
local function add_signature(words, fn)
  for _, parameter in ipairs(fn.parameters) do
    words[#words + 1] = parameter.is_context and "context" or parameter.direction
    add_declared(words, parameter.declared)
    add_declared(words, parameter.converted)
  end
  add_declared(words, fn.result and fn.result.declared)
  add_texts(words, fn.otherwise, fn.context)
end

---Methods and properties are left out: a module that uses the class has no copy of those.
---@param words string[]
---@param class lc.Class
local function add_class(words, class)
  add_texts(words, class.base_name)
  for _, item in ipairs(class.struct or {}) do
    add_texts(words, item.kind ~= "space" and item.kind ~= "comment" and item)
  end
  for _, member in ipairs(class.members) do
    add_declared(words, member.kind == "field" and member.declared or nil)
  end
  for _, name in ipairs({ "destructor", "retain", "before" }) do
    for _, hook in ipairs(class.hooks[name]) do
      words[#words + 1] = hook.code or name
    end
  end
  words[#words + 1] = class.is_open and "open" or nil
end

---@param declaration lc.Declaration
---@return string text with all that another file takes from the form
local function summary_of(declaration)
  local words, failure = { declaration.kind, declaration.name }, declaration.failure or {}
  add_declared(words, declaration.target)
  add_texts(words, failure.test, failure.message, failure.code)
  words[#words + 1] = declaration.pointer_member
  words[#words + 1] = declaration.size_member
  for _, field in ipairs(declaration.fields or {}) do
    words[#words + 1] = field.name
    add_declared(words, field.declared)
    add_texts(words, field.directive, field.key, field.default, field.fixed)
  end
  for _, choice in ipairs(declaration.choices or {}) do
    words[#words + 1] = choice.literal
    add_texts(words, choice.directive, choice.value)
  end
  if declaration.signature then
    add_signature(words, declaration.signature)
  elseif declaration.kind == "class" or declaration.kind == "handle" then
    add_class(words, declaration --[[@as lc.Class]])
  end
  return table.concat(words, "\n")
end

---@param script lc.Function
---@return string
local function summary_of_script(script)
  local words = { script.name }
  add_signature(words, script)
  return table.concat(words, "\n")
end

---Gives each export the text that stands in for it, once the whole file has been read.
---@param file lc.File
local function finish(file)
  local has_headers = false
  for index, form in ipairs(file.exports) do
    local export = assert(form.export)
    local declaration = form --[[@as lc.Declaration]]
    export.summary = declaration.kind and summary_of(declaration)
      or summary_of_script(form --[[@as lc.Function]])
    export.digest = digest(export.summary)
    export.mentions = (declaration.choices or declaration.failure) and "" or export.summary
    export.placeholder = ("LUAM_FORM_%s_%s_%d;"):format(form.name, export.digest, index)
    export.text = (has_headers and "" or "#include <lua.h>\n") .. export.placeholder
    has_headers = has_headers or not form.condition
  end
end

return { begin = begin, finish = finish }

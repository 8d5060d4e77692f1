-- The state of reading one file, and what every form does to it: take a place in the model, and
-- leave placeholders in the output.

local macro = require("macro")
local builtin = require("lc.model.builtin")
local comments = require("lc.syntax.comments")
local diagnostics = require("lc.diagnostics")
local files = require("lc.model.file")
local tokens = require("lc.syntax.tokens")

local LATER = "luam_later"

---A module or a class whose block is open.
---@class lc.OpenScope
---@field level integer of its top-level items
---@field brace lc.Token

---@class lc.Reader
---@field get table the file's Getter
---@field file lc.File
---@field source string the text being read when lc's first word was met
---@field module? lc.Module
---@field class? lc.Class
---@field blocks table<lc.Scope, lc.OpenScope>
---@field is_reading? boolean while a form is read, lc's words are plain names
---@field is_in_struct? boolean so they are among the fields of a class, but for `Array`
---@field type_names table<string, boolean> those that forms have declared so far
---@field position integer
---@field doc_floor integer the output up to here belongs to earlier forms
---@field indent integer of the form that is being read
---@field may_outdent boolean
---@field plain_parameters table<string, lc.Spelling> the texts that are just a type and a name
---@field repeats table<string, lc.Repeat>
---@field spellings table<string, table> what the declaration parser has said of each text
---@field pending? fun(): table? see `later`
---@field has_module? boolean
---@field run_imports fun(file: lc.File, module: lc.Module) the driver gives it
---@field tests? string
---@field export? lc.Export for the form that comes next

---@param get table
---@return lc.Reader
local function current(get)
  local state = macro.file_state("lc")
  if not state.reader then
    local source = get:raw() or ""
    state.reader = {
      get = get,
      file = files.new(),
      source = source,
      blocks = {},
      type_names = {},
      position = 0,
      doc_floor = 0,
      indent = 0,
      may_outdent = not source:find('R"', 1, true), -- a raw string's lines must stay as they are
      spellings = {},
      repeats = {},
      plain_parameters = {},
    }
  end
  return state.reader
end

---@return lc.Condition?
local function condition()
  local groups = macro.conditions()
  if not groups[1] then
    return nil
  end
  local found = { key = "", branches = {}, depth = #groups }
  for _, group in ipairs(groups) do
    found.key = found.key .. table.concat(group, "\n"):gsub("[ \t]", "") .. "\0"
    found.branches[group.id] = #group
  end
  return found
end

---@param reader lc.Reader
---@return string? text of the documentation comment above the form, if anything will show it
local function doc(reader)
  if not (macro.options.stubs or macro.options.docs) then
    return nil
  end
  local text, floor = comments.above_output(reader.doc_floor)
  reader.doc_floor = floor
  return text
end

---Fills in what every form has.
---@param reader lc.Reader
---@param token lc.Token its name
---@param form table
---@return any form
local function new_form(reader, token, form)
  reader.position = reader.position + 1
  form.name, form.token, form.position = form.name or token.text, token, reader.position
  form.condition, form.doc = condition(), doc(reader)
  if reader.export then
    form.export, reader.export = reader.export, nil
    table.insert(reader.file.exports, form)
  end
  return form
end

---Leaves a placeholder for a back end to fill.
---@param reader lc.Reader
---@param kind string
---@param subject table
---@return table item to output
local function new_part(reader, kind, subject)
  local parts, put = reader.file.parts, macro.Putter()
  parts[#parts + 1] = {
    kind = kind,
    subject = subject,
    placeholder = reader.get:placeholder(put),
    condition = condition(),
    indent = reader.may_outdent and reader.indent or 0,
  }
  return put
end

---Has `action` run when the expansion gets to the token that is returned.
---@param reader lc.Reader
---@param action fun(): table? gives what is output there
---@return table token
local function later(reader, action)
  if not macro.get(LATER) then
    macro.set_macro(LATER, function(get)
      local state = current(get)
      local pending = state.pending
      state.pending = nil
      return pending and pending() or {}
    end)
  end
  reader.pending = action
  return { "iden", LATER }
end

---@param reader lc.Reader
---@return table token after which the comments that have been output document nothing more
local function forget_comments(reader)
  return later(reader, function()
    doc(reader)
  end)
end

---Leaves the placeholder for the end of a module or a class, whose `}` has no place in the C. Where
---the branches of an `#if` each have that brace it cannot be taken out, so the back end must use
---it.
---@param reader lc.Reader
---@param kind string
---@param scope lc.Scope
---@return table item to output just before the brace
local function close_scope(reader, kind, scope)
  local item = new_part(reader, kind, scope)
  local part = reader.file.parts[#reader.file.parts]
  part.has_brace = (part.condition and part.condition.depth)
    ~= (scope.condition and scope.condition.depth)
  macro.block_handler(-1, function(get)
    tokens.skip_semicolon(get)
    return {
      later(reader, function()
        if not part.has_brace then
          get:copy_from(part.placeholder, true)
        end
      end),
    }
  end)
  return item
end

---@param reader lc.Reader
local function refuse_unclosed(reader)
  local scope = assert(reader.class or reader.module)
  local what = reader.class and reader.class.kind .. " %s" or 'module "%s"'
  diagnostics.fail(
    reader.blocks[scope].brace,
    what .. " is never closed; add the missing '}'",
    scope.name
  )
end

---@param text string C source
---@param found table<string, boolean> receives the macros that are named like the hooks of a type
local function find_c_macros(text, found)
  if
    not (text:find("_init", 1, true) or text:find("_push(", 1, true) or text:find("_set(", 1, true))
  then
    return
  end
  for kind, token in require("macro.clexer").scan_c(text) do
    local name = kind == "prepro" and token:match("^#%s*define%s+([%w_]+)%(")
    if name then
      found[name] = true
    end
  end
end

---A plain search is many times faster than a pattern, which matters in a whole file.
---@param text string
---@param pattern string for what follows the `#`
---@return string[] captures
local function directives_in(text, pattern)
  local found, hash = {}, text:find("#", 1, true)
  while hash do
    found[#found + 1] = text:match("^#%s*" .. pattern, hash)
    hash = text:find("#", hash + 1, true)
  end
  return found
end

---@param source string
---@return string[] texts the source, and the headers beside it that it includes
local function with_headers(source)
  local texts, folder = { source }, macro.filename:match("^.*/") or ""
  for _, name in ipairs(directives_in(source, 'include%s*"([^"\n]+)"')) do
    local header <close> = io.open(folder .. name, "rb")
    texts[#texts + 1] = header and header:read(1 << 24)
  end
  return texts
end

---@param text string
---@param mentions table<string, boolean>
local function find_mentions(text, mentions)
  for _, prefix in ipairs({ "lc_", "luam_" }) do
    local start = text:find(prefix, 1, true)
    while start do
      mentions[text:match("^[%w_]+", start)] = true
      start = text:find(prefix, start + 1, true)
    end
  end
end

---Notes the typedefs of lc's that the user's C names, outside comments and strings.
---@param text string
---@param mentions table<string, boolean>
local function find_typedefs(text, mentions)
  local wanted = {}
  for _, name in ipairs({ "Bytes", "Integer", table.unpack(builtin.classic_typedefs) }) do
    wanted[name] = not mentions[name] and text:find(name, 1, true) and true or nil
  end
  if not next(wanted) then
    return
  end
  for kind, token in require("macro.clexer").scan_c(text) do
    for word in ((kind == "iden" or kind == "prepro") and token or ""):gmatch("[%w_]+") do
      mentions[word] = mentions[word] or wanted[word]
    end
  end
end

---Ends the reading of a file that has a module.
---@param reader lc.Reader
---@return lc.File
local function finish(reader)
  if reader.module then
    refuse_unclosed(reader)
  end
  local file = reader.file
  local output = tostring(reader.get:copy_from(file.parts[1].placeholder))
  find_mentions(output, file.mentions)
  find_typedefs(output, file.mentions)
  for index, text in ipairs(with_headers(reader.source)) do
    pcall(find_c_macros, text, file.c_macros) -- a header need not be C that luam can read
    local joined = text:find("\\", 1, true) and text:gsub("\\\r?\n", "") or text
    for _, definition in ipairs(directives_in(joined, "define[^\n]*")) do
      find_mentions(definition, file.mentions)
      if index == 1 then
        pcall(find_typedefs, definition, file.mentions)
      end
    end
  end
  return file
end

return {
  current = current,
  condition = condition,
  new_form = new_form,
  new_part = new_part,
  later = later,
  forget_comments = forget_comments,
  close_scope = close_scope,
  refuse_unclosed = refuse_unclosed,
  finish = finish,
}

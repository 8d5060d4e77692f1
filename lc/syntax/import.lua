-- The `import` form.
--
-- What the module says by hand wins, also below the import. So the form itself leaves only an
-- `#include`. When the module ends, lc/import writes the forms for its headers, and those are read
-- like the user's own.

local macro = require("macro")
local diagnostics = require("lc.diagnostics")
local directives = require("macro.c.directives")
local import_clauses = require("lc.syntax.import_clauses")
local imports = require("lc.model.imports")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")

local LINES_IN_A_PIECE = 100

-- These say nothing of what a header declares.
local IGNORED_DIRECTIVES = { line = true, error = true, warning = true }

---@class lc.ImportState
---@field output_index integer the directives up to here belong to earlier imports
---@field placeholders table<lc.Import, table>

---@return lc.ImportState
local function import_state()
  local state = macro.file_state("lc.import")
  state.output_index, state.placeholders = state.output_index or 0, state.placeholders or {}
  return state
end

---@param first integer
---@param limit? integer by default the end of the output
---@return string[] texts of the directives that have been output there
---@return integer last the index of the last of them
local function directives_between(first, limit)
  local texts, last = {}, first - 1
  local index = macro.find_output("#", first)
  while index and index <= (limit or index) do
    local kind, text = macro.output_token(index)
    if kind == "prepro" and not IGNORED_DIRECTIVES[text:match("^#%s*(%a*)")] then
      texts[#texts + 1] = text
    end
    index, last = macro.find_output("#", index + 1), index
  end
  return texts, last
end

---Gives an import the directives that no earlier one has taken.
---@param import lc.Import
---@param state lc.ImportState
local function take_directives(import, state)
  local first = state.output_index + 1
  if not import.module.imports[1] then
    import.directives_outside = #directives_between(first, macro.block().opener)
  end
  import.directives, state.output_index = directives_between(first)
end

---Whether the header means the same at the start of the module, where all its forms can use it.
---@param reader lc.Reader
---@return boolean
local function can_hoist(reader)
  local module, condition = assert(reader.module), reading.condition()
  for _, text in ipairs((directives_between(macro.block().opener))) do
    if not directives.role(text) then
      return false
    end
  end
  local earlier = module.imports[#module.imports]
  local is_unconditional = (condition and condition.key) == (module.condition or {}).key
  return is_unconditional and (not earlier or earlier.is_hoisted)
end

---@param reader lc.Reader
---@param import lc.Import
local function write_include(reader, import)
  local text = import.path and "#include " .. import.header or imports.UNSEEN
  if not import.is_hoisted then
    reader.get:patch(import_state().placeholders[import], { macro.generated(text .. "\n") })
  end
end

---Cuts the forms into pieces at blank lines. The engine holds a piece as tokens while it is read.
---@param pieces table[] receives them
---@param import lc.Import
local function add_pieces(pieces, import)
  local lines, first = assert(import.forms), 1
  for last, line in ipairs(lines) do
    if last == #lines or (line == "" and last - first >= LINES_IN_A_PIECE) then
      local text = "\n" .. table.concat(lines, "\n", first, last) .. "\n"
      pieces[#pieces + 1], first = macro.text(text, import.token --[[@as Token]]), last + 1
    end
  end
end

---Gives the forms of a module's imports, to be read just before its `}`. Their constants then go
---before its other steps, since a `lua` block may use them.
---@param reader lc.Reader
---@param module lc.Module
---@param close fun(): table what ends the module after that
---@return table items
local function expand(reader, module, close)
  reader.run_imports(reader.file, module)
  local pieces, count, own_steps = {}, 0, module.steps
  for _, import in ipairs(module.imports) do
    write_include(reader, import)
    add_pieces(pieces, import)
  end
  module.steps, reader.indent = {}, 0
  local function next_piece()
    count = count + 1
    if not pieces[count] then
      table.move(own_steps, 1, #own_steps, #module.steps + 1, module.steps)
      return close()
    end
    macro.before_close(next_piece)
    return { pieces[count] }
  end
  return next_piece()
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  local module, word, state = assert(reader.module), tokens.named(macro.call()), import_state()
  if reader.class then
    diagnostics.fail(
      word,
      "an import stands outside any class; move it above %s",
      reader.class.name
    )
  end
  local import = { token = word, module = module, is_hoisted = can_hoist(reader) }
  import.file, import.line = macro.locate(word)
  take_directives(import, state)
  local source, start = reader.get:raw()
  import_clauses.read(reader.get, import)
  local _, after = reader.get:raw()
  if source and after and not macro.call().pinned then
    import.span = { source = source, first = start - #word.text, last = after - 1 }
  end
  table.insert(module.imports, import)
  local put = macro.Putter()
  state.placeholders[import] = not import.is_hoisted and reader.get:placeholder(put) or nil
  return { put, reading.forget_comments(reader) }
end

return { read = read, expand = expand }

-- The `import` form.
--
-- What the module says by hand wins, also below the import. So the form itself leaves only an
-- `#include`. When the module ends, lc/import writes the forms for its headers, and those are read
-- like the user's own.

local macro = require("macro")
local diagnostics = require("lc.diagnostics")
local directives = require("macro.c.directives")
local import_clauses = require("lc.syntax.import_clauses")
local import_directives = require("lc.syntax.import_directives")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")

local LINES_IN_A_PIECE = 100

---Whether the header means the same at the start of the module, where all its forms can use it.
---@param reader lc.Reader
---@return boolean
local function can_hoist(reader)
  local module, condition = assert(reader.module), reading.condition()
  for _, text in ipairs((import_directives.between(macro.block().opener))) do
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
---@param first integer the index of the first class that its forms have added to the module
local function note_classes(reader, import, first)
  local named = {}
  for name in reader.source:gmatch("([%w_]+)_arg%f[^%w_]") do
    named[name] = true
  end
  for index = first, #import.module.classes do
    local class = import.module.classes[index]
    import.used_by_c[#import.used_by_c + 1] = named[class.name] and class or nil
  end
end

---Has `action` run when the pieces have been read, just before the module's `}`.
---@param pieces table[]
---@param action fun(): table gives what follows them
---@param index? integer of the next piece
---@return table items
local function feed(pieces, action, index)
  index = index or 1
  if not pieces[index] then
    return action()
  end
  macro.before_close(function()
    return feed(pieces, action, index + 1)
  end)
  return { pieces[index] }
end

---Cuts the forms at blank lines, since the engine holds a whole piece as tokens while it is read.
---@param import lc.Import
---@return table[] pieces
local function pieces_of(import)
  local pieces, lines, first = {}, assert(import.forms), 1
  for last, line in ipairs(lines) do
    if last == #lines or (line == "" and last - first >= LINES_IN_A_PIECE) then
      local text = "\n" .. table.concat(lines, "\n", first, last) .. "\n"
      pieces[#pieces + 1], first = macro.text(text, import.token --[[@as Token]]), last + 1
    end
  end
  return pieces
end

---Gives the forms of a module's imports, to be read just before its `}`. Their constants then go
---before its other steps, since a `lua` block may use them.
---@param reader lc.Reader
---@param module lc.Module
---@param close fun(): table what ends the module after that
---@return table items
local function expand(reader, module, close)
  if macro.options.apart == "types" then
    return close()
  elseif reader.file.uses[1] then -- their types win too
    require("lc.syntax.use").read_all(reader.file, "types")
  end
  for _, import in ipairs(module.imports) do
    import_directives.replace_own_header(import)
  end
  reader.run_imports(reader.file, module)
  local own_steps = module.steps
  module.steps, reader.indent = {}, 0
  ---@param number integer
  ---@return table items
  local function expand_from(number)
    local import, first_class = module.imports[number], #module.classes + 1
    if not import then
      table.move(own_steps, 1, #own_steps, #module.steps + 1, module.steps)
      return close()
    end
    return feed(pieces_of(import), function()
      note_classes(reader, import, first_class)
      return expand_from(number + 1)
    end)
  end
  return expand_from(1)
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  local module, word = assert(reader.module), tokens.named(macro.call())
  if reader.class then
    diagnostics.fail(
      word,
      "an import stands outside any class; move it above %s",
      reader.class.name
    )
  end
  local import = { token = word, module = module, is_hoisted = can_hoist(reader), used_by_c = {} }
  import.file, import.line = macro.locate(word)
  import_directives.take(import)
  local source, start = reader.get:raw()
  import_clauses.read(reader.get, import)
  local _, after = reader.get:raw()
  if source and after and not macro.call().pinned then
    import.span = { source = source, first = start - #word.text, last = after - 1 }
  end
  table.insert(module.imports, import)
  local include = not import.is_hoisted and reading.new_part(reader, "import", import)
  return { include or {}, reading.forget_comments(reader) }
end

return { read = read, expand = expand }

-- Opens the body of a form. A body is never parsed: it flows through the expander like any C, so
-- the user's macros work in it. A back end writes its head, and what follows its braces.

local macro = require("macro")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")
local types = require("lc.model.types")

---@class lc.BodyPlan
---@field head string the kind of the part before its `{`
---@field start? string that of the part just after it
---@field tail? string that of the part after its `}`
---@field result fun(): string a C type for its result, for macros such as `defer` that ask
---@field at_end? fun(first: integer): table? runs after the `}`; `first` is the index of the `{`

---Notes where the body that has just been opened passes `L` to a function, unless it has named
---something of its own so before. This is only for a better message than the compiler's.
---@param fn lc.Function a leaf
local function watch_for_state(fn)
  local is_first = true
  macro.define_scoped("L", function()
    local _, before = macro.output_token(-1)
    if is_first and before == "(" then
      fn.state_use = macro.call()
    end
    is_first = is_first and (before == "." or before == "->")
    return nil, true
  end)
end

---@param reader lc.Reader
---@param form lc.Form|lc.Function
---@param brace lc.Token
---@param plan lc.BodyPlan
---@return table items
local function open(reader, form, brace, plan)
  local first, indent = 0, reader.indent
  local function start()
    local block = macro.block()
    first = block.opener
    function block.head()
      return ("static %s %s(void)"):format(plan.result(), form.name)
    end
    if form.leaf then
      watch_for_state(form --[[@as lc.Function]])
    end
    return plan.start and reading.new_part(reader, plan.start, form) or {}
  end
  macro.block_handler(0, function(get)
    reader.indent = indent
    tokens.skip_semicolon(get)
    local tail = plan.tail and reading.new_part(reader, plan.tail, form) or {}
    return { tail, plan.at_end and plan.at_end(first) }
  end)
  return { reading.new_part(reader, plan.head, form), brace, reading.later(reader, start) }
end

---@return string
local function no_result()
  return "void"
end

---@param fn lc.Function
---@return fun(): string
local function result_of(fn)
  return function()
    if not fn.result then
      return "int"
    elseif fn.result.declared.spelling.text == "void" then
      return "void"
    end
    fn.result_alias = "luam_result_" .. types.word_for(types.text_of(fn.result.declared))
    return fn.result_alias
  end
end

return { open = open, no_result = no_result, result_of = result_of }

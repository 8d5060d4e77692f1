-- Lua with curly braces. Load it with `luam -l curly`, so that `&&` and the like are tokens by the
-- time the script is read.
-- Shows: keyword handlers, new operators, wrapping another macro, and a macro stack.
--
-- Every `{` pushes what it opened on the stack of the macro `{`. The matching `}` pops that, and so
-- knows whether it closes a table or stands for `end`.
local macro = require("macro")
require("macro.forall")

local plain_forall = macro.get_macro_value("forall")

---Consumes the `{` of a block.
---@param get table
---@param block {kind: string, class: string?}
local function open_block(get, block)
  get:expecting("{")
  macro.push_macro_stack("{", block)
end

---@param get table
---@return table tokens what stands between the next pair of round brackets
local function bracketed(get)
  get:expecting("(")
  return (get:upto(")"))
end

---Makes the handler for a keyword that takes `(HEAD) {`. Plain Lua is left as it is.
---@param kind string
---@param opener string the keyword that Lua wants in place of the brace
---@return fun(get: table, put: table): table?
local function statement(kind, opener)
  ---@param get table
  ---@param put table
  ---@return table? put
  return function(get, put)
    if get:peek(1) ~= "(" then
      return nil
    end
    local head = bracketed(get)
    if get:peek(1) ~= "{" then
      return put("("):tokens(head)(")")
    end
    open_block(get, { kind = kind })
    return put:space():tokens(head):space():keyword(opener)
  end
end

---@param get table
---@param put table
---@return table put
local function forall(get, put)
  if get:peek(1) ~= "(" then
    return plain_forall(get, put)
  end
  local clause = bracketed(get):space():keyword("do")
  open_block(get, { kind = "loop" })
  return plain_forall(get.from_tl(clause), put)
end

---@param get table
---@return string code
local function def(get)
  local enclosing = macro.value_of_macro_stack("{")
  local owner = enclosing and enclosing.class and enclosing.class .. "." or ""
  local name = get:upto("(")
  local parameters = get:upto(")")
  open_block(get, { kind = "function" })
  return ("function %s%s(%s) "):format(owner, name, parameters)
end

---@param get table
---@return string code
local function class(get)
  local name, base = get:iden(), ""
  if get:peek(1) == ":" then
    get:next()
    base = get:iden()
  end
  open_block(get, { kind = "class", class = name })
  return ('%s = require("macro.lib.class")(%s) do '):format(name, base)
end

---A `{` that no statement has consumed starts a table, or a comprehension.
---@param get table
---@return string? code
---@return boolean? pass_through
local function left_brace(get)
  if get:peek(1) == "|" then
    get:next()
    return "L{"
  end
  macro.push_macro_stack("{", { kind = "table" })
  return nil, true
end

---@param get table
---@param put table
---@return table put
local function else_branch(get, put)
  if select(2, get:peek(1)) ~= "if" then
    open_block(get, { kind = "else" })
    return put:keyword("else")
  end
  get:next()
  put:keyword("elseif"):tokens(bracketed(get)):space():keyword("then")
  open_block(get, { kind = "if" })
  return put
end

---@param get table
---@param put table
---@return table? put
---@return boolean? pass_through
local function right_brace(get, put)
  local block = macro.assert(macro.pop_macro_stack("{"), "this '}' closes nothing")
  if block.kind == "table" then
    return nil, true
  elseif block.kind == "if" and select(2, get:peek(1)) == "else" then
    get:next()
    return else_branch(get, put:space())
  end
  return put:space():keyword("end")
end

macro.define_tokens({ "&&", "||", "!=" })
macro.define("&&", " and ")
macro.define("||", " or ")
macro.define("!=", "~=")
macro.define("!", " not ")
macro.define("{", left_brace)
macro.define("}", right_brace)
macro.define("forall", forall)
macro.define("def", def)
macro.define("class", class)
macro.keyword_handler("if", statement("if", "then"))
macro.keyword_handler("while", statement("loop", "do"))
macro.keyword_handler("for", statement("loop", "do"))

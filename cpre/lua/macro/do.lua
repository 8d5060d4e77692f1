-- `do_(i, 1, 3, STATEMENTS)` unrolls a loop, in Lua or in C, and `tuple(3) A` names three variables
-- at once.
--
-- The statements are given back once for each round, with the macro _DO_STEP_ before, between and
-- after them to move the counter. So they are expanded in place, like any other text.
local macro = require("macro")

local MAX_TOKENS = 2000000 -- in one unrolled loop
local MAX_PARTS = 10000 -- of one tuple
local STEP = { "iden", "_DO_STEP_" }
local LINE_END = { "space", "\n" } -- stops a macro that reads a line from taking the next round

---@param tokens table a numeral with an optional sign, or a macro for one
---@param what string
---@return integer
local function whole_number(tokens, what)
  local text = tostring(macro.expand(tokens):strip_spaces()):gsub("^%((.*)%)$", "%1")
  local digits = text:gsub("[uUlL]+$", "")
  local is_octal = macro.language() == "c" and digits:find("^%-?0%d+$")
  local number = is_octal and tonumber(digits, 8) or math.tointeger(tonumber(digits) or 0.5)
  if not number then
    macro.fail(tokens:strip_spaces()[1], ("%s must be a whole number, not '%s'"):format(what, text))
  end
  return number
end

---@param get table
---@param what string
---@return integer
local function read_bound(get, what)
  local tokens, stop = get:upto(",")
  if stop[1] ~= "," then
    macro.fail(nil, "do_ takes four arguments, as in do_(i, 1, 3, STATEMENTS)")
  end
  return whole_number(tokens, what)
end

---Starts the next round of the innermost loop, or ends that loop.
local function step()
  local loop = macro.value_of_macro_stack("_DO_STEP_")
  if loop.next > loop.last then
    macro.set_macro(loop.name, loop.hidden)
    macro.pop_macro_stack("do_")
    macro.pop_macro_stack("_DO_STEP_")
    return
  end
  -- Without the brackets, `x-i` would start a comment.
  local numeral = (loop.next < 0 and "(%d)" or "%d"):format(loop.next)
  macro.set_macro(loop.name, { { "number", numeral } })
  loop.next = loop.next + 1
end

---@param get table
---@param put table
---@return table put
local function unroll(get, put)
  get:expecting("(")
  local name = get:iden()
  get:expecting(",")
  local first = read_bound(get, "the start of do_")
  local last = read_bound(get, "the end of do_")
  local statements = get:upto(")")
  if (last + 1.0 - first) * (#statements + 2) > MAX_TOKENS then
    macro.fail(nil, ("do_ would make more than %d tokens; use a real loop"):format(MAX_TOKENS))
  end

  local hidden = macro.set_macro(name, nil)
  macro.push_macro_stack("do_", name)
  macro.push_macro_stack("_DO_STEP_", { name = name, next = first, last = last, hidden = hidden })
  for _ = first, last do
    put:tokens({ STEP }):tokens(statements):tokens({ LINE_END })
  end
  return put:tokens({ STEP })
end

---@param name string
---@param size integer
---@return fun(get: table, put: table): table
local function tuple_macro(name, size)
  ---@param _ table
  ---@param put table
  ---@return table put
  return function(_, put)
    local counter = macro.value_of_macro_stack("do_")
    if counter then
      return put:iden(name .. "_" .. macro.get_macro_value(counter), true)
    end
    local parts = {}
    for i = 1, size do
      parts[i] = name .. "_" .. i
    end
    return put:idens(parts)
  end
end

---@param get table
---@return table? line_end
---@return boolean? pass_through
local function tuple(get)
  local before = macro.output_token(-1)
  if get:peek(1) ~= "(" or before == "." or before == "->" or before == ":" then
    return nil, true
  end
  get:next()
  local size = whole_number(get:upto(")"), "the size of a tuple")
  if size < 1 or size > MAX_PARTS then
    macro.fail(nil, ("a tuple has from 1 to %d parts, not %d"):format(MAX_PARTS, size))
  end
  local line, line_end = get:line()
  local names = line:strip_spaces()
  for i = 1, #names + 1, 2 do
    local name, comma = names[i], names[i + 1]
    if not name or name[1] ~= "iden" or (comma and comma[1] ~= ",") then
      macro.fail(name, "tuple needs names up to the line end, as in 'tuple(3) A, B'")
    end
    macro.set_macro(name[2], tuple_macro(name[2], size))
  end
  return { line_end }
end

macro.define("do_", unroll)
macro.define("_DO_STEP_", step)
macro.define("tuple", tuple)

-- `return`, `break`, `continue`, `goto` and `case` in the scope of a defer.
--
-- Each handler is a keyword macro that also takes the frame, and returns nothing if the keyword
-- leaves no defer's scope. A goto's label may be yet to come, so it gets a placeholder, which
-- `finish` fills at the end of the frame.

local exits = require("macro.c.defer.exits")
local frames = require("macro.c.defer.frame")
local literals = require("macro.literals")
local macro = require("macro")
local output = require("macro.c.output")
local reader = require("macro.c.reader")

local TARGETS = {
  ["break"] = { loop = true, switch = true },
  continue = { loop = true },
  case = { switch = true },
}
local CONSTANT_WORDS = { NULL = true, nullptr = true, ["true"] = true, ["false"] = true }
local CONSTANT_TYPES = literals.set_of("number char string - ( ) ;")
local BLANKS = { space = true, comment = true }

---@param word string
local function refuse_leaving(word)
  macro.fail(
    nil,
    ("'%s' cannot leave a deferred statement; use 'if' to skip the rest"):format(word)
  )
end

---@param token table
---@return boolean
local function is_semicolon(token)
  return token[1] == ";"
end

---Reads the rest of a jump statement, and notes if it is the last statement of its block.
---@param frame DeferFrame
---@param get table
---@return CReading
local function read_rest(frame, get)
  local reading = reader.read(get, { ends = is_semicolon })
  if not reading or #reading.ends == 0 then
    macro.fail(
      nil,
      ("this '%s' has no ';'; it needs one even in a macro's arguments"):format(macro.call()[2])
    )
  end
  local is_unconditional = output.STATEMENT_ENDS[output.before(output.here())]
    and not frame:is_conditional()
  frame.last_block = is_unconditional and get:peek(1) == "}" and macro.block() or nil
  return reading
end

---@param reading CReading
---@return boolean
local function is_constant(reading)
  for _, token in ipairs(reading.tokens) do
    if not (BLANKS[token[1]] or CONSTANT_TYPES[token[1]] or CONSTANT_WORDS[token[2]]) then
      return false
    end
  end
  return true
end

---An exit whose jump needs nothing computed first.
---@param steps DeferStep[]
---@param reading CReading what follows the keyword
---@return table
local function plain_exit(steps, reading)
  local jump = table.move(reading.tokens, 1, #reading.tokens, 2, { exits.keyword(macro.call()[2]) })
  return { "{ ", exits.write(steps, jump), " }" }
end

---@param frame DeferFrame
---@param defer Defer
local function refuse_hidden_name(frame, defer)
  local names = {}
  for name in pairs(defer.names) do
    local hiding = frame.scopes:hiding({ [name] = true }, defer.first, frame.next)
    if name:find("^%S+$") and hiding and hiding ~= "doubted" then
      names[#names + 1] = "'" .. name .. "'"
    end
  end
  table.sort(names)
  local problem = "%s that a defer uses may be hidden here by a later declaration or macro, and the"
    .. " function's result type is unclear; rename it, or return after this block"
  macro.fail(
    nil,
    problem:format(names[1] and "the name " .. names[1] or "a name"),
    { { defer.token, "the defer is here" } }
  )
end

---The text that goes before a returned value to keep it, and the `return` that gives it up.
---@param frame DeferFrame
---@param steps DeferStep[]
---@return string keep
---@return string rest what follows that `return`
local function keep_result(frame, steps)
  local name, detour = exits.fresh_name("result"), exits.last_detour(steps)
  local variable = frame:declare_result(name, detour and detour.defer.first or frame.next)
  if frame.result.is_void and not frame.uneven then
    return "", ";"
  elseif variable and detour then
    return exits.declare_at_site(steps, name, variable) .. name .. " = ", " " .. name .. ";"
  elseif detour then
    refuse_hidden_name(frame, detour.defer)
  end
  -- Where the function's head cannot be read, gcc and clang can still infer a type.
  return (variable or "__extension__ __auto_type " .. name) .. " = ", " " .. name .. ";"
end

---@param frame DeferFrame
---@param get table
---@return table?
local function on_return(frame, get)
  if frame.is_deferred then
    refuse_leaving("return")
  end
  local defers = frame:pending(0)
  if #defers == 0 then
    return nil
  end
  local reading = read_rest(frame, get)
  if is_constant(reading) then
    return plain_exit(exits.plan(frame, defers), reading)
  end
  -- Across a detour, the value is assigned to a variable that was declared before.
  local can_keep = frame.result.is_assignable
    and frame:declare_result("result", defers[1].first) ~= nil
  local steps = exits.plan(frame, defers, not can_keep)
  local keep, rest = keep_result(frame, steps)
  local tokens = reading.tokens
  for _, index in ipairs(reading.ends) do
    tokens[index] =
      macro.Putter({ "); ", exits.write(steps, { exits.keyword("return"), rest }), " }" })
  end
  return {
    "{ " .. keep .. "(",
    table.move(tokens, tokens[1][1] == "space" and 2 or 1, #tokens, 1, {}),
  }
end

---`break` and `continue`.
---@param frame DeferFrame
---@param get table
---@return table?
local function on_loop_jump(frame, get)
  local word = macro.call()[2]
  local level = frame:level_around(TARGETS[word])
  if not level and frame.is_deferred then
    refuse_leaving(word)
  elseif not level then
    macro.fail(
      nil,
      ("defer cannot see the loop that this '%s' belongs to; is it in a macro?"):format(word)
    )
  elseif get:peek(1) == "iden" then
    macro.fail(nil, ("defer cannot follow a '%s' with a label; use 'goto'"):format(word))
  end
  local steps = exits.plan(frame, frame:pending(level))
  return #steps > 0 and plain_exit(steps, read_rest(frame, get)) or nil
end

---@param jump? table the token that jumps, if its place is known
---@param defer Defer
---@param what string
local function refuse_entering(jump, defer, what)
  local advice = "put the defer in a block that ends before the label"
  local notes = jump and { { defer.token, "the defer is here" } }
  macro.fail(
    jump or defer.token,
    ("%s jumps past a defer into its scope; %s"):format(what, advice),
    notes
  )
end

---`case` and `default`.
---@param frame DeferFrame
local function on_case(frame)
  if output.before(output.here()) == "," then -- `default:` in a _Generic
    return
  end
  local level = frame:level_around(TARGETS.case)
  if not level and frame.is_deferred then
    macro.fail(nil, "a switch cannot jump into a deferred statement")
  end
  local defer = level and frame:pending(level)[1]
  -- The defer may be in an earlier branch of the same #if, where the label cannot follow it.
  if defer and not (defer.flag and defer.branch < frame.branches and frame.groups.depth > 0) then
    refuse_entering(macro.call(), defer, "the switch")
  end
end

---A goto is met twice: first it is put in braces, then the placeholder is put before it.
---@param frame DeferFrame
---@param get table
---@param put table
---@return table?
local function on_goto(frame, get, put)
  if frame.is_goto_braced then
    frame.is_goto_braced = false
    table.insert(frame.exits, {
      token = macro.call(),
      defers = frame:in_scope(),
      index = output.here(),
      hole = get:placeholder(put),
    })
    return put:tokens({ exits.keyword("goto") })
  elseif get:peek(1) == "*" then
    macro.fail(nil, "defer cannot tell which blocks a computed goto leaves")
  elseif get:peek(1) ~= "iden" then
    macro.fail(nil, "defer cannot tell which blocks an 'asm goto' leaves")
  end
  frame:catch_up()
  frame.is_goto_braced = true
  return { "{ ", macro.call(), read_rest(frame, get).tokens, " }" }
end

---@param defer Defer
---@param index integer
---@return boolean
local function covers(defer, index)
  return defer.first <= index and index < (defer.last or math.huge)
end

---Fills in what runs before a goto.
---@param frame DeferFrame
---@param replay DeferFrame another of the same block, which has not read as far as the goto
---@param exit table
---@param label string
---@return string
local function goto_text(frame, replay, exit, label)
  local target = frame.labels[label]
  if not target and frame.is_deferred then
    macro.fail(exit.token, "'goto' cannot leave a deferred statement; use 'if' to skip the rest")
  end
  local left, list = {}, exit.defers
  while list and not (target and covers(list.defer, target)) do
    left[#left + 1], list = list.defer, list.rest
  end
  if #left == 0 then
    return ""
  end
  replay:catch_up(exit.index)
  local steps = exits.plan(replay, left)
  local detours = exits.last_detour(steps) ~= nil
  return exits.flatten(exits.write(steps, { detours and "goto " .. label .. ";" or "" }))
end

---The innermost defer whose scope holds each label.
---@param frame DeferFrame
---@return table<string, Defer>
local function defers_by_label(frame)
  local names, found, open, rank = {}, {}, {}, 1
  for name in pairs(frame.labels) do
    names[#names + 1] = name
  end
  table.sort(names, function(a, b)
    return frame.labels[a] < frame.labels[b]
  end)
  for _, name in ipairs(names) do
    local index = frame.labels[name]
    while frame.defers[rank] and frame.defers[rank].first <= index do
      open[#open + 1], rank = frame.defers[rank], rank + 1
    end
    while #open > 0 and not covers(open[#open], index) do
      open[#open] = nil
    end
    found[name] = open[#open]
  end
  return found
end

---Checks every goto of the frame against its label, and fills the placeholders.
---@param frame DeferFrame
---@param get table
local function finish(frame, get)
  frame:catch_up()
  -- Only now is it known which defers each goto leaves, so the names in scope there are read again.
  local replay = frame.exits[1] and frames.new(frame.block, frame.is_deferred, frame.result)
  local entered, rank = defers_by_label(frame), 1
  for _, jump in ipairs(frame.gotos) do
    local exit, defer = frame.exits[rank], entered[jump.label]
    exit = exit and exit.index <= jump.index and exit or nil
    if defer and not covers(defer, jump.index) and not jump.label:find("^luam_") then
      refuse_entering(exit and exit.token, defer, "'goto " .. jump.label .. "'")
    end
    defer = not frame.labels[jump.label] and frame.deferred_labels[jump.label]
    if defer then
      macro.fail(exit and exit.token or defer.token, "a goto cannot jump into a deferred statement")
    elseif exit then
      get:patch(exit.hole, goto_text(frame, replay, exit, jump.label))
      rank = rank + 1
    end
  end
  frame.gotos, frame.exits = {}, {}
  for _, defer in ipairs(frame.defers) do
    get:patch(defer.site, table.concat(defer.site_text))
  end
end

return {
  macros = {
    ["return"] = on_return,
    ["break"] = on_loop_jump,
    continue = on_loop_jump,
    ["goto"] = on_goto,
    case = on_case,
    default = on_case,
  },
  finish = finish,
}

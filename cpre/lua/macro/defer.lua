-- `defer statement` for C: the statement runs when its block is left, the last one first.
--
-- The statement is expanded once, where it stands, and a copy goes before the block's `}`. For the
-- rest of the block the jump keywords are macros (defer/jumps.lua) that put further copies before
-- each jump out of it (defer/exits.lua).

local blocks = require("macro.c.blocks")
local exits = require("macro.c.defer.exits")
local frames = require("macro.c.defer.frame")
local jumps = require("macro.c.defer.jumps")
local macro = require("macro")
local output = require("macro.c.output")
local statements = require("macro.c.defer.statement")
local typedefs = require("macro.c.typedefs")

-- Our keys in a block's table, and for the file's state.
local FRAME, WATCHED = "macro.defer.frame", "macro.defer.watched"
local DEFERRED_LEVELS, WAITING = "macro.defer.levels", "macro.defer.waiting"

local STARTS_A_STATEMENT =
  { iden = true, keyword = true, prepro = true, ["{"] = true, ["("] = true, ["*"] = true }
local GOVERNORS = { loop = true, switch = true, ["if"] = true, ["else"] = true }

---The frame of the innermost function or deferred statement; nil outside any.
---@return DeferFrame?
local function current_frame()
  local description = blocks.describe()
  local block = description and description.function_block
  local deferred = macro.file_state(DEFERRED_LEVELS)
  local level = deferred[#deferred]
  if level and level > block.level then
    block = macro.block(level)
  end
  if block and not block[FRAME] then
    block[FRAME] = frames.new(block, block.level == level)
  end
  return block and block[FRAME]
end

---The frames that wait for their ends, as a set. One that is left at the file's end is an error.
---@return table<DeferFrame, boolean>
local function waiting_frames()
  local state = macro.file_state(WAITING)
  if not state.frames then
    state.frames = {}
    macro.at_end(function()
      local frame = next(state.frames)
      if frame then
        macro.fail(frame.block, "this '{' is never closed")
      end
    end)
  end
  return state.frames
end

---Makes sure that the frame's placeholders are filled when it ends.
---@param frame DeferFrame
local function await_end(frame)
  local waiting = waiting_frames()
  if not waiting[frame] then
    waiting[frame] = true
    macro.block_handler(frame.block.level - 1 - macro.level(), function(get)
      waiting[frame] = nil
      jumps.finish(frame, get)
    end)
  end
end

---Makes the jump keywords macros for the rest of the innermost block.
local function watch_jumps()
  local state = macro.file_state(WATCHED)
  if state.block and macro.block(state.block.level) == state.block then
    return
  end
  state.block = macro.block()
  for word, on_word in pairs(jumps.macros) do
    local hidden
    hidden = macro.keyword_macro(word, function(get, put)
      local frame = current_frame()
      await_end(frame)
      local result = on_word(frame, get, put)
      if not result and hidden then
        return hidden(get, put)
      end
      return result, not result
    end)
  end
end

---Expands the deferred statement as a frame of its own.
---@param get table
---@return table[]
local function expand_statement(get)
  local statement = statements.read(get)
  local deferred = macro.file_state(DEFERRED_LEVELS)
  table.insert(deferred, macro.level() + 1)
  local tokens = macro.expand(statement)
  table.remove(deferred)
  return statements.without_placeholders(tokens)
end

---What runs `defer` when control reaches the `}` of its block.
---@param frame DeferFrame
---@param defer Defer
---@return table?
local function fall_off(frame, defer)
  frame:catch_up()
  defer.last, defer.last_branch = frame.next, frame.branches
  if frame.last_block == defer.block then
    return nil
  end
  await_end(frame)
  -- The way back from a detour would jump past the declarations, which an array or C++ may forbid.
  local steps = exits.plan(frame, { defer }, frame.scopes:declares_from(defer.first))
  if not steps[1].detour then
    return exits.write(steps, {})
  end
  local label = exits.fresh_name("exit")
  return { exits.write(steps, { "goto " .. label .. ";" }), label .. ": ; " }
end

---Whether the `defer` just read is followed by a statement, as opposed to `= 1` or `++;`.
---@param get table
---@return boolean
local function takes_statement(get)
  local following = get:peek(1)
  if following == "." then -- a member of the subject of `with`
    return get:peek(1, true) == "space"
  elseif following == "++" or following == "--" then
    return STARTS_A_STATEMENT[get:peek(2)] ~= nil
  end
  return STARTS_A_STATEMENT[following] ~= nil
end

---@param frame DeferFrame?
---@param here integer
local function check_place(frame, here)
  if not frame then
    macro.fail(nil, "defer works only inside a function")
  elseif frame:is_governed_by(here, GOVERNORS) then
    macro.fail(
      nil,
      "as the body of an 'if' or a loop, a defer would run at once; write 'defer if (...) ...;'"
    )
  elseif blocks.describe().detail == "expression" then
    macro.fail(
      nil,
      "a defer here would change the value of '({ ... })'; put it in a block of its own"
    )
  end
end

---@param get table
---@param put table
---@return table? result
---@return boolean? pass_through
local function defer(get, put)
  if macro.language() ~= "c" or not takes_statement(get) or typedefs.is_declared("defer") then
    return nil, true
  end
  local here, description = output.here(), blocks.describe() or {}
  local previous = output.before(here)
  local starts_statement = not previous or output.STATEMENT_ENDS[previous] or output.head(here)
  if not starts_statement or description.kind == "initializer" or description.detail == "type" then
    return nil, true
  end
  local frame = current_frame()
  check_place(frame, here)
  frame:catch_up()
  watch_jumps()
  await_end(frame)

  local entry =
    { token = macro.call(), block = macro.block(), first = here, branch = frame.branches }
  entry.statement, entry.site_text = expand_statement(get), {}
  entry.names, entry.labels = statements.analyze(entry.statement)
  for index in pairs(entry.labels) do
    frame.deferred_labels[entry.statement[index][2]] = entry
  end
  entry.flag = frame:is_conditional() and exits.fresh_name("defer"):upper() or nil
  entry.site = get:placeholder(put)
  frame:add(entry)
  macro.before_close(function()
    return fall_off(frame, entry)
  end)
  put[#put + 1] = previous == ":" and { ";", ";" } or nil -- a label needs a statement
  put[#put + 1] = entry.flag and { "prepro", "#define " .. entry.flag } or nil
  return put
end

macro.define("defer", defer)

-- What `defer` knows of one function, or of one deferred statement, which no jump may leave.
--
-- Whenever a defer or a jump needs it, a frame reads on in its output, and notes the labels, the
-- gotos and the names declared. Positions are output indices.

local directives = require("macro.c.directives")
local macro = require("macro")
local output = require("macro.c.output")
local results = require("macro.c.result")
local scopes = require("macro.c.defer.scopes")

local IGNORED = { space = true, comment = true, prepro = true, ["\\"] = true }
local BEFORE_LABEL = { [":"] = true, [")"] = true, ["else"] = true, ["do"] = true }

-- The output as an array of tokens. It keeps none, as a function may be of any size.
local OUTPUT_TOKENS = setmetatable({}, {
  __index = function(_, index)
    local type, text = macro.output_token(index)
    return type and { type, text }
  end,
})

---@class Defer
---@field token table the word `defer`
---@field statement table[] expanded, in its braces
---@field names table<string, boolean> the variables it may use
---@field labels table<integer, boolean> which of its tokens name a label
---@field block table the one that it waits for
---@field first integer where its scope starts
---@field last? integer where its scope ends, once it has
---@field branch integer the frame's `branches` where it stood
---@field last_branch? integer and where its scope ended
---@field flag? string a C macro that is defined if the `#if` conditions around it held
---@field site table the placeholder where it stood
---@field site_text string[] what will be put there

---@class DeferList one that is never changed, so that a goto can keep it for nothing
---@field defer Defer
---@field rest? DeferList the earlier ones

---@class DeferFrame
---@field block table
---@field is_deferred boolean
---@field next integer the first position not yet read
---@field solid table[] the last three tokens that count, latest first
---@field labels table<string, integer>
---@field deferred_labels table<string, Defer> those inside its deferred statements
---@field gotos { label: string, index: integer }[]
---@field scopes DeferScopes
---@field result CResult
---@field groups CGroups those that began in the frame
---@field branches integer how many `#else` and `#elif` it has had
---@field repeat_depth? integer that of the group whose later branch this is
---@field uneven boolean whether the frame began in a branch that has since ended
---@field defers Defer[]
---@field recent? DeferList those that may be in scope, latest first
---@field keeps_ended? boolean whether `recent` has had one that another branch may bring back
---@field group_starts integer[] where each of `groups` began
---@field last_block? table a block whose last statement was a jump
---@field is_goto_braced? boolean whether a goto is about to be met again
---@field exits table[] the gotos that wait for their labels
---@field memos table<table, table> for `output.is_governed_by`
local Frame = {}
Frame.__index = Frame

---@param block table
---@param is_deferred boolean
---@param result? CResult what is known of the function's head, if it has been read already
---@return DeferFrame
local function new(block, is_deferred, result)
  if not result then
    result = is_deferred and results.UNKNOWN or results.describe(block)
  end
  return setmetatable({
    block = block,
    is_deferred = is_deferred,
    next = block.opener + 1,
    solid = { { "{", "{" }, {}, {} },
    labels = {},
    deferred_labels = {},
    gotos = {},
    scopes = scopes.new(OUTPUT_TOKENS, result.parameters),
    result = result,
    groups = { depth = 0 },
    branches = 0,
    group_starts = {},
    uneven = false,
    defers = {},
    exits = {},
    memos = {},
  }, Frame)
end

---@param index integer
---@param directive string
function Frame:note_directive(index, directive)
  local groups = self.groups
  local was_dead = groups.dead_depth
  local role = directives.follow(groups, directive)
  self.scopes:note_directive(index, directive)
  if role == "open" then
    self.group_starts[groups.depth] = index
  elseif role == "branch" then
    self.branches = self.branches + 1
    self.uneven = self.uneven or groups.depth <= 0
    self.repeat_depth = self.repeat_depth or (not was_dead and groups.depth) or nil
  elseif role == "close" then
    self.uneven = self.uneven or groups.depth < 0
    self.repeat_depth = self.repeat_depth ~= groups.depth + 1 and self.repeat_depth or nil
  end
end

---@param index integer
---@param token table
function Frame:note_token(index, token)
  local first, second, third = table.unpack(self.solid)
  local starts_statement = output.STATEMENT_ENDS[first[1]]
    or first[1] == ":"
    or (first[1] == "(" and second[2] == "for")
  if starts_statement and (token[1] == "iden" or token[1] == "keyword" or token[1] == "[") then
    self.scopes:note_statement({ first = index, last = self.next - 1, skip_parameters = true })
  end
  if not self.repeat_depth then -- a later branch may repeat the braces of the first
    self.scopes:note_brace(token[1])
  end
  self.scopes:note_token(index, token, first, starts_statement)
  if token[1] == "iden" and first[2] == "goto" then
    table.insert(self.gotos, { label = token[2], index = index })
  elseif token[1] == ":" and first[1] == "iden" then
    local is_label = output.STATEMENT_ENDS[second[1]] or BEFORE_LABEL[second[2]]
    -- In `a ? (int) b : c` there is no label, so one that is plainly a label takes precedence.
    if is_label and (second[1] ~= ")" or not self.labels[first[2]]) and third[1] ~= "?" then
      self.labels[first[2]] = index
    end
  end
  self.solid[1], self.solid[2], self.solid[3] = token, first, second
end

---Takes in what has been output since the last call.
---@param stop? integer the position to stop before; by default the end
function Frame:catch_up(stop)
  local first = self.next
  self.next = stop or output.here()
  for index = first, self.next - 1 do
    local type, text = macro.output_token(index)
    if type == "prepro" then
      self:note_directive(index, text)
    elseif not IGNORED[type] then
      self:note_token(index, { type, text })
    end
  end
end

---Whether what comes now is compiled only under some condition that the whole frame is not.
---@return boolean
function Frame:is_conditional()
  return self.groups.depth > 0 or self.uneven
end

---A block that one branch of an `#if` closed is open again in the next.
---@param defer Defer
---@return boolean
function Frame:is_in_scope(defer)
  return not defer.last
    or (defer.last_branch < self.branches and macro.block(defer.block.level) == defer.block)
end

---Whether a defer's block began before an `#if` that is still open, and ended inside it.
---@param defer Defer
---@return boolean
function Frame:may_return(defer)
  for depth = self.groups.depth, 1, -1 do
    local start = self.group_starts[depth]
    if start < defer.last then
      return defer.block.opener < start
    end
  end
  return self.groups.depth < 0
end

---Drops the latest defers whose blocks have closed for good.
function Frame:forget_ended()
  while self.recent and self.recent.defer.last do
    if self:may_return(self.recent.defer) then
      self.keeps_ended = true
      return
    end
    self.recent = self.recent.rest
  end
end

---@param defer Defer
function Frame:add(defer)
  self:forget_ended()
  table.insert(self.defers, defer)
  self.recent = { defer = defer, rest = self.recent }
end

---The defers that run on leaving the blocks deeper than `level`, in order.
---@param level integer
---@return Defer[]
function Frame:pending(level)
  self:catch_up()
  self:forget_ended()
  local pending, list = {}, self.recent
  while list do
    if self:is_in_scope(list.defer) then
      if list.defer.block.level <= level then
        break
      end
      pending[#pending + 1] = list.defer
    end
    list = list.rest
  end
  return pending
end

---All the defers that are in scope here.
---@return DeferList?
function Frame:in_scope()
  self:catch_up()
  self:forget_ended()
  if not self.keeps_ended then
    return self.recent
  end
  local pending, list = self:pending(0), nil
  for rank = #pending, 1, -1 do
    list = { defer = pending[rank], rest = list }
  end
  return list
end

---Declares a variable at `position` for what the function returns.
---@param name string
---@param position integer
---@return string? text nil if no way of writing the type holds there
function Frame:declare_result(name, position)
  for _, type in ipairs(self.uneven and {} or self.result.types) do
    local hiding = self.scopes:hiding(type.names, 0, position)
    -- A call needs only the types of its arguments, and the compiler checks those.
    if hiding ~= "declared" and (type.is_call or hiding ~= "suspected") then
      return type.declare(name)
    end
  end
  return nil
end

---Whether the statement at `index` is in the unbraced or braced body of one of `kinds`.
---@param index integer
---@param kinds table<string, boolean>
---@return boolean
function Frame:is_governed_by(index, kinds)
  self.memos[kinds] = self.memos[kinds] or {}
  return output.is_governed_by(index, kinds, self.memos[kinds])
end

---The level of the block that holds the innermost statement of one of `kinds`.
---@param kinds table<string, boolean>
---@return integer? level nil if the frame has none open
function Frame:level_around(kinds)
  local index = output.here()
  for level = macro.level(), self.block.level, -1 do
    if self:is_governed_by(index, kinds) then
      return level
    end
    index = macro.block(level).opener
  end
  return nil
end

return { new = new }

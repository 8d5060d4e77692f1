-- What `defer` knows of one function, or of one deferred statement, which no jump may leave.
--
-- A frame keeps a copy of its output, extended whenever a defer or a jump needs it, and notes in it
-- the labels, the gotos and the names declared. Positions are output indices.

local declarations = require("macro.c.declarations")
local directives = require("macro.c.directives")
local macro = require("macro")
local output = require("macro.c.output")

local IGNORED = { space = true, comment = true, prepro = true }
local BEFORE_LABEL = { [":"] = true, [")"] = true, ["else"] = true, ["do"] = true }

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

---@class DeferFrame
---@field block table
---@field is_deferred boolean
---@field tokens table<integer, table>
---@field next integer the first position not yet copied
---@field solid table[] the last three tokens that count, latest first
---@field labels table<string, integer>
---@field deferred_labels table<string, Defer> those inside its deferred statements
---@field gotos { label: string, index: integer }[]
---@field declared table<string, integer[]> where each name in scope was declared, in order
---@field scopes string[][] the names declared in each open block
---@field groups CGroups those that began in the frame
---@field branches integer how many `#else` and `#elif` it has had
---@field repeat_depth? integer that of the group whose later branch this is
---@field uneven boolean whether the frame began in a branch that has since ended
---@field defers Defer[]
---@field recent Defer[] those that may be in scope
---@field last_block? table a block whose last statement was a jump
---@field braced_goto? DeferStep[] for a goto that is about to be met again
---@field exits table[] the gotos that wait for their labels
---@field memos table<table, table> for `output.is_governed_by`
local Frame = {}
Frame.__index = Frame

---@param block table
---@param is_deferred boolean
---@return DeferFrame
local function new(block, is_deferred)
  return setmetatable({
    block = block,
    is_deferred = is_deferred,
    tokens = {},
    next = block.opener + 1,
    solid = { { "{", "{" }, {}, {} },
    labels = {},
    deferred_labels = {},
    gotos = {},
    declared = {},
    scopes = { {} },
    groups = { depth = 0 },
    branches = 0,
    recent = {},
    uneven = false,
    defers = {},
    exits = {},
    memos = {},
  }, Frame)
end

---@param directive string
function Frame:note_directive(directive)
  local groups = self.groups
  local was_dead = groups.dead_depth
  local role = directives.follow(groups, directive)
  if role == "branch" then
    self.branches = self.branches + 1
    self.uneven = self.uneven or groups.depth <= 0
    self.repeat_depth = self.repeat_depth or (not was_dead and groups.depth) or nil
  elseif role == "close" then
    self.uneven = self.uneven or groups.depth < 0
    self.repeat_depth = self.repeat_depth ~= groups.depth + 1 and self.repeat_depth or nil
  end
end

---Notes the names that the statement at `index` declares.
---@param index integer
function Frame:note_declaration(index)
  local range = { first = index, last = self.next - 1, skip_parameters = true }
  local declaration = declarations.is_declaration(self.tokens, range)
    and declarations.parse(self.tokens, range)
  for _, declared in ipairs(declaration and declarations.names(declaration) or {}) do
    self.declared[declared.name] = self.declared[declared.name] or {}
    table.insert(self.declared[declared.name], index)
    table.insert(self.scopes[#self.scopes], declared.name)
  end
end

---@param type string
function Frame:note_brace(type)
  if type == "{" then
    table.insert(self.scopes, {})
  elseif type == "}" and #self.scopes > 1 then
    for _, name in ipairs(table.remove(self.scopes)) do
      table.remove(self.declared[name])
    end
  end
end

---@param index integer
---@param token table
function Frame:note_token(index, token)
  local first, second, third = table.unpack(self.solid)
  if
    output.STATEMENT_ENDS[first[1]]
    or first[1] == ":"
    or (first[1] == "(" and second[2] == "for")
  then
    self:note_declaration(index)
  end
  if not self.repeat_depth then -- a later branch may repeat the braces of the first
    self:note_brace(token[1])
  end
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
function Frame:catch_up()
  local first = self.next
  self.next = output.here()
  for index = first, self.next - 1 do
    local type, text = macro.output_token(index)
    self.tokens[index] = { type, text }
  end
  for index = first, self.next - 1 do
    local token = self.tokens[index]
    if token[1] == "prepro" then
      self:note_directive(token[2])
    elseif not IGNORED[token[1]] then
      self:note_token(index, token)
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

---The defers that run on leaving the blocks deeper than `level`, in order.
---@param level integer
---@return Defer[]
function Frame:pending(level)
  self:catch_up()
  local recent, pending = self.recent, {}
  while #recent > 0 and recent[#recent].last and self.groups.depth == 0 do
    recent[#recent] = nil
  end
  for rank = #recent, 1, -1 do
    local defer = recent[rank]
    if self:is_in_scope(defer) then
      if defer.block.level <= level then
        break
      end
      pending[#pending + 1] = defer
    end
  end
  return pending
end

---Whether a declaration between `defer` and `position`, still in scope, hides a name that it uses.
---@param defer Defer
---@param position integer
---@return boolean
function Frame:hides(defer, position)
  for name in pairs(defer.names) do
    local places = self.declared[name] or {}
    for rank = #places, 1, -1 do
      if places[rank] < defer.first then
        break
      elseif places[rank] < position then
        return true
      end
    end
  end
  return false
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

-- Reads a piece of C from a Getter, counting brackets the way a compiler would.
--
-- Each branch of an `#if` starts from the depth at the `#if`, and the first live branch gives the
-- depth after the `#endif`. A piece that ends inside a group ends once in each branch, so reading
-- goes on to the `#endif`. The later branches of a group that was open before the piece began are
-- no part of it. Every token read is kept, so giving them all back restores the input.

local directives = require("macro.c.directives")

local DEPTH_CHANGES = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }
local BLANKS = { space = true, comment = true }
local SPACE = { "space", " " }

---An "alternative" is in a later branch of a group; "dead" is under `#if 0`; "foreign" text is no
---part of the piece.
---@alias CAside "alternative"|"dead"|"foreign"

---@class CReading
---@field tokens table[] all that was consumed
---@field view table[] the same, with a space for each token that is aside: one thing to parse
---@field aside table<integer, CAside>
---@field ends integer[] where the piece ended: once, or once for each branch
---@field stray? table the first directive of a group that was open before the piece began

---@class CReadOptions
---@field ends fun(token: table, reading: CReading): boolean? asked of each token outside brackets,
---the outermost brackets too, and of an `#else` that is not the piece's own (which stays unread)
---@field expand? boolean expand macros on the way
---@field depth? integer brackets that are open already

---@class CReader: CReading
---@field depth integer
---@field done boolean whether the present branch has ended
---@field mode? CAside what the present text is
---@field groups table[] the `#if` groups open in the piece

---@param reader CReader
---@param token table
---@param aside? CAside
local function keep(reader, token, aside)
  local index = #reader.tokens + 1
  reader.tokens[index], reader.view[index] = token, aside and SPACE or token
  reader.aside[index] = aside
end

---@param mode? CAside
---@return boolean
local function counts(mode)
  return not mode or mode == "alternative"
end

---@param reader CReader
---@param group table
---@param directive string
local function begin_branch(reader, group, directive)
  reader.depth, reader.done, reader.mode = group.depth, group.done, group.mode
  if counts(group.mode) then
    reader.mode = (group.outer and "foreign")
      or (directives.is_never(directive) and "dead")
      or (group.result and "alternative")
      or group.mode
  end
  group.live = counts(reader.mode)
end

---@param reader CReader
---@param group table
local function end_branch(reader, group)
  if group.live and not group.result then
    group.result = { depth = reader.depth, done = reader.done }
  end
end

---@param reader CReader
---@param outer? boolean
---@return table
local function open_group(reader, outer)
  local group = { depth = reader.depth, done = reader.done, mode = reader.mode, outer = outer }
  table.insert(reader.groups, group)
  return group
end

---@param reader CReader
---@param group table
local function close_group(reader, group)
  local state = group.result or group
  reader.depth, reader.done = state.depth, state.done
  reader.mode = state.done and "foreign" or group.mode
  table.remove(reader.groups)
end

---@param reader CReader
---@param token table
---@param role string
local function follow_condition(reader, token, role)
  local group = reader.groups[#reader.groups]
  if role == "open" or not group then
    group = open_group(reader, role ~= "open")
    reader.stray = reader.stray or (group.outer and token) or nil
  else
    end_branch(reader, group)
  end
  keep(reader, token, group.outer and "foreign" or group.mode)
  if role == "close" then
    close_group(reader, group)
  else
    begin_branch(reader, group, token[2])
  end
end

---@param reader CReader
---@param token table
---@param ends fun(token: table, reading: CReading): boolean?
local function follow_token(reader, token, ends)
  keep(reader, token, reader.mode)
  local type, before = token[1], reader.depth
  if BLANKS[type] or type == "prepro" or not counts(reader.mode) then
    return
  end
  reader.depth = before + (DEPTH_CHANGES[type] or 0)
  if (before == 0 or reader.depth == 0) and reader.depth >= 0 and ends(token, reader) then
    reader.done, reader.mode = true, "foreign"
    table.insert(reader.ends, #reader.tokens)
  end
end

---Reads until `options.ends` says so.
---@param get table a Getter
---@param options CReadOptions
---@return CReading? reading nil if the piece does not end
---@return table? token the unmatched closing bracket that cut it short, if that is why
local function read(get, options)
  ---@type CReader
  local reader = {
    tokens = {},
    view = {},
    aside = {},
    ends = {},
    groups = {},
    depth = options.depth or 0,
    done = false,
  }
  repeat
    local expands = options.expand and counts(reader.mode)
    local token = get[expands and "expanded_token" or "token"](get)
    if not token then
      return nil
    end
    local role = token[1] == "prepro" and directives.role(token[2])
    if not role then
      follow_token(reader, token, options.ends)
    elseif
      role == "branch"
      and reader.depth + #reader.groups == 0
      and options.ends(token, reader)
    then
      get:unread(token)
      return reader
    else
      follow_condition(reader, token, role)
    end
    if reader.depth < 0 then
      return nil, token
    end
  until reader.done and #reader.groups == 0
  return reader
end

return { read = read }

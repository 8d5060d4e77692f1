-- The built-ins that run Lua during expansion: @if, @elseif, @else, @end, @let and @eval.

local core = require("macro.core")
local files = require("macro.files")
local literals = require("macro.literals")
local usage = require("macro.usage")

---@class Conditional
---@field opener Token
---@field has_else? boolean

---@return Conditional[] open innermost last
local function open_conditionals()
  return files.file_state("macro.ifelse")
end

---Finds the Lua code on the rest of the line.
---@param get Getter
---@return string code, integer tokens how many of the input's it takes
local function peek_line(get)
  local texts = {}
  for offset = 1, math.huge do
    local kind, text = get:peek(offset, true)
    if not kind or (kind == "space" and text:find("\n", 1, true)) then
      return table.concat(texts), offset - 1
    end
    texts[offset] = kind == "comment" and " " or text
  end
end

---@param get Getter
---@return string code
local function read_line(get)
  local code, tokens = peek_line(get)
  for _ = 1, tokens do
    get()
  end
  return code
end

---@param code string
---@return any result
local function run(code)
  local chunk, message = load(code, "=lua")
  local succeeded, result = false, message
  if chunk then
    succeeded, result = pcall(chunk)
  end
  if not succeeded then
    local name = core.call()[2]:gsub("_%s*$", "")
    core.fail(nil, ("@%s: %s"):format(name, tostring(result):gsub("^lua:%d+: ", "")))
  end
  return result
end

---@param get Getter
---@return boolean
local function read_condition(get)
  local code = read_line(get)
  if not code:find("%S") then
    core.fail(nil, "a condition must follow on this line")
  end
  return run("return " .. code)
end

---@param prefix string what makes the rest of the line a chunk
---@return fun(get: Getter): boolean
local function lua_follows(prefix)
  return function(get)
    local kind, _, offset = usage.peek_on_line(get)
    -- In mid-line, only a word cannot be the rest of an expression with a variable in it.
    local is_word = kind == "iden" or kind == "keyword" or kind == "number"
    local is_apart = is_word or (kind and offset > 1 and usage.starts_line())
    local code = is_apart and peek_line(get)
    return code and load(prefix .. code) and not (prefix ~= "" and code:find(";%s*$"))
  end
end

local condition_follows = lua_follows("return ")

---@param get Getter
---@return boolean
local function closes_branch(get)
  local kind, text = usage.peek_on_line(get)
  local is_operand = kind ~= nil and kind == text and kind ~= "@"
  return #open_conditionals() > 0
    and not is_operand
    and (not kind or text ~= "and" and text ~= "or")
end

---@param get Getter
---@return boolean
local function next_branch_follows(get)
  return #open_conditionals() > 0 and condition_follows(get)
end

local SYNTAX_FOLLOWS = {
  if_ = condition_follows,
  elseif_ = next_branch_follows,
  else_ = closes_branch,
  end_ = closes_branch,
}

---Consumes skipped text up to the next word of a conditional.
---@param get Getter
---@return string? name such as "else_"; nil at the end of the input
local function skip_to_word(get)
  local before
  for kind, text in get do
    local is_member = before == "." or before == "->" or before == ":"
    if before == "@" and SYNTAX_FOLLOWS[text .. "_"] then
      return text .. "_"
    elseif
      kind == "iden"
      and SYNTAX_FOLLOWS[text]
      and not is_member
      and SYNTAX_FOLLOWS[text](get)
    then
      return text
    end
    if not literals.BLANK[kind] or before == "@" then
      before = kind
    end
  end
  return nil
end

---@param conditional Conditional
---@param name "elseif_"|"else_"
local function begin_branch(conditional, name)
  if conditional.has_else then
    literals.fail(("@%s comes after the @else of this @if"):format(name:sub(1, -2)))
  end
  conditional.has_else = name == "else_"
end

---Skips to the @end of the innermost conditional or, if one is wanted, to a branch that holds.
---@param get Getter
---@param wants_branch boolean
local function skip(get, wants_branch)
  local open = open_conditionals()
  local conditional, depth = open[#open], 0
  for name in skip_to_word, get do
    if name == "if_" or (name == "end_" and depth > 0) then
      depth = depth + (name == "if_" and 1 or -1)
    elseif name == "end_" then
      open[#open] = nil
      return
    elseif depth == 0 then
      begin_branch(conditional, name)
      if wants_branch and (name == "else_" or read_condition(get)) then
        return
      end
    end
  end
  core.fail(conditional.opener, "this @if has no @end")
end

---@param name string
---@return Conditional
local function innermost(name)
  local open = open_conditionals()
  return open[#open] or core.fail(nil, ("@%s has no @if before it"):format(name:sub(1, -2)))
end

---At the prompt, an @if waits for its @end even while its branch is taken.
---@param get Getter
local function wait_for_end(get)
  local unclosed = open_conditionals()[1]
  if unclosed and not get() then
    core.fail(unclosed.opener, "this @if has no @end")
  end
end

---@param get Getter
local function expand_if(get)
  if require("macro")._interactive then
    files.at_end(wait_for_end)
  end
  table.insert(open_conditionals(), { opener = core.call() })
  if not read_condition(get) then
    skip(get, true)
  end
end

---@param name "elseif_"|"else_"
---@return fun(get: Getter) body for reaching that word at the end of the branch that was taken
local function skipping_rest(name)
  return function(get)
    begin_branch(innermost(name), name)
    skip(get, false)
  end
end

local function expand_end()
  innermost("end_")
  table.remove(open_conditionals())
end

---@param get Getter
local function expand_let(get)
  run(read_line(get))
end

---@param get Getter
---@return boolean
local function argument_follows(get)
  return get:peek(1) == "("
end

---@param get Getter
---@return string
local function expand_eval(get)
  get:expecting("(")
  return tostring(run("return " .. tostring((get:upto(")")))))
end

return {
  if_ = { syntax_follows = condition_follows, expand = expand_if },
  elseif_ = { syntax_follows = next_branch_follows, expand = skipping_rest("elseif_") },
  else_ = { syntax_follows = closes_branch, expand = skipping_rest("else_") },
  end_ = { syntax_follows = closes_branch, expand = expand_end },
  let_ = { syntax_follows = lua_follows(""), expand = expand_let },
  eval_ = { syntax_follows = argument_follows, expand = expand_eval },
}

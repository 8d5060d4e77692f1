-- What the text of a C preprocessor directive says.

local ROLES = {
  ["if"] = "open",
  ifdef = "open",
  ifndef = "open",
  elif = "branch",
  elifdef = "branch",
  elifndef = "branch",
  ["else"] = "branch",
  endif = "close",
}

---@param text string a directive
---@return string name such as "include"
---@return string operand the rest, without comments, continuations and outer blanks
local function split(text)
  if text:find("[/\\]") then
    text = text:gsub("\\\r?\n", ""):gsub("/%*.-%*/", " "):gsub("%s//.*", "")
  end
  local name, rest = text:match("^%p+%s*([%w_]*)%s*(.*)")
  return name or "", rest and rest:match("^.*%S") or ""
end

---The part that a directive plays in an `#if` group, if any.
---@param text string
---@return "open"|"branch"|"close"|nil
local function role(text)
  return ROLES[(split(text))]
end

---Whether this is `#if 0` or `#elif 0`, whose text need not even be C.
---@param text string
---@return boolean
local function is_never(text)
  local name, operand = split(text)
  operand = operand:gsub("//.*", ""):gsub("%s", "")
  return (name == "if" or name == "elif") and (operand == "0" or operand == "(0)")
end

---The file that an `#include` names, if this is one.
---@param text string
---@return string? path
---@return boolean? quoted as opposed to in angle brackets
local function included(text)
  local name, operand = split(text)
  if name ~= "include" then
    return nil
  end
  local quoted = operand:match('^"([^"]*)"')
  return quoted or operand:match("^<([^>]*)>"), quoted ~= nil
end

---Follows the `#if` groups of a text that is read from its start.
---@class CGroups
---@field depth integer how many are open
---@field dead_depth? integer that of the group whose `#if 0` branch this is

---@param groups CGroups
---@param text string the next directive
---@return "open"|"branch"|"close"|nil role
local function follow(groups, text)
  local part = role(text)
  if part == "open" then
    groups.depth = groups.depth + 1
  elseif part and groups.dead_depth == groups.depth then
    groups.dead_depth = nil
  end
  if part == "close" then
    groups.depth = groups.depth - 1
  elseif part and not groups.dead_depth and is_never(text) then
    groups.dead_depth = groups.depth
  end
  return part
end

return { role = role, is_never = is_never, included = included, follow = follow }

-- The code that leaves the scope of some defers: a copy of each deferred statement, then the jump.
--
-- A copy would mean something else where a later declaration hides a name that it uses. If that
-- may be so, the exit takes a detour: it jumps back to where the `defer` stood, and goes on from
-- there.
--
--     if (0) { luam_exit_1: { free(p); } break; }      // defer free(p);
--     { int p = 0; { goto luam_exit_1; } }             // { int p = 0; break; }

local macro = require("macro")

---@class DeferStep
---@field defer Defer
---@field detour boolean whether it must run where it stood
---@field is_conditional boolean whether an `#if` may remove the exit
---@field label? string the start of that detour

---A C name that no other call gives in this file.
---@param purpose string
---@return string
local function fresh_name(purpose)
  local counts = macro.file_state("macro.c.defer.exits")
  counts[purpose] = (counts[purpose] or 0) + 1
  return ("luam_%s_%d"):format(purpose, counts[purpose])
end

---A keyword that `defer` will not look at again.
---@param word string
---@return table
local function keyword(word)
  return { "keyword", word, final = true }
end

---Decides where each of `defers` runs, for an exit at the end of the frame's output.
---@param frame DeferFrame
---@param defers Defer[]
---@param may_not_compile? boolean whether a detour could break code that is right without it; a
---mere doubt is then no reason for one
---@return DeferStep[]
local function plan(frame, defers, may_not_compile)
  local steps, position = {}, frame.next
  for rank, defer in ipairs(defers) do
    local hiding = frame.scopes:hiding(defer.names, defer.first, position)
    local detour = hiding ~= nil and not (hiding == "doubted" and may_not_compile)
    steps[rank] = { defer = defer, detour = detour, is_conditional = frame:is_conditional() }
    if detour and not defer.flag then
      position = defer.first
    end
  end
  return steps
end

---A deferred statement with labels of its own, as a function cannot have two of one name.
---@param defer Defer
---@return table[]
local function copy_statement(defer)
  local copy, prefix = {}, next(defer.labels) and fresh_name("copy") .. "_"
  for index, token in ipairs(defer.statement) do
    copy[index] = defer.labels[index]
        and { "iden", prefix .. token[2], at = token.at, final = true }
      or token
  end
  return copy
end

---Appends what runs a defer, under the `#if` conditions that it stood under.
---@param code table
---@param defer Defer
---@param items? table by default a copy of its statement
local function append_under_flag(code, defer, items)
  items = items or copy_statement(defer)
  code[#code + 1] = defer.flag and { "prepro", "#ifdef " .. defer.flag } or nil
  table.move(items, 1, #items, #code + 1, code)
  code[#code + 1] = defer.flag and { "prepro", "#endif" } or " "
end

---The text of strings and tokens, on one line as far as their directives allow.
---@param code table
---@return string
local function flatten(code)
  local texts = {}
  for index, item in ipairs(code) do
    if type(item) == "string" then
      texts[index] = item
    elseif item[1] == "prepro" then
      texts[index] = "\n" .. item[2] .. "\n"
    elseif item[1] == "space" or item[1] == "comment" or item[1] == "\\" then
      texts[index] = " "
    else
      texts[index] = item[2]:gsub("\\\n", "")
    end
  end
  return table.concat(texts)
end

---Appends the steps from `first` on and then `jump`, or as many as come before a detour. One whose
---defer is under an `#if` may not be there to take, so the code goes on after it.
---@param code table
---@param steps DeferStep[]
---@param first integer
---@param jump table
---@return table code
local function append_route(code, steps, first, jump)
  for rank = first, #steps do
    local step = steps[rank]
    append_under_flag(
      code,
      step.defer,
      step.label and { keyword("goto"), " " .. step.label .. ";" }
    )
    if step.label and not step.defer.flag then
      return code
    end
  end
  return table.move(jump, 1, #jump, #code + 1, code)
end

---The code for `steps` followed by `jump`. What belongs at the sites of detours is put there.
---@param steps DeferStep[]
---@param jump table strings and tokens
---@return table code a TokenList of strings and tokens
local function write(steps, jump)
  for _, step in ipairs(steps) do
    step.label = step.detour and fresh_name("exit") or nil
  end
  for rank, step in ipairs(steps) do
    if step.label then
      local code = append_route(copy_statement(step.defer), steps, rank + 1, jump)
      -- Compilers warn of a label that nothing uses.
      local use = step.is_conditional and "goto " .. step.label .. "; " or ""
      local text = ("if (0) { %s%s: %s } "):format(use, step.label, flatten(code))
      table.insert(step.defer.site_text, text)
    end
  end
  return append_route(macro.Putter(), steps, 1, jump)
end

---@param steps DeferStep[]
---@return DeferStep? step the last one that is a detour
local function last_detour(steps)
  for rank = #steps, 1, -1 do
    if steps[rank].detour then
      return steps[rank]
    end
  end
  return nil
end

---Declares a variable where every part of an exit with detours can see it: at the outermost site.
---If an `#if` may remove that, each site declares it unless one before has.
---@param steps DeferStep[]
---@param name string
---@param declaration string
---@return string text what the exit itself must start with
local function declare_at_site(steps, name, declaration)
  local outermost = last_detour(steps).defer
  if not outermost.flag then
    table.insert(outermost.site_text, declaration .. "; ")
    return ""
  end
  local text = ("\n#ifndef %s\n#define %s\n%s;\n#endif\n"):format(
    name:upper(),
    name:upper(),
    declaration
  )
  for _, step in ipairs(steps) do
    table.insert(step.defer.site_text, step.detour and text or "")
  end
  return text
end

return {
  fresh_name = fresh_name,
  keyword = keyword,
  plan = plan,
  write = write,
  flatten = flatten,
  last_detour = last_detour,
  declare_at_site = declare_at_site,
}

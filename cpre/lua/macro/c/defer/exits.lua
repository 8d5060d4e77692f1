-- The code that leaves the scope of some defers: a copy of each deferred statement, then the jump.
--
-- A copy would mean something else where a later declaration hides a name that it uses. The exit
-- then takes a detour: it jumps back to where the `defer` stood, and goes on from there.
--
--     if (0) { luam_exit_1: { free(p); } break; }      // defer free(p);
--     { int p = 0; { goto luam_exit_1; } }             // { int p = 0; break; }

local macro = require("macro")

---@class DeferStep
---@field defer Defer
---@field detour boolean whether it must run where it stood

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
---@return DeferStep[]
local function plan(frame, defers)
  local steps, position = {}, frame.next
  for rank, defer in ipairs(defers) do
    steps[rank] = { defer = defer, detour = frame:hides(defer, position) }
    position = steps[rank].detour and defer.first or position
  end
  return steps
end

---Appends a deferred statement, under the `#if` conditions that its `defer` was. It gets labels of
---its own, as a function cannot have two of one name.
---@param code table
---@param defer Defer
local function append_statement(code, defer)
  local prefix = next(defer.labels) and fresh_name("copy") .. "_"
  code[#code + 1] = defer.flag and { "prepro", "#ifdef " .. defer.flag } or nil
  for index, token in ipairs(defer.statement) do
    local renamed = defer.labels[index]
      and { "iden", prefix .. token[2], at = token.at, final = true }
    code[#code + 1] = renamed or token
  end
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
    else
      texts[index] = (item[1] == "space" or item[1] == "comment") and " " or item[2]
    end
  end
  return table.concat(texts)
end

---The code for `steps` followed by `jump`. What belongs at the sites of detours is put there.
---@param steps DeferStep[]
---@param jump table strings and tokens
---@return table code a TokenList of strings and tokens
local function write(steps, jump)
  local pieces, sites = { macro.Putter() }, {}
  for _, step in ipairs(steps) do
    if step.detour then
      local label = fresh_name("exit")
      pieces[#pieces]:tokens({ keyword("goto") }):space():iden(label, true)(";"):space()
      pieces[#pieces + 1] = macro.Putter({ "if (0) { " .. label .. ": ; " })
      sites[#pieces] = step.defer.site_text
    end
    append_statement(pieces[#pieces], step.defer)
  end
  table.move(jump, 1, #jump, #pieces[#pieces] + 1, pieces[#pieces])
  for index = 2, #pieces do
    table.insert(sites[index], flatten(pieces[index]) .. " } ")
  end
  return pieces[1]
end

---The site of the last detour, whose declarations every part of the exit can see.
---@param steps DeferStep[]
---@return string[]? site_text nil if there is no detour
local function outermost_site(steps)
  for index = #steps, 1, -1 do
    if steps[index].detour then
      return steps[index].defer.site_text
    end
  end
  return nil
end

return {
  fresh_name = fresh_name,
  keyword = keyword,
  plan = plan,
  write = write,
  flatten = flatten,
  outermost_site = outermost_site,
}

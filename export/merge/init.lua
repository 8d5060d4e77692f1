-- `--merge-header`: one header from the exports of many sources.
--
-- Each source's declarations stand under the guard of its own header, so a file may include both.
-- An `#include` of one of the library's headers is replaced by that header's text, or by nothing if
-- the text has come before.

local apart = require("macro.apart")
local clexer = require("macro.clexer")
local destination = require("export.destination")
local directives = require("macro.c.directives")
local finder = require("export.merge.finder")
local frame = require("export.frame")
local linkage = require("export.linkage")
local macro = require("macro")
local order = require("export.merge.order")
local paths = require("export.paths")
local templates = require("templates.export.header")

---@class ExportPart what one source exports
---@field source string
---@field name string the base name of the source's own header
---@field guard string that header's
---@field declarations string
---@field includes string[] the `#include` lines that the source keeps to itself
---@field places table<string, string> "file:line:column" of each exported `#include`, by its text

---@class ExportMerge
---@field find fun(directive: string, includer: string): ExportPart?, ExportPart?
---@field written table<ExportPart|string, boolean> parts and guarded files that have come before,
---outside any `#if`
---@field open table<ExportPart|string, boolean> those that are being written

---@class ExportInclude an `#include` that is being replaced
---@field directive string
---@field includer string the file that it stands in
---@field place string "file:line:column" of it, or of the exported one that led to it
---@field is_certain boolean whether it is outside any `#if`

---@param report string what to print; empty if it has been printed
local function stop(report)
  error(require("luam.failures").report(report))
end

---@param include ExportInclude
---@param message string
local function refuse(include, message)
  stop(("%s: error: %s\n"):format(include.place, message))
end

---Replaces each `#include` for which `replace` gives a text.
---@param text string
---@param replace fun(directive: string, depth: integer): string? is told how many `#if` are open
---@return string
local function replace_includes(text, replace)
  local texts, groups, is_removed = {}, { depth = 0 }, false
  for type, word in clexer.scan_c(text) do
    local replacement = nil
    if type == "prepro" and not directives.follow(groups, word) and not groups.dead_depth then
      replacement = directives.included(word) and replace(word, groups.depth)
    elseif is_removed and type == "space" then
      local follows_gap = #texts == 0 or texts[#texts]:find("\n\n$")
      replacement = word:gsub(follows_gap and "^\n+" or "^\n", "")
    end
    is_removed = type == "prepro" and replacement == ""
    texts[#texts + 1] = replacement ~= "" and (replacement or word) or nil
  end
  return table.concat(texts):match("^.*%S") or ""
end

---Whether all of a hand-written header is inside `#ifndef NAME`, `#define NAME` and `#endif`.
---@param text string
---@return boolean
local function is_guarded(text)
  local groups, solid = { depth = 0 }, {}
  for type, word in clexer.scan_c(text) do
    if type ~= "space" and type ~= "comment" then
      local role = type == "prepro" and directives.role(word)
      if #solid > 0 and (groups.depth == 0 or (groups.depth == 1 and role == "branch")) then
        return false
      elseif role then
        directives.follow(groups, word)
      end
      solid[#solid + 1] = word
    end
  end
  local guard = #solid > 2 and solid[1]:match("^#%s*ifndef%s+([%w_]+)")
  return guard and solid[2]:match("^#%s*define%s+([%w_]+)") == guard or false
end

local resolve

---@param merge ExportMerge
---@param part ExportPart
---@param is_certain boolean
---@return string
local function part_text(merge, part, is_certain)
  if merge.written[part] or merge.open[part] or part.declarations == "" then
    return ""
  end
  merge.open[part], merge.written[part] = true, is_certain
  -- These go first, so that they do not divide the `extern "C"` block.
  local text = replace_includes(part.declarations, function(directive)
    local included, rival = merge.find(directive, part.source)
    return merge.written[included] and not rival and "" or nil
  end)
  text = replace_includes(linkage.apply(text, part.source), function(directive, depth)
    return resolve(merge, {
      directive = directive,
      includer = part.source,
      place = part.places[directive] or part.source,
      is_certain = is_certain and depth == 0,
    })
  end)
  merge.open[part] = nil
  return templates.guarded({ guard = part.guard, contents = text })
end

---The text of a hand-written file that the library includes.
---@param merge ExportMerge
---@param include ExportInclude
---@param text string
---@param path string
---@return string
local function file_text(merge, include, text, path)
  local key, guard_depth = paths.absolute(path), is_guarded(text) and 1 or 0
  if merge.written[key] or merge.open[key] then
    return ""
  end
  macro.depend(path)
  merge.open[key], merge.written[key] = true, include.is_certain and guard_depth > 0
  text = replace_includes(text, function(directive, depth)
    return resolve(merge, {
      directive = directive,
      includer = path,
      place = include.place,
      is_certain = include.is_certain and depth == guard_depth,
    })
  end)
  merge.open[key] = nil
  return text
end

---What takes the place of an `#include`; nil if it stays.
---@param merge ExportMerge
---@param include ExportInclude
---@return string?
function resolve(merge, include)
  local name, quoted = directives.included(include.directive)
  local part, rival = merge.find(include.directive, include.includer)
  if part and rival then
    local message = "'%s' could be the header of '%s' or of '%s'; write its folder too"
    refuse(include, message:format(name, part.source, rival.source))
  elseif part and part.declarations == "" then
    -- A source without exports makes no header, but may have left an empty one.
    local text = paths.read_beside(include.includer, name or "")
    return text and "" or nil
  elseif part then
    return part_text(merge, part, include.is_certain)
  end
  if not name or not quoted then
    return nil
  end
  local text, path = paths.read_beside(include.includer, name)
  local has_source = not text and paths.read_beside(include.includer, (name:gsub("%.h$", ".lc")))
  if has_source or (text and destination.origin_of(text)) then
    local message = "the merged header needs '%s'; add the source of that header to the command"
    refuse(include, message:format(name))
  elseif text and not text:find("#%s*pragma%s+once") then -- which a copy could not honour
    return file_text(merge, include, text, path)
  end
  return nil
end

---@param source string
---@return ExportPart
local function read_part(source)
  local values, printed = apart.expand(source, "merge")
  if not values then
    stop("")
  end
  io.stdout:write(printed or "")
  local empty = { name = macro.stem(source) .. ".h", declarations = "", includes = {}, places = {} }
  local part = values and values.export or empty
  part.source = source
  return part
end

---@param sources string[]
---@return ExportPart[]
local function read_parts(sources)
  local list, seen = {}, {}
  for _, source in ipairs(sources) do
    if not seen[paths.absolute(source)] then
      seen[paths.absolute(source)] = true
      list[#list + 1] = read_part(source)
    end
  end
  return list
end

---Stages the merged header.
---@param path string
---@param sources string[]
local function stage(path, sources)
  local problem = destination.objection(path)
  if problem then
    error(problem, 0)
  end
  local list = read_parts(sources)
  local merge, texts = { find = finder.new(list), written = {}, open = {} }, {}
  for _, part in ipairs(order.sorted(list, merge.find)) do
    local text = part_text(merge, part, true)
    texts[#texts + 1] = text ~= "" and text or nil
  end
  local contents = table.concat(texts, "\n\n")
  local text = frame.text({
    heading = destination.heading(),
    name = select(2, paths.split(path)),
    guard = frame.guard_for(path, contents),
    contents = contents,
  })
  macro.stage(path, text)
end

return { stage = stage }

-- Puts a header's declarations inside `extern "C"`, and its `#include` lines outside.
--
-- A header with a part for C++, such as <gmp.h>, does not compile inside `extern "C"`. One that
-- knows nothing of C++ needs to be there, or C++ cannot link to its functions. So an `#include`
-- stays inside only if it is known to be of the second kind.

local clexer = require("macro.clexer")
local directives = require("macro.c.directives")
local macro = require("macro")
local nestings = require("export.nesting")
local paths = require("export.paths")
local templates = require("templates.export.header")

local BLANKS = { space = true, comment = true }
local CONTINUES_DECLARATION = { ["="] = true, [","] = true, ["("] = true, keyword = true }
local LUA_HEADERS =
  { ["lua.h"] = true, ["lauxlib.h"] = true, ["lualib.h"] = true, ["luajit.h"] = true }

---@class ExportSurvey what a header holds, with the headers that it includes in quotes
---@field paths string[]
---@field seen table<string, boolean>
---@field has_linkage? boolean whether it may declare a function or a variable

---Adds a file to the survey.
---@param found ExportSurvey
---@param text string?
---@param path string?
---@return boolean is_plain false if it knows of C++, or cannot be read
local function survey(found, text, path)
  if not text or not path or text:find("__cplusplus", 1, true) then
    return false
  elseif found.seen[paths.absolute(path)] then
    return true
  end
  found.seen[paths.absolute(path)] = true
  table.insert(found.paths, path)
  for type, word in clexer.scan_c(text) do
    found.has_linkage = found.has_linkage or type == "(" or word == "extern"
    if type == "prepro" then
      local name, quoted = directives.included(word)
      if name and quoted and not survey(found, paths.read_included(path, name, true)) then
        return false
      end
    end
  end
  return true
end

---@param directive string an `#include`
---@param source string the file that it stands in
---@return boolean
local function needs_c_linkage(directive, source)
  local name, quoted = directives.included(directive)
  if not name then
    return false
  end
  local _, base = paths.split(name)
  local is_fragment = base:find("%.[^.hH]*$") ~= nil -- such as `opcodes.def`
  if LUA_HEADERS[base] or is_fragment then
    return true
  end
  local found = { paths = {}, seen = {} }
  if not (survey(found, paths.read_included(source, name, quoted)) and found.has_linkage) then
    return false
  end
  for _, path in ipairs(found.paths) do
    macro.depend(path)
  end
  return true
end

---@class ExportGroup an open `#if` group, or the whole text
---@field opener? integer the index of its `#if`
---@field earlier_ranges integer how many had been found by then
---@field has_code? boolean
---@field range? CRange the last one, while nothing but directives has followed it

---The runs of directives that go outside. An `#if` group with no code in it goes as a whole.
---@param tokens table[]
---@param source string
---@return CRange[]
local function outside_ranges(tokens, source)
  local nesting, ranges, previous = nestings.new(), {}, nil
  local groups = { { earlier_ranges = 0 } } ---@type ExportGroup[]

  ---@param first integer
  ---@param last integer
  local function put_outside(first, last)
    local group = groups[#groups]
    if not group.range then
      group.range = { first = first, last = last }
      ranges[#ranges + 1] = group.range
    end
    group.range.last = last
  end

  local function note_code()
    groups[#groups].has_code, groups[#groups].range = true, nil
  end

  ---@param index integer of the `#endif`
  local function close_group(index)
    local group = table.remove(groups)
    if group.has_code then
      note_code()
    elseif #ranges > group.earlier_ranges then
      for rank = #ranges, group.earlier_ranges + 1, -1 do
        ranges[rank] = nil
      end
      put_outside(group.opener, index)
    end
  end

  for index, token in ipairs(tokens) do
    local type, text = token[1], token[2]
    local role = type == "prepro" and nesting:follow_directive(text)
    if role == "open" then
      groups[#groups + 1] = { opener = index, earlier_ranges = #ranges }
    elseif role == "branch" then
      groups[#groups].range = nil
    elseif role == "close" then
      close_group(index)
    elseif type == "prepro" and text:find("^%p+%s*include") then
      local is_between_declarations = nesting.depth == 0 and not CONTINUES_DECLARATION[previous]
      if is_between_declarations and not needs_c_linkage(text, source) then
        put_outside(index, index)
      else
        note_code()
      end
    elseif type ~= "prepro" and not BLANKS[type] then
      nesting:follow(type)
      note_code()
      previous = type
    end
  end
  return ranges
end

---The text of some tokens, without the empty lines around it.
---@param tokens table[]
---@param first integer
---@param last integer
---@return string text
---@return boolean is_bare whether it has only comments and directives that need no linkage
local function text_of(tokens, first, last)
  local texts, is_bare = {}, true
  for index = first, last do
    local type, text = tokens[index][1], tokens[index][2]
    local is_inert = type == "prepro" and not directives.role(text) and not text:find("include")
    is_bare = is_bare and (BLANKS[type] or is_inert)
    if type ~= "space" or (index > first and index < last) then
      texts[#texts + 1] = text
    end
  end
  return table.concat(texts), is_bare
end

---Where the comments directly above a token start.
---@param tokens table[]
---@param index integer
---@return integer
local function start_of_comments(tokens, index)
  while index > 3 and tokens[index - 2][1] == "comment" and tokens[index - 1][2] == "\n" do
    if not tokens[index - 3][2]:find("\n$") then
      break
    end
    index = index - 2
  end
  return index
end

---@param declarations string
---@param source string the file that they come from
---@return string
local function apply(declarations, source)
  local begin_c, end_c = templates.begin_c({}), templates.end_c({})
  if not declarations:find("include", 1, true) then
    return table.concat({ begin_c, declarations, end_c }, "\n\n")
  end
  local tokens = clexer.scan_c_tokenlist(declarations)
  local pieces, position = {}, 1

  ---@param last integer
  local function add_inside(last)
    local text, is_bare = text_of(tokens, position, last)
    if not is_bare then
      pieces[#pieces + 1] = table.concat({ begin_c, text, end_c }, "\n\n")
    elseif text ~= "" then
      pieces[#pieces + 1] = text
    end
  end

  for _, range in ipairs(outside_ranges(tokens, source)) do
    local first = start_of_comments(tokens, range.first)
    add_inside(first - 1)
    pieces[#pieces + 1] = text_of(tokens, first, range.last)
    position = range.last + 1
  end
  add_inside(#tokens)
  return table.concat(pieces, "\n\n")
end

return { apply = apply }

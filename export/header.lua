-- The header being written: the exports, and what they need from the source around them.

local borrowing = require("export.borrowing")
local clexer = require("macro.clexer")
local destination = require("export.destination")
local directives = require("macro.c.directives")
local frame = require("export.frame")
local histories = require("export.history")
local include = require("export.include")
local linkage = require("export.linkage")
local listing = require("export.listing")
local macro = require("macro")
local paths = require("export.paths")
local templates = require("templates.export.header")

---@class ExportHeader
---@field path string
---@field name string its base name
---@field history ExportHistory
---@field borrowing ExportBorrowing
---@field file ExportBranch the source, outside any `#if`
---@field entries ExportEntry[] the exports
---@field late table<ExportEntry, ExportItem> those whose text is known only at the end
---@field places table<string, string> "file:line:column" of each exported `#include`, by its text
local Header = {}
Header.__index = Header

---@param path string
---@return ExportHeader
local function new(path)
  local history = histories.new()
  local header = setmetatable({
    path = path,
    name = select(2, paths.split(path)),
    history = history,
    borrowing = borrowing.new(history.defines),
    file = history.branch,
    entries = {},
    late = {},
    places = {},
  }, Header)
  ---@param directive string
  function history.on_include(directive)
    if include.names_header(directive, header) then
      history.pragmas:use("pack") -- which makes the header reset the packing
    end
  end
  return header
end

---@class ExportItem what one export gives the header
---@field text string
---@field is_block? boolean
---@field is_late? boolean its owner sets the text, and the next fields, before the source has ended
---@field mentions? string further C that it needs the source's macros for
---@field placeholder? string a part of the text that only stands in for the next field
---@field replacement? string which does not count for the header's guard
---@field function_name? string if it is a whole function

---@param item ExportItem
---@param comment string? what stood above the export
function Header:add(item, comment)
  local entry = self.history:entry(comment and comment .. "\n" .. item.text or item.text)
  table.insert(self.entries, entry)
  self.late[entry] = item.is_late and item or nil
  self.history:follow_export(item.text)
  self.borrowing:for_branch(entry.branch)
  self.borrowing:for_inner_conditions(entry, item.is_block or false)
  self.borrowing:for_text(item.text, entry.position)
end

---Remembers where an exported directive stood, for the messages of --merge-header.
---@param token table
function Header:locate(token)
  local file, line, column = macro.locate(token)
  if file and directives.included(token[2]) then
    self.places[token[2]] = ("%s:%d:%d"):format(file, line, column)
  end
end

---@param text string
---@return string
function Header:replace_placeholders(text)
  for _, item in pairs(self.late) do
    local first, last = text:find(item.placeholder, 1, true)
    if first and item.replacement then
      local replacement = require("export.cplusplus.init").words_for_both(item.replacement)
      text = text:sub(1, first - 1) .. replacement .. text:sub(last + 1)
    end
  end
  return text
end

---@return string
function Header:declarations()
  for _, entry in ipairs(next(self.late) and self.entries or {}) do
    local item = self.late[entry]
    if item then
      entry.text = entry.text .. item.text
      self.borrowing:for_text(item.mentions, entry.position)
    end
  end
  local entries = self.history.pragmas:entries(self.file)
  for _, entry in ipairs(entries) do
    self.borrowing:for_branch(entry.branch)
    self.borrowing:for_text(entry.text:gsub("^%p+%s*pragma%s+%a+", ""), entry.position)
  end
  local borrowed = self.borrowing:entries(self.file)
  table.move(borrowed, 1, #borrowed, #entries + 1, entries)
  if #entries == 0 then
    return listing(self.entries)
  end
  table.move(self.entries, 1, #self.entries, #entries + 1, entries)
  table.sort(entries, function(left, right)
    return left.position < right.position
  end)
  return listing(entries)
end

---Whether the source includes another header of this one's name, and what kind.
---@param declarations string
---@return "system"|"other"|nil
function Header:namesake(declarations)
  local all = table.move(self.history.includes, 1, #self.history.includes, 1, {})
  if declarations:find(self.name, 1, true) then
    for type, text in clexer.scan_c(declarations) do
      all[#all + 1] = type == "prepro" and text or nil
    end
  end
  local kind = nil
  for _, directive in ipairs(all) do
    local name, quoted = directives.included(directive)
    if name == self.name and not quoted then
      return "system"
    elseif name and paths.ends_with(name, self.name) then
      kind = not include.names_header(directive, self) and "other" or kind
    end
  end
  return kind
end

---Hands the finished text to the engine, which writes it if the run succeeds and it has changed.
function Header:stage()
  self.history:catch_up()
  local declarations, source = self:declarations(), macro.options.input or "-"
  local guard = frame.guard_for(source, declarations)
  if macro.options.apart == "merge" then
    require("macro.apart").hand_over("export", {
      name = self.name,
      guard = guard,
      declarations = self:replace_placeholders(declarations),
      includes = self.history.includes,
      places = self.places,
    })
    return
  end
  local contents = declarations ~= "" and linkage.apply(declarations, source) or ""
  if macro.options.apart then
    local text = templates.guarded({ guard = guard, contents = contents })
    require("macro.apart").hand_over("export", { guard = guard, text = text })
    return
  end
  local text = frame.text({
    heading = destination.heading(),
    name = self.name,
    guard = guard,
    contents = self:replace_placeholders(contents),
    namesake = self:namesake(declarations),
  })
  macro.stage(self.path, text)
end

return { new = new }

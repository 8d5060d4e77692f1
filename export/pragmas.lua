-- The pragmas that change the meaning of the declarations after them, and so must follow an export
-- into the header.
--
-- A region lasts from such a pragma until the compiler's default is back. If an export stands in a
-- region, all the region's pragmas are repeated in the header, each under its own conditions.

local branches = require("export.branches")
local directives = require("macro.c.directives")
local macro = require("macro")

-- On the pragmas that luam itself puts in the source.
local OWN_MARK = " /* around the header */"

---@alias ExportPragmaAction "push"|"pop"|"set"|"reset"

---@class ExportPragma: ExportEntry
---@field action ExportPragmaAction
---@field conditions string the text of those that it stands under

---@class ExportRegion
---@field family string "pack", "visibility", or a pragma that luam cannot repeat
---@field pragmas ExportPragma[]
---@field in_effect ExportPragma[] the same, without each push that a pop has undone
---@field pushes table<string, integer> how many are open, by the conditions that they stood under
---@field settings table<string, boolean> those conditions, for each setting that no pop will undo
---@field is_used? boolean

---@class ExportPragmas
---@field open table<string, ExportRegion> by family
---@field used ExportRegion[]
---@field macro_actions table<ExportDefine, ExportPragmaAction|false> by a macro's last definition
local Pragmas = {}
Pragmas.__index = Pragmas

---@return ExportPragmas
local function new()
  return setmetatable({ open = {}, used = {}, macro_actions = {} }, Pragmas)
end

---@param arguments string what follows `pack(`
---@return ExportPragmaAction?
local function pack_action(arguments)
  local word = arguments:match("^%s*([%w_]*)")
  if word == "push" or word == "pop" then
    return word
  elseif word == "show" then
    return nil
  end
  return word == "" and "reset" or "set"
end

---@param directive string
---@return string? family
---@return ExportPragmaAction?
local function classify(directive)
  local included = (directives.included(directive) or ""):lower()
  if included:find("^pshpack%d+%.h$") or included == "poppack.h" then -- Windows' spelling
    return "pack", included == "poppack.h" and "pop" or "push"
  end
  local name, rest = directive:gsub("\\\r?\n", ""):match("^%p+%s*pragma%s+([%w_]+)%s*(.*)")
  if name == "pack" then
    return name, pack_action(rest:sub(2))
  elseif name == "GCC" and rest:find("^visibility") then
    return "visibility", rest:find("^visibility%s+push") and "push" or "pop"
  elseif name == "scalar_storage_order" or name == "ms_struct" then
    local word = rest:match("^%a*")
    return name, (word == "default" or word == "off" or word == "reset") and "reset" or "set"
  end
  return nil
end

---@param family string
---@param action ExportPragmaAction
---@param entry ExportEntry
function Pragmas:follow(family, action, entry)
  local region = self.open[family]
    or { family = family, pragmas = {}, in_effect = {}, pushes = {}, settings = {} }
  local pragma = entry --[[@as ExportPragma]]
  local key, pushes = table.concat(branches.directives(entry.branch)), region.pushes
  pragma.action, pragma.conditions = action, key
  table.insert(region.pragmas, pragma)
  local last = region.in_effect[#region.in_effect]
  if action == "pop" and last and last.action == "push" and last.conditions == key then
    table.remove(region.in_effect)
  else
    table.insert(region.in_effect, pragma)
  end
  local is_pushed = pushes[key] or pushes[""]
  if action == "push" or action == "pop" then
    local count = (pushes[key] or 0) + (action == "push" and 1 or -1)
    pushes[key] = count ~= 0 and count or nil
  elseif action == "set" and not is_pushed then
    region.settings[key] = true
  elseif action == "reset" and key == "" and not next(pushes) then
    region.settings = {}
  elseif action == "reset" and not next(pushes) then
    region.settings[key] = nil
  end
  self.open[family] = (next(pushes) or next(region.settings)) and region or nil
end

---@param entry ExportEntry any directive
function Pragmas:follow_directive(entry)
  local family, action = classify(entry.text)
  if family and action and not entry.text:find(OWN_MARK, 1, true) then
    self:follow(family, action, entry)
  end
end

---@param define ExportDefine
---@return ExportPragmaAction? action nil also if the macro undoes its own packing
local function action_of_body(define)
  local actions = {}
  if define.body:lower():find("pragma", 1, true) then
    for arguments in define.body:gmatch("%f[%w_]pack%s*%(([^)]*)") do
      actions[#actions + 1] = pack_action(arguments)
    end
  end
  local is_undone = #actions > 1 and (actions[#actions] == "pop" or actions[#actions] == "reset")
  return not is_undone and actions[1] or nil
end

---What the use of a macro such as `PACK_BEGIN` does to packing, if anything.
---@param definitions ExportDefine[]
---@return ExportPragmaAction?
function Pragmas:action_of_macro(definitions)
  local last = definitions[#definitions]
  if self.macro_actions[last] == nil then
    local action = nil
    for _, define in ipairs(definitions) do
      action = action or action_of_body(define)
    end
    self.macro_actions[last] = action or false
  end
  return self.macro_actions[last] or nil
end

---Marks an open region as one that the header repeats.
---@param family string
function Pragmas:use(family)
  local region = self.open[family]
  if region and not region.is_used then
    region.is_used = true
    table.insert(self.used, region)
  end
end

---Called at each export.
function Pragmas:reach_export()
  for _, family in ipairs({ "scalar_storage_order", "ms_struct" }) do
    if self.open[family] then
      local message =
        "the header would lack this '#pragma %s'; put it and its types in 'export { }'"
      macro.fail(nil, message:format(family))
    end
  end
  self:use("pack")
  self:use("visibility")
end

---The pragmas that take back those of a region of visibility, in the order in which they do so.
---@param region ExportRegion
---@return { text: string, branch: ExportBranch }[]
local function undoing(region)
  local list = {}
  for rank = #region.in_effect, 1, -1 do
    local pragma = region.in_effect[rank]
    local opposite = pragma.action == "push" and "pop" or "push(default)"
    list[#list + 1] = { text = "#pragma GCC visibility " .. opposite, branch = pragma.branch }
  end
  return list
end

---@param lines string[] gets each pragma, inside its conditions
---@param list { text: string, branch: ExportBranch }[]
local function add_lines(lines, list)
  for _, pragma in ipairs(list) do
    local conditions = branches.directives(pragma.branch)
    table.move(conditions, 1, #conditions, #lines + 1, lines)
    lines[#lines + 1] = pragma.text:gsub("%s*//.*", "") .. OWN_MARK
    for _ = 1, pragma.branch.depth do
      lines[#lines + 1] = "#endif"
    end
  end
end

---The lines that include the header in the source. The present visibility must not reach the
---exports of other regions, and unlike packing it cannot be reset inside the header.
---@param include string
---@return string[]
function Pragmas:around_include(include)
  local region, lines = self.open.visibility, {}
  add_lines(lines, region and undoing(region) or {})
  lines[#lines + 1] = include
  add_lines(lines, region and region.in_effect or {})
  return lines
end

---What the header repeats, and what then brings its includer's state back.
---@param file ExportBranch the file itself
---@return ExportEntry[]
function Pragmas:entries(file)
  local entries, packs, position = {}, false, math.maxinteger // 2
  for _, region in ipairs(self.used) do
    table.move(region.pragmas, 1, #region.pragmas, #entries + 1, entries)
    packs = packs or region.family == "pack"
    for _, pragma in ipairs(region == self.open.visibility and undoing(region) or {}) do
      position = position + 1
      entries[#entries + 1] = { text = pragma.text, branch = pragma.branch, position = position }
    end
  end
  if packs then
    local start = "#pragma pack(push, luam)\n#pragma pack()"
    entries[#entries + 1] = { text = start, branch = file, position = 0 }
    entries[#entries + 1] =
      { text = "#pragma pack(pop, luam)", branch = file, position = position + 1 }
  end
  return entries
end

return { new = new }

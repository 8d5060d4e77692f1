-- The macros of the C preprocessor that the file has defined so far. luam does not evaluate `#if`,
-- so a name may have several definitions, and any of them may be the one that counts.

local branches = require("export.branches")
local clexer = require("macro.clexer")

local BLANKS = { space = true, comment = true }

---@class ExportDefine: ExportEntry a `#define` or an `#undef`
---@field name string
---@field body? string nil for an `#undef`
---@field has_parameters boolean
---@field is_exported boolean

---@class ExportDefines
---@field by_name table<string, ExportDefine[]> all, in order
---@field private live table<string, ExportDefine[]> those that nothing is sure to have ended
local Defines = {}
Defines.__index = Defines

---@return ExportDefines
local function new()
  return setmetatable({ by_name = {}, live = {} }, Defines)
end

---Takes note of a directive, if it is a `#define` or an `#undef`.
---@param entry ExportEntry
---@param is_exported boolean
---@param is_certain boolean false if it has conditions beyond those of its branch
function Defines:follow(entry, is_exported, is_certain)
  local text = entry.text:gsub("\\\r?\n", "")
  local word, name, rest = text:match("^%p+%s*(%a+)%s+([%w_$]+)(.*)")
  if word ~= "define" and word ~= "undef" then
    return
  end
  local define = entry --[[@as ExportDefine]]
  define.name, define.is_exported = name, is_exported
  define.has_parameters = rest:find("^%(") ~= nil
  define.body = word == "define" and rest:gsub("^%b()", "") or nil
  self.by_name[name] = self.by_name[name] or {}
  table.insert(self.by_name[name], define)
  local live = self.live[name] or {}
  while is_certain and #live > 0 and branches.contains(define.branch, live[#live].branch) do
    live[#live] = nil
  end
  live[#live + 1] = define.body and define or nil
  self.live[name] = live[1] and live or nil
end

---The definitions that a name may have here; nil if it has none.
---@param name string
---@return ExportDefine[]?
function Defines:of(name)
  return self.live[name]
end

---Whether a macro is sure to match `pattern`, in lower case.
---@param name string
---@param pattern string
---@return boolean
function Defines:always_holds(name, pattern)
  local definitions = self:of(name)
  for _, define in ipairs(definitions or {}) do
    if not define.body:lower():find(pattern) then
      return false
    end
  end
  -- The alternative to a single definition under an `#if` may come from elsewhere.
  return definitions ~= nil and (#definitions > 1 or definitions[1].branch.depth == 0)
end

---Whether a macro is sure to start with `static`, as zlib's `local` does.
---@param name string
---@return boolean
function Defines:means_static(name)
  return self.live[name] ~= nil and self:always_holds(name, "^%s*static%f[^%w_]")
end

---The tokens of a definition's body.
---@param define ExportDefine
---@param with_blanks? boolean
---@return table[]
local function body_tokens(define, with_blanks)
  local tokens = {}
  for type, text in clexer.scan_c(define.body) do
    if not BLANKS[type] then
      tokens[#tokens + 1] = { type, text }
    elseif with_blanks then
      tokens[#tokens + 1] = { "space", " " }
    end
  end
  return tokens
end

return { new = new, body_tokens = body_tokens }

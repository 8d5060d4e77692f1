-- What the source has said so far that bears on its header: conditions, macros, includes, pragmas
-- and static names. It is read from the output, each token once.

local branches = require("export.branches")
local clexer = require("macro.clexer")
local declarations = require("macro.c.declarations")
local defines = require("export.defines")
local directives = require("macro.c.directives")
local macro = require("macro")
local nestings = require("export.nesting")
local output = require("macro.c.output")
local pragmas = require("export.pragmas")

local output_token = macro.output_token

local PRAGMA_OPERATORS = { _Pragma = true, __pragma = true }
local SPACE = { "space", " " }

-- The engine spells out every directive that leads to a branch, so it is asked only about short
-- ones.
local LONGEST_CONFIRMED = 32

---@class ExportEntry a piece of text that is in the header, or may come to be
---@field text string
---@field branch ExportBranch
---@field position number its place among the file's directives and exports

---@class ExportHistory
---@field branch ExportBranch the present one
---@field defines ExportDefines
---@field pragmas ExportPragmas
---@field includes string[] the `#include` lines that stay in the source
---@field on_include? fun(directive: string)
---@field statics table<string, table<ExportBranch, boolean>> where each name was declared static
---@field private next integer the first output index not yet read
---@field private position integer
---@field private nesting ExportNesting
---@field private start integer where the present file-scope declaration starts
---@field private static_branch? ExportBranch where its `static` stood, if it has one
---@field private previous? string the type of the last token at file scope
---@field private is_body? boolean whether the open braces may be a function's
local History = {}
History.__index = History

---@return ExportHistory
local function new()
  return setmetatable({
    branch = branches.whole_file(),
    defines = defines.new(),
    pragmas = pragmas.new(),
    includes = {},
    statics = {},
    next = 1,
    position = 0,
    nesting = nestings.new(),
    start = 1,
  }, History)
end

---Gives a text the present place in the file.
---@param text string
---@return ExportEntry
function History:entry(text)
  self.position = self.position + 1
  return { text = text, branch = self.branch, position = self.position }
end

---@param text string
function History:follow_directive(text)
  local role, entry = self.nesting:follow_directive(text), self:entry(text)
  if role then
    self.branch = branches.after(self.branch, role, { text = text, position = entry.position })
    return
  end
  self.defines:follow(entry, false, true)
  self.pragmas:follow_directive(entry)
  if directives.included(text) then
    table.insert(self.includes, text)
    if self.on_include then
      self.on_include(text)
    end
  end
end

---The text of the name at `index`, with the parentheses that follow it.
---@param index integer
---@return string
local function call_at(index)
  local texts, depth = { (select(2, output_token(index))) }, 0
  repeat
    index = index + 1
    local type, text = output_token(index)
    depth = depth + (type == "(" and 1 or type == ")" and -1 or 0)
    texts[#texts + 1] = text
  until not type or (depth == 0 and type ~= "space")
  return texts[#texts] == ")" and table.concat(texts) or texts[1]
end

---@param name string a macro of this file, or a pragma operator
---@param index integer
function History:follow_macro(name, index)
  local definitions = self.defines:of(name)
  local action = definitions and self.pragmas:action_of_macro(definitions)
  if definitions and action then
    local takes_arguments = definitions[1].has_parameters
    self.pragmas:follow("pack", action, self:entry(takes_arguments and call_at(index) or name))
  elseif PRAGMA_OPERATORS[name] then
    local call = call_at(index)
    local inside = call:match('^_Pragma%s*%(%s*"(.*)"%s*%)$') or call:match("%((.*)%)$")
    self.pragmas:follow_directive(self:entry("#pragma " .. (inside or "")))
  end
end

---Notes the names of the static declaration that ends at `last`.
---@param last integer
function History:note_statics(last)
  local tokens = {}
  for index = self.start, last do
    local type, text = output_token(index)
    tokens[#tokens + 1] = type == "prepro" and SPACE or { type, text }
  end
  local declaration = declarations.parse(tokens, { skip_parameters = true })
  for _, declarator in ipairs(declaration and declaration.declarators or {}) do
    local name = declarator.name or ""
    self.statics[name] = self.statics[name] or {}
    self.statics[name][self.static_branch] = true
  end
end

---@param index integer of its last token
function History:end_declaration(index)
  if self.static_branch then
    self:note_statics(index)
  end
  self.start, self.static_branch = index + 1, nil
end

---@param type string
---@param text string
---@param index integer
function History:follow_file_scope(type, text, index)
  if type == ";" or type == "}" or (type == "{" and self.previous == "string") then
    self:end_declaration(index) -- the braces are those of `extern "C"`
  elseif type == "{" then
    self.is_body = self.previous == ")"
    self.nesting:follow(type)
  elseif (text == "static" or self.defines:means_static(text)) and self.previous ~= "[" then
    self.static_branch = self.branch
  end
  self.previous = type
end

---Reads what has been output since the last call.
function History:catch_up()
  local here, nesting, macros = output.here(), self.nesting, self.defines.by_name
  for index = self.next, here - 1 do
    local type, text = output_token(index)
    if type == "prepro" then
      self:follow_directive(text)
    elseif type ~= "space" and type ~= "comment" then
      if macros[text] or PRAGMA_OPERATORS[text] then
        self:follow_macro(text, index)
      end
      if nesting.depth == 0 then
        self:follow_file_scope(type, text, index)
      elseif type == "{" or type == "}" then
        nesting:follow(type)
        if nesting.depth == 0 and self.is_body then
          self:end_declaration(index)
        end
      end
    end
  end
  self.next = here
end

---Takes the engine's word for the open conditions. A macro that expands its contents by itself
---takes their output back, and may then give something else.
function History:confirm_branch()
  local conditions, texts = macro.conditions(), {}
  for _, group in ipairs(conditions) do
    table.move(group, 1, #group, #texts + 1, texts)
  end
  if table.concat(texts) ~= table.concat(branches.directives(self.branch)) then
    while self.branch.parent do
      self:follow_directive("#endif")
    end
    for _, text in ipairs(texts) do
      self:follow_directive(text)
    end
  end
end

---Catches up to an export, which always starts a declaration at file scope.
function History:reach_export()
  self:catch_up()
  if self.branch.size <= LONGEST_CONFIRMED then
    self:confirm_branch()
  end
  self.nesting.depth, self.start, self.static_branch = 0, self.next, nil
end

---Notes the macros that an export defines.
---@param text string
function History:follow_export(text)
  if text:find("#", 1, true) then
    local groups = { depth = 0 }
    for type, word in clexer.scan_c(text) do
      if type == "prepro" and not directives.follow(groups, word) and not groups.dead_depth then
        self.defines:follow(self:entry(word), true, groups.depth == 0)
      end
    end
  end
end

---Whether a name is sure to be static here.
---@param name string
---@return boolean
function History:is_static(name)
  local places, branch = self.statics[name], self.branch ---@type table?, ExportBranch?
  while places and branch and not places[branch] do
    branch = branch.parent
  end
  return places ~= nil and branch ~= nil
end

return { new = new }

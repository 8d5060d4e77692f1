-- Follows the names that a function declares, to tell whether a copy of a deferred statement would
-- still mean the same variables further on.
--
-- luam cannot see what a macro of the C preprocessor declares, so a name is hidden with one of
-- three degrees of certainty:
--
--   declared    by a declaration that we can read;
--   suspected   it is given to, or named in, something that is evidently a macro;
--   doubted     it is given to something that looks like a call, and so may be a macro.

local declarations = require("macro.c.declarations")
local defines = require("macro.c.defines")
local directives = require("macro.c.directives")
local guess = require("macro.c.guess")
local words = require("macro.c.words")

-- Two keys that are no names. Every deferred statement counts as using the first. One that calls a
-- header's macro, and so uses names that we cannot see, also uses the second.
local ANY_NAME, UNSEEN_NAME = "any name", "unseen name"

local MEMBER_OPERATORS = { ["."] = true, ["->"] = true }
local DECLARATOR_ENDS = { [";"] = true, ["="] = true, ["{"] = true }

---@alias DeferCertainty "declared"|"suspected"|"doubted"

---@class DeferScope one open block
---@field own table<string, boolean> the names declared in it
---@field lists integer[][] the lists of places that it has added to, once for each addition
---@field last_declaration integer

---@class DeferUse: CRange a name, perhaps with parentheses after it, that may be a macro
---@field name string
---@field starts_statement boolean

---@class DeferScopes
---@field tokens table<integer, table>
---@field open DeferScope[]
---@field places table<DeferCertainty, table<string, integer[]>> of each name in scope, in order
---@field redefined table<string, integer[]> where a `#define` or `#undef` changed each name
---@field use? DeferUse the one that the last token ended
---@field calls (DeferUse|false)[] for each open parenthesis
local Scopes = {}
Scopes.__index = Scopes

---@return DeferScope
local function new_scope()
  return { own = {}, lists = {}, last_declaration = 0 }
end

---@param tokens table<integer, table> the output, by index
---@param parameters table<string, boolean>
---@return DeferScopes
local function new(tokens, parameters)
  local scopes = setmetatable({
    tokens = tokens,
    open = { new_scope() },
    places = { declared = {}, suspected = {}, doubted = {} },
    redefined = {},
    calls = {},
  }, Scopes)
  for name in pairs(parameters) do
    scopes.open[1].own[name] = true
  end
  return scopes
end

---@param certainty DeferCertainty
---@param name string
---@param index integer
function Scopes:hide(certainty, name, index)
  local places = self.places[certainty][name] or {}
  self.places[certainty][name] = places
  table.insert(places, math.max(index, places[#places] or 0))
  table.insert(self.open[#self.open].lists, places)
end

---Where a variable of this function is hidden, a header's macro may have meant it.
---@param name string
---@param index integer
function Scopes:note_shadowing(name, index)
  local earlier = self.places.declared[name]
  if self.open[1].own[name] or (earlier and earlier[1]) then
    self:hide("suspected", UNSEEN_NAME, index)
    self:hide("doubted", ANY_NAME, index)
  end
end

---A macro cannot declare again what its own block has declared, so such names are safe from it.
---@param certainty DeferCertainty
---@param names table<string, boolean>
---@param index integer
function Scopes:hide_by_macro(certainty, names, index)
  local own = self.open[#self.open].own
  for name in pairs(names) do
    if not own[name] then
      self:hide(certainty, name, index)
      if certainty == "suspected" then
        self:note_shadowing(name, index)
      end
    end
  end
end

---The names in a range, apart from members.
---@param range CRange
---@return table<string, boolean>
function Scopes:names_in(range)
  local names, previous = {}, nil
  for index = range.first, range.last do
    local kind, text = table.unpack(self.tokens[index])
    if kind == "iden" and not MEMBER_OPERATORS[previous] then
      names[text] = true
    end
    previous = kind ~= "space" and kind or previous
  end
  return names
end

---@param range CRange
---@param index integer
function Scopes:suspect(range, index)
  self:hide_by_macro("suspected", defines.expand_names(self:names_in(range)), index)
end

---@param name string
---@param index integer
function Scopes:declare(name, index)
  local scope = self.open[#self.open]
  if not scope.own[name] then
    self:note_shadowing(name, index)
  end
  self:hide("declared", name, index)
  self:hide("doubted", UNSEEN_NAME, index)
  scope.own[name], scope.last_declaration = true, index
end

---Where a declaration has macros in it, any of its names may be the declared one.
---@param declaration CDeclaration
---@param index integer
function Scopes:suspect_macros_in(declaration, index)
  local parts = table.move(declaration.specifiers, 1, #declaration.specifiers, 1, {})
  for _, declarator in ipairs(declaration.declarators) do
    table.move(declarator.attributes, 1, #declarator.attributes, #parts + 1, parts)
    if declarations.is_function(declarator) then -- as in `int UNUSED(x)`
      self:suspect(declarator, index)
    end
  end
  local unknown, has_macro = {}, false
  for _, part in ipairs(parts) do
    if part.kind == "macro" or part.kind == "typedef" then
      unknown[#unknown + 1] = part
      if part.kind == "macro" or part.arguments or defines.find(part.text) then
        has_macro = true
      end
    end
  end
  for _, part in ipairs(has_macro and unknown or {}) do
    self:suspect(part, index)
  end
end

---Notes the names that the statement at `range.first` declares.
---@param range CParseOptions
function Scopes:note_statement(range)
  local index = range.first --[[@as integer]]
  local is_statement = words.kinds[self.tokens[index][2]] == "statement"
  if is_statement or not declarations.is_declaration(self.tokens, range) then
    return
  end
  local declaration = declarations.parse(self.tokens, range)
  if not declaration then
    local last = index
    while last < range.last and not DECLARATOR_ENDS[self.tokens[last][1]] do
      last = last + 1
    end
    self:suspect({ first = index, last = last }, index)
    return
  end
  for _, declared in ipairs(declarations.names(declaration)) do
    self:declare(declared.name, index)
  end
  local tag = declaration.tag
  if tag and tag.name and (tag.body or #declaration.declarators == 0) then
    self:hide("declared", tag.name, index)
  end
  self:suspect_macros_in(declaration, index)
end

---`NAME(...);` or `NAME;` may be a declaration.
---@param use DeferUse
---@param is_call boolean whether C could read it as a call
function Scopes:note_macro_statement(use, is_call)
  local define = defines.find(use.name)
  if define and not define.may_declare then
    return
  elseif define or not is_call or guess.looks_like_macro(use.name) then
    self:suspect(use, use.first)
    self:hide("doubted", ANY_NAME, use.first)
  else
    self:hide_by_macro(
      "doubted",
      self:names_in({ first = use.first + 1, last = use.last }),
      use.first
    )
  end
end

---Decides what a use was, now that the token after it is known.
---@param use DeferUse
---@param following table
function Scopes:judge(use, following)
  local kind, has_arguments = following[1], use.last > use.first
  local starts_body = kind == "{"
    or (words.kinds[following[2]] == "statement" and following[2] ~= "sizeof")
    or (kind == "iden" and has_arguments)
  if starts_body then -- such as a loop, whose variables need not be among its arguments
    self:hide("suspected", ANY_NAME, use.first)
  elseif
    use.starts_statement and (kind == ";" or (has_arguments and not MEMBER_OPERATORS[kind]))
  then
    self:note_macro_statement(use, has_arguments and kind ~= "=")
  end
end

---@param index integer
---@param token table
---@param previous table the last token before it that is not blank
---@param starts_statement boolean
function Scopes:note_token(index, token, previous, starts_statement)
  local kind, use = token[1], self.use
  self.use = nil
  if kind == "(" and use and use.last == use.first then
    table.insert(self.calls, use)
    return
  elseif use then
    self:judge(use, token)
  end
  if kind == "(" then
    table.insert(self.calls, false)
  elseif kind == ")" then
    self.use = table.remove(self.calls) or nil
    if self.use then
      self.use.last = index
    end
  elseif kind == "iden" and not words.kinds[token[2]] and words.kinds[previous[2]] ~= "tag" then
    self.use = { name = token[2], first = index, last = index, starts_statement = starts_statement }
  end
end

---@param kind string a token's type
function Scopes:note_brace(kind)
  if kind == "{" then
    table.insert(self.open, new_scope())
  elseif kind == "}" and #self.open > 1 then
    for _, places in ipairs(table.remove(self.open).lists) do
      table.remove(places)
    end
  end
end

---@param index integer
---@param directive string
function Scopes:note_directive(index, directive)
  local name = defines.subject(directive)
  if name then
    self.redefined[name] = self.redefined[name] or {}
    table.insert(self.redefined[name], index)
  elseif directives.included(directive) then
    self:hide("doubted", ANY_NAME, index)
  end
end

---@param places? integer[] in order
---@param first integer
---@param stop integer
---@return boolean found whether one of them is from `first` to before `stop`
local function has_place(places, first, stop)
  if not places then
    return false
  end
  local low, high = 1, #places + 1
  while low < high do
    local middle = (low + high) // 2
    if places[middle] < first then
      low = middle + 1
    else
      high = middle
    end
  end
  return low <= #places and places[low] < stop
end

---How surely something from `first` to before `stop`, and still in scope, hides one of `names`.
---@param names table<string, boolean>
---@param first integer
---@param stop integer
---@return DeferCertainty?
function Scopes:hiding(names, first, stop)
  local found = nil
  for name in pairs(names) do
    if
      has_place(self.places.declared[name], first, stop)
      or has_place(self.redefined[name], first, stop)
    then
      return "declared"
    elseif has_place(self.places.suspected[name], first, stop) then
      found = "suspected"
    elseif not found and has_place(self.places.doubted[name], first, stop) then
      found = "doubted"
    end
  end
  return found
end

---Whether the innermost block has a declaration at `first` or later.
---@param first integer
---@return boolean
function Scopes:declares_from(first)
  return self.open[#self.open].last_declaration >= first
end

return { new = new, ANY_NAME = ANY_NAME, UNSEEN_NAME = UNSEEN_NAME }

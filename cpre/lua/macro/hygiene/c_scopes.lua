-- Finds the locals and labels that a macro declares in C, and the tokens that refer to them.
--
-- It walks statements just far enough to know where scopes end, and leaves declarations to the
-- declaration parser. It never fails: what it cannot read, it takes for an expression.

local code = require("macro.code")
local declarations = require("macro.c.declarations")
local macro = require("macro")

local IS_OPENER = { ["("] = true, ["["] = true, ["{"] = true }
local IS_CLOSER = { [")"] = true, ["]"] = true, ["}"] = true }
local HAS_HEAD = { ["for"] = true, ["if"] = true, ["switch"] = true, ["while"] = true }
local HAS_MEMBERS = { struct = true, union = true }
-- After these, a name is a member, a tag or a label.
local NOT_BEFORE_A_VARIABLE =
  { ["."] = true, ["->"] = true, struct = true, union = true, enum = true, ["goto"] = true }

---A scope maps each name that the macro declares to true, and inherits through `__index`.
---@alias CScope table<string, true>

---@class CWalk
---@field tokens table[] without blanks and directives
---@field partners table<integer, integer> from an opening bracket to its closer
---@field blocks table<integer, true> the `{`s that hold a `;` or another such block
---@field members table<integer, true> the names of members, where they are declared
---@field labels table<string, true>
---@field bound table<table, true>
---@field file_scope? CScope the outermost scope, if the macro is used outside any function
local Walk = {}
Walk.__index = Walk

---@param parent? CScope
---@return CScope
local function new_scope(parent)
  return setmetatable({}, { __index = parent })
end

---@param index integer
---@return string? text
function Walk:text(index)
  return self.tokens[index] and self.tokens[index][2]
end

---@param index integer
---@return table? token if it is a name of the macro's own
function Walk:own_name(index)
  local token = self.tokens[index]
  return token and token[1] == "iden" and not token.user and not code.is_macro(token) and token
end

---A bracket that is never closed pairs with the end.
function Walk:pair_brackets()
  local open = {}
  for index, token in ipairs(self.tokens) do
    if IS_OPENER[token[1]] then
      open[#open + 1], self.partners[index] = index, #self.tokens + 1
    elseif IS_CLOSER[token[1]] and open[1] then
      local opener = table.remove(open)
      self.partners[opener] = index
      self.blocks[open[#open] or 0] = self.blocks[open[#open] or 0] or self.blocks[opener]
    elseif token[1] == ";" then
      self.blocks[open[#open] or 0] = true
    end
  end
end

---Walks one token of an expression, or the block that it opens.
---@param index integer
---@param scope CScope
---@return integer after
function Walk:step(index, scope)
  local text, token = self:text(index), self:own_name(index)
  local is_tag_body = HAS_MEMBERS[self:text(index - 1)] or HAS_MEMBERS[self:text(index - 2)]
  if text == "{" and self.blocks[index] and not is_tag_body then
    return self:statement(index, scope)
  elseif text == "offsetof" and self.partners[index + 1] then
    self.members[self.partners[index + 1] - 1] = true
  elseif token and scope[text] and not self.members[index] then
    self.bound[token] = not NOT_BEFORE_A_VARIABLE[self:text(index - 1)] or nil
  end
  return index + 1
end

---@param first integer
---@param last integer
---@param scope CScope
function Walk:expression(first, last, scope)
  while first <= last do
    first = self:step(first, scope)
  end
end

---@param index integer
---@param scope CScope
function Walk:declare(index, scope)
  local token = self:own_name(index)
  if token then
    scope[token[2]], self.bound[token] = true, true
  end
end

---@param tag? CTag
function Walk:note_members(tag)
  local body = tag and tag.text ~= "enum" and tag.body
  for _, member in ipairs(body and declarations.parse_all(self.tokens, body) or {}) do
    self:note_members(member.tag)
    for _, declarator in ipairs(member.declarators) do
      self.members[declarator.name_index or 0] = true
    end
  end
end

---`a * b` is a declaration as a statement, but a product where its value is wanted: at the end of
---the macro, or of a `({ })`.
---@param declaration CDeclaration
---@return boolean
function Walk:is_product(declaration)
  local first, last = declaration.first, declaration.last
  local gives_value = self:text(last) ~= ";"
    or self:text(last + 1) == "}" and self:text(last + 2) == ")"
  local declarator = declaration.declarators[1]
  local starts_like_one = self.tokens[first][1] == "iden" and self:text(first + 1) == "*"
  return gives_value and starts_like_one and not (declarator and declarator.initializer)
end

---@param index integer
---@param last integer
---@return CDeclaration?
function Walk:declaration_at(index, last)
  local options = { first = index, last = last }
  local declaration = declarations.is_declaration(self.tokens, options)
    and declarations.parse(self.tokens, options)
  return declaration and not self:is_product(declaration) and declaration or nil
end

---@param declaration CDeclaration
---@param scope CScope
---@return integer after
function Walk:declaration(declaration, scope)
  self:note_members(declaration.tag)
  local position = declaration.first
  for _, name in ipairs(declarations.names(declaration)) do
    local is_function = name.derivations and declarations.is_function(name)
    local has_linkage = declaration.storage.extern
      or is_function and not declaration.storage.typedef
    self:expression(position, name.name_index - 1, scope)
    if scope ~= self.file_scope and not has_linkage then
      self:declare(name.name_index, scope)
    end
    position = name.name_index + 1
  end
  if declaration.body then
    scope = new_scope(scope)
    for _, parameter in ipairs(declaration.declarators[1].derivations[1].parameters or {}) do
      self:declare(parameter.declarators[1].name_index or 0, scope)
    end
  end
  self:expression(position, declaration.last, scope)
  return declaration.body and self:statement(declaration.body, scope) or declaration.last + 1
end

---@param first integer
---@param last integer
---@param scope CScope
function Walk:statements(first, last, scope)
  while first <= last do
    first = self:statement(first, scope, last)
  end
end

---An expression ends at a `;`, with a block as in `FOREACH(x) { }`, or with the use of a macro that
---is a whole statement, as in `SWAP(a, b) int next;`.
---@param index integer
---@param last integer
---@param scope CScope
---@return integer after
function Walk:expression_statement(index, last, scope)
  repeat
    local stop, text = self.partners[index] or index, self:text(index)
    local is_use = text == "(" and index > 1 and code.is_macro(self.tokens[index - 1])
    local word_follows = is_use and (self:text(stop + 1) or ""):find("^[%a_]")
    local ends = text == ";" or text == "{" and self.blocks[index] or word_follows
    self:expression(index, math.min(stop, #self.tokens), scope)
    index = stop + 1
  until ends or index > last
  return index
end

---`for`, `if`, `switch` and `while`: the head may declare names for the whole statement.
---@param index integer
---@param last integer
---@param scope CScope
---@return integer after
function Walk:headed_statement(index, last, scope)
  local first, closer = index + 2, self.partners[index + 1]
  scope = new_scope(scope)
  local declaration = self:text(index) == "for" and self:declaration_at(first, closer - 1)
  self:expression(declaration and self:declaration(declaration, scope) or first, closer - 1, scope)
  local after = self:statement(closer + 1, scope, last)
  local has_else = self:text(index) == "if" and self:text(after) == "else"
  return has_else and self:statement(after + 1, scope, last) or after
end

---@param index integer
---@param scope CScope
---@param last? integer the last token of the enclosing block
---@return integer after
function Walk:statement(index, scope, last)
  local text = self:text(index)
  last = last or #self.tokens
  if index > last then
    return index
  elseif text == "{" then
    self:statements(index + 1, self.partners[index] - 1, new_scope(scope))
    return self.partners[index] + 1
  elseif HAS_HEAD[text] and self.partners[index + 1] then
    return self:headed_statement(index, last, scope)
  elseif text == "do" or text == "else" then
    return self:statement(index + 1, scope, last)
  elseif text == "case" or self:text(index + 1) == ":" then
    return self:statement(self:label(index, last, scope), scope, last)
  end
  local declaration = self:declaration_at(index, last)
  return declaration and self:declaration(declaration, scope)
    or self:expression_statement(index, last, scope)
end

---`name:`, `default:` or `case value:`
---@param index integer
---@param last integer
---@param scope CScope
---@return integer after
function Walk:label(index, last, scope)
  local token = self:own_name(index)
  if token then
    self.labels[token[2]], self.bound[token] = true, true
    return index + 2
  end
  while index <= last and self:text(index) ~= ":" do
    index = self:step(index, scope)
  end
  return index + 1
end

---A label is visible in its whole function, also to GNU C's `&&label`.
function Walk:bind_jumps()
  for index = 2, #self.tokens do
    local token, before = self:own_name(index), self:text(index - 1)
    local takes_address = before == "&&" and (self:text(index - 2) or ""):find("^[=,({?:]$")
    if token and self.labels[token[2]] and (before == "goto" or takes_address) then
      self.bound[token] = true
    end
  end
end

---@param tokens table[]
---@return Analysis
local function analyse(tokens)
  local walk = { tokens = {}, partners = {}, blocks = {}, members = {}, labels = {}, bound = {} }
  for _, token in ipairs(tokens) do
    walk.tokens[#walk.tokens + 1] = not code.is_blank(token) and token[1] ~= "prepro" and token
      or nil
  end
  local scope = new_scope()
  local is_expanding, level = pcall(macro.level)
  walk.file_scope = is_expanding and level == 0 and scope or nil
  setmetatable(walk, Walk):pair_brackets()
  walk:statements(1, #walk.tokens, scope)
  walk:bind_jumps()
  return { bound = walk.bound, free = {}, method_colons = {}, method_parentheses = {} }
end

return { analyse = analyse }

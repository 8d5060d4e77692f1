-- Works out what each of a macro's own names refers to, by Lua's rules of scope.
--
-- Only the macro's own bindings are tracked. One of the user's cannot capture the macro's names,
-- since those end up either fresh or behind an alias.

local code = require("macro.code")
local lua_tree = require("macro.hygiene.lua_tree")

---@class Analysis
---@field bound table<table, true> the tokens that declare, or refer to, what the macro binds
---@field free table<table, Access> the tokens that name any other variable
---@field method_colons table<table, true> the `:` of each `function a:b()` in the macro
---@field method_parentheses table<table, string> its `(`, and what must follow an added `self`
---@field can_enclose? boolean whether it has outermost locals, and only the macro can use them

---@class Scope
---@field parent? Scope
---@field variables table<string, true>
---@field labels table<string, true>
---@field is_function? boolean

---@class Walk: Analysis
---@field tree SyntaxTree
---@field exposes boolean whether code that we cannot see may assign a name
---@field is_shared? boolean whether the outermost scope matters to the code that follows

---@type table<string, fun(walk: Walk, node: SyntaxNode, scope: Scope)>
local visitors = {}

---@param parent? Scope
---@param is_function? boolean
---@return Scope
local function new_scope(parent, is_function)
  return { parent = parent, variables = {}, labels = {}, is_function = is_function }
end

---@param walk Walk
---@param index? integer
---@return table? token if it is the macro's own
local function own_token(walk, index)
  local token = walk.tree.units[index]
  return token and not token.user and not walk.tree.holes[token] and token or nil
end

---@param scope? Scope
---@param name string
---@return boolean
local function is_bound(scope, name)
  return scope ~= nil and (scope.variables[name] or is_bound(scope.parent, name))
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
local function visit(walk, node, scope)
  (visitors[node.rule] or visitors.children)(walk, node, scope)
end

---@param walk Walk
---@param node SyntaxNode a Binding
---@param scope Scope
local function declare(walk, node, scope)
  local token = own_token(walk, node.first)
  -- A local `_ENV` does its work by its name.
  local is_private = token and token[2] ~= "_ENV" and not code.is_macro(token)
  if token then
    scope.variables[token[2]], walk.bound[token] = true, is_private or nil
  end
  if not scope.parent then
    walk.can_enclose, walk.is_shared = true, walk.is_shared or not is_private
  end
end

---@param walk Walk
---@param node SyntaxNode a Reference
---@param scope Scope
---@param access Access
local function refer(walk, node, scope, access)
  local token = own_token(walk, node.first)
  if not token or code.is_macro(token) then
    return
  elseif is_bound(scope, token[2]) then
    walk.bound[token] = token[2] ~= "_ENV" or nil
  elseif not is_bound(scope, "_ENV") then
    walk.free[token] = access
  end
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.children(walk, node, scope)
  for _, child in ipairs(node) do
    visit(walk, child, scope)
  end
end

---Visits the statements of a block in a scope that has been made for it. Its labels are visible
---throughout, so they come first.
---@param walk Walk
---@param block SyntaxNode
---@param scope Scope
local function visit_block(walk, block, scope)
  for _, statement in ipairs(block) do
    local label = statement[1] and statement[1].rule == "Label" and statement[1]
    local token = label and label.first and own_token(walk, label.first + 1)
    if token then
      scope.labels[token[2]], walk.bound[token] = true, true
    elseif label and not scope.parent then
      walk.is_shared = true
    end
  end
  visitors.children(walk, block, scope)
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Block(walk, node, scope)
  visit_block(walk, node, new_scope(scope))
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Stat(walk, node, scope)
  local token = not scope.parent and walk.tree.units[node.first]
  if token and (walk.tree.holes[token] or code.is_macro(token) or token[1] == "marker") then
    walk.is_shared = true -- it may declare anything
  end
  visitors.children(walk, node, scope)
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Reference(walk, node, scope)
  refer(walk, node, scope, walk.exposes and "exposed" or "read")
end

---The target of an assignment, or the name of a function: a lone name is written to.
---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Var(walk, node, scope)
  if node.first and node.first == node.last then
    refer(walk, node[1], scope, "write")
  else
    visitors.children(walk, node, scope)
  end
end
visitors.FuncName = visitors.Var

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Goto(walk, node, scope)
  local token = node.first and own_token(walk, node.first + 1)
  while token and scope and not scope.labels[token[2]] do
    scope = not scope.is_function and scope.parent
  end
  if token and scope then
    walk.bound[token] = true
  end
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Attrib(walk, node, scope)
  local attribute = node.first and walk.tree.units[node.first + 1]
  if attribute and attribute[2] == "close" and not scope.parent then
    walk.is_shared = true -- it is closed when the user's block ends
  end
end

---Visits a construct whose expressions do not see the names that it binds, as in `local x = x`.
---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
---@param inner Scope where its names go, and its block if it has one
local function visit_binder(walk, node, scope, inner)
  for _, child in ipairs(node) do
    if child.rule ~= "Binding" and child.rule ~= "Block" then
      visit(walk, child, scope)
    end
  end
  for _, child in ipairs(node) do
    if child.rule == "Binding" then
      declare(walk, child, inner)
    elseif child.rule == "Block" then
      visit_block(walk, child, inner)
    end
  end
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.LocalAssign(walk, node, scope)
  visit_binder(walk, node, scope, scope)
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.NumericFor(walk, node, scope)
  visit_binder(walk, node, scope, new_scope(scope))
end
visitors.GenericFor = visitors.NumericFor

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.FuncBody(walk, node, scope)
  visit_binder(walk, node, scope, new_scope(scope, true))
end

---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.LocalFunction(walk, node, scope)
  declare(walk, node[1], scope)
  visit(walk, node[2], scope)
end

---The condition sees the locals of the block.
---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.Repeat(walk, node, scope)
  local inner = new_scope(scope)
  visit_block(walk, node[1], inner)
  visitors.children(walk, { table.unpack(node, 2) }, inner)
end

---A method binds `self` without naming it.
---@param walk Walk
---@param node SyntaxNode
---@param scope Scope
function visitors.GlobalFunction(walk, node, scope)
  local name, body, inner = node[1], node[2], new_scope(scope, true)
  local colon = name[2] and body.first and own_token(walk, name[2].first)
  if colon then
    inner.variables.self, walk.method_colons[colon] = true, true
    walk.method_parentheses[walk.tree.units[body.first]] = #body > 1 and ", " or ""
  end
  visit(walk, name, scope)
  visit_binder(walk, body, scope, inner)
end

---@param tree SyntaxTree
---@return boolean exposes whether it is a list of names, or holds a macro that was not expanded
local function exposes_names(tree)
  local only_names = true
  for _, token in ipairs(tree.units) do
    if not token.user and code.is_macro(token) then
      return true
    end
    only_names = only_names and (token[1] == "iden" or token[1] == ",")
  end
  return only_names
end

---@param tokens table[]
---@return Analysis? analysis nil if the tokens are not Lua
local function analyse(tokens)
  local tree = lua_tree.parse(tokens)
  if not tree then
    return nil
  end
  local walk = { bound = {}, free = {}, method_colons = {}, method_parentheses = {} }
  walk.tree, walk.exposes = tree, exposes_names(tree)
  visit_block(walk, tree, new_scope())
  walk.can_enclose = walk.can_enclose and tree.is_chunk and not walk.is_shared
  return walk
end

return { analyse = analyse }

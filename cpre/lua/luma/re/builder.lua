-- Builds an LPeg pattern from the tree that luma.re.syntax makes.

local grammar = require("leg.grammar")
local lpeg = require("lpeg")
local predefined = require("luma.re.predefined")
local syntax = require("luma.re.syntax")
local P = lpeg.P

---@class luma.Scope
---@field defs? table the user's definitions
---@field tokens? table<string, Pattern> names that come after those
---@field trace? Pattern matched after every terminal, to find how far a match gets
---@field rules? table<string, true> the rules of the innermost grammar

---@type table<string, fun(scope: luma.Scope, ...): Pattern>
local nodes = {}

---@type table<string, fun(pattern: Pattern, operand: any, scope: luma.Scope): Pattern>
local suffixes = {}

---@param format string
---@param ... any
local function fail(format, ...)
  error(format:format(...), 0)
end

---@param scope luma.Scope
---@param node luma.Node
---@return Pattern
local function build_node(scope, node)
  return nodes[node.kind](scope, table.unpack(node))
end

---@param scope luma.Scope
---@param changes table
---@return luma.Scope
local function inner_scope(scope, changes)
  return grammar.complete(changes, scope)
end

---@param scope luma.Scope
---@param pattern Pattern
---@return Pattern
local function terminal(scope, pattern)
  return scope.trace and pattern * scope.trace or pattern
end

---What a predicate looks at is not part of the progress of a match.
---@param scope luma.Scope
---@param node luma.Node
---@return Pattern
local function build_untraced(scope, node)
  return build_node(inner_scope(scope, { trace = false }), node)
end

---@param scope luma.Scope
---@param text string
---@return Pattern
function nodes.literal(scope, text)
  return terminal(scope, P(text))
end

---@param scope luma.Scope
---@param first string
---@param last string
---@return Pattern
function nodes.range(scope, first, last)
  return terminal(scope, lpeg.R(first .. last))
end

---@param scope luma.Scope
---@return Pattern
function nodes.any(scope)
  return terminal(scope, P(1))
end

---@param scope luma.Scope
---@param members luma.Node
---@return Pattern
function nodes.complement(scope, members)
  return terminal(scope, 1 - build_untraced(scope, members))
end

---@param scope luma.Scope
---@param name string
---@return Pattern
function nodes.definition(scope, name)
  local value = scope.defs and scope.defs[name]
  if value == nil then
    value = scope.tokens and scope.tokens[name]
      or predefined.names[name]
      or fail("name '%s' is not defined: make it a rule, or an entry of the definitions", name)
  end
  local accepted, pattern = pcall(P, value)
  return terminal(scope, accepted and pattern or fail("'%s' is not a pattern: %s", name, pattern))
end

---@param scope luma.Scope
---@param name string
---@return Pattern
function nodes.rule(scope, name)
  return scope.rules and scope.rules[name] and lpeg.V(name)
    or fail("rule '%s' is not defined", name)
end

---@param scope luma.Scope
---@param name string
---@return Pattern
function nodes.name(scope, name)
  return scope.rules and scope.rules[name] and lpeg.V(name) or nodes.definition(scope, name)
end

---@param scope luma.Scope
---@param ... { [1]: string, [2]: luma.Node }
---@return Pattern
function nodes.grammar(scope, ...)
  local names, rules = {}, { (...)[1] }
  for _, rule in ipairs({ ... }) do
    names[rule[1]] = not names[rule[1]] or fail("rule '%s' is defined twice", rule[1])
  end
  scope = inner_scope(scope, { rules = names })
  for _, rule in ipairs({ ... }) do
    rules[rule[1]] = build_node(scope, rule[2])
  end
  return P(rules)
end

---@param scope luma.Scope
---@param ... luma.Node
---@return Pattern
function nodes.choice(scope, ...)
  local pattern = P(false)
  for _, node in ipairs({ ... }) do
    pattern = pattern + build_node(scope, node)
  end
  return pattern
end

---@param scope luma.Scope
---@param ... luma.Node
---@return Pattern
function nodes.sequence(scope, ...)
  local pattern = P(true)
  for _, node in ipairs({ ... }) do
    pattern = pattern * build_node(scope, node)
  end
  return pattern
end

---@param scope luma.Scope
---@param node luma.Node
---@return Pattern
function nodes.followed_by(scope, node)
  return #build_untraced(scope, node)
end

---@param scope luma.Scope
---@param node luma.Node
---@return Pattern
function nodes.not_followed_by(scope, node)
  return -build_untraced(scope, node)
end

---@param scope luma.Scope
---@param primary luma.Node
---@param ... luma.Node
---@return Pattern
function nodes.suffixed(scope, primary, ...)
  local pattern = build_node(scope, primary)
  for _, suffix in ipairs({ ... }) do
    pattern = suffixes[suffix.kind](pattern, suffix[1], scope)
  end
  return pattern
end

---@param scope luma.Scope
---@param key string
---@return Pattern
function nodes.back_reference(scope, key)
  local same_text = lpeg.Cmt(lpeg.Cb(key), function(subject, position, earlier)
    local after = type(earlier) == "string" and position + #earlier
    return after and subject:sub(position, after - 1) == earlier and after
  end)
  return terminal(scope, same_text)
end

---@param scope luma.Scope
---@param key string|false
---@param node luma.Node
---@return Pattern
function nodes.group(scope, key, node)
  return lpeg.Cg(build_node(scope, node), key or nil)
end

nodes.position = lpeg.Cp

for kind, capture in pairs({ capture = lpeg.C, substitution = lpeg.Cs, table = lpeg.Ct }) do
  nodes[kind] = function(scope, node)
    return capture(build_node(scope, node))
  end
end

local operators = getmetatable(P(true))
suffixes.repetition = operators.__pow
suffixes.replace = operators.__div
suffixes.into_table = lpeg.Ct

---@param pattern Pattern
---@param count integer
---@return Pattern
function suffixes.exactly(pattern, count)
  if count == 0 then
    return P(true)
  end
  local half = suffixes.exactly(pattern, count // 2)
  return half * half * (count % 2 == 1 and pattern or true)
end

local WITH_DEFINITION = { transform = operators.__div, match_time = lpeg.Cmt, fold = lpeg.Cf }
for kind, capture in pairs(WITH_DEFINITION) do
  suffixes[kind] = function(pattern, name, scope)
    local value = scope.defs and scope.defs[name]
    return capture(pattern, value or fail("name '%s' is not among the definitions", name))
  end
end

---Raises an error that has no position if the pattern is bad.
---@param source string
---@param scope luma.Scope
---@return Pattern
local function build(source, scope)
  local built, result = pcall(build_node, scope, syntax.parse(source))
  -- LPeg's own complaints, about left recursion for one, name a line of this file.
  return built and result or error((tostring(result):gsub("^[^\n]-:%-?%d+: ", "")), 0)
end

return { build = build }

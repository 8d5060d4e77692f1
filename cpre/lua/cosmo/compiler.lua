-- Turns a template into the source of a Lua function.
--
-- `int $name($params[[$type, ]])` becomes, in outline:
--
--     function(env0)
--       return "int " .. text(env0.name) .. "(" .. each(env0.params, function(env1)
--         return text(env1.type or env0.type) .. ", "
--       end) .. ")"
--     end
--
-- The depth of a subtemplate is known here, so inheriting a key is a chain of `or`, and filling
-- a template makes no tables for scopes.

local expression = require("cosmo.expression")
local parser = require("cosmo.parser")

-- What compiled functions need in scope.
local PRELUDE = [[
local runtime = require("cosmo.runtime")
local text, field, call, each = runtime.text, runtime.field, runtime.call, runtime.each
local type, concat = type, table.concat
]]

-- Lua parses `..` by recursion, and stops at 200 levels.
local LONGEST_CHAIN = 60

local template_code

---@param value string|integer
---@return string literal
local function literal(value)
  return ("%q"):format(value)
end

---@param key string|integer
---@param depth integer the number of subtemplates around the selector
---@return string code
local function lookup_code(key, depth)
  if key == "self" and depth > 0 then
    return "env" .. depth
  end
  local reads = {}
  for level = depth, 0, -1 do
    reads[#reads + 1] = ("env%d[%s]"):format(level, literal(key))
  end
  return "(" .. table.concat(reads, " or ") .. ")"
end

---@param code cosmo.Expression
---@param depth integer
---@return string code
local function expression_code(code, depth)
  return expression.to_lua(code, function(key)
    return lookup_code(key, depth)
  end)
end

---@param selector cosmo.Selector
---@param depth integer
---@return string code that gives the selected value
local function value_code(selector, depth)
  if selector.expression then
    return expression_code(selector.expression, depth)
  end
  local code = lookup_code(selector.path[1], depth)
  for i = 2, #selector.path do
    code = ("field(%s, %s, %s)"):format(code, literal(selector.path[i]), literal(selector.name))
  end
  return code
end

---@param alternatives cosmo.Template[]
---@param depth integer their own
---@return string code for a list of functions
local function alternatives_code(alternatives, depth)
  local functions = {}
  for i, template in ipairs(alternatives) do
    functions[i] = ("function(env%d) return %s end"):format(depth, template_code(template, depth))
  end
  return "{ " .. table.concat(functions, ", ") .. " }"
end

---@param selector cosmo.Selector
---@param depth integer
---@return string code that gives the selector's text
local function selector_code(selector, depth)
  local value, name = value_code(selector, depth), literal(selector.name)
  local arguments = selector.arguments and expression_code(selector.arguments, depth)
  if selector.alternatives then
    local alternatives = alternatives_code(selector.alternatives, depth + 1)
    return ("each(%s, %s, %s, %s)"):format(value, arguments, name, alternatives)
  elseif arguments then
    return ("call(%s, %s, %s)"):format(value, arguments, name)
  end
  return "text(" .. value .. ")"
end

---@param template cosmo.Template
---@param depth integer
---@return string code that gives the filled template
function template_code(template, depth)
  local pieces, nests = {}, false
  for _, node in ipairs(template) do
    if type(node) == "table" then
      pieces[#pieces + 1] = selector_code(node, depth)
      nests = nests or node.alternatives ~= nil
    elseif node ~= "" then
      pieces[#pieces + 1] = literal(node)
    end
  end
  if #pieces > (nests and LONGEST_CHAIN // 10 or LONGEST_CHAIN) then
    return "concat({ " .. table.concat(pieces, ", ") .. " })"
  end
  return pieces[1] and table.concat(pieces, " .. ") or '""'
end

---@param text string a template
---@param name string what messages call it
---@param first_line? integer
---@return string code a function expression, to be placed after `PRELUDE`
local function to_function(text, name, first_line)
  return 'function(env0) if type(env0) ~= "table" then env0 = { it = env0 } end return '
    .. template_code(parser.parse(text, name, first_line), 0)
    .. " end"
end

return { PRELUDE = PRELUDE, to_function = to_function }

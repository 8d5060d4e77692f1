-- The property that defines hygiene: renaming the user's variables does not change what a program
-- does, even if they take the names that its macros use.
--
-- Programs and macro bodies are both random. The user's variables are written @1, @2 and so on,
-- and each program is run with several ways of naming them.

local macro = require("macro")
require("macro.hygiene")

local PROGRAMS, NAMINGS, VARIABLES = 40, 4, 8
local MACRO_LOCALS = { "tmp", "i", "x", "self" }
local TEMPTING =
  { "tmp", "i", "x", "self", "count", "limit", "math", "ipairs", "skip", "setmetatable", "object" }

local function pick(list)
  return list[math.random(#list)]
end

local function extend(list, item)
  local longer = table.move(list, 1, #list, 1, {})
  longer[#longer + 1] = item
  return longer
end

-- A scope has the names that can be read and assigned, a way to choose a new one, the macros
-- defined so far, and whether it is in a macro's body.
local function with(scope, name)
  return setmetatable({ names = extend(scope.names, name) }, { __index = scope })
end

local function expression(scope, depth)
  local form = depth == 0 and math.random(2) or math.random(6)
  if form == 1 then
    return pick(scope.names)
  elseif form == 2 then
    return scope.in_macro and pick({ "limit", "(value)" }) or tostring(math.random(9))
  end
  local name, inner = scope.new_name(), expression(scope, depth - 1)
  if form == 3 then
    local format = scope.in_macro and "math.fmod(%s + %s, 97)" or "(%s * 3 + %s) %% 97"
    return format:format(inner, expression(scope, depth - 1))
  elseif form == 4 then
    local body = expression(with(scope, name), depth - 1)
    return ("(function(%s) return %s end)(%s)"):format(name, body, inner)
  elseif form == 5 and scope.expression_macros[1] then
    return ("%s(%s)"):format(pick(scope.expression_macros), inner)
  end
  return ("({ tmp = %s }).tmp"):format(inner)
end

-- N is a new name, T a target, E an expression, and B a block; after a `+` they see N.
local STATEMENTS = {
  "T = E;",
  "emit(E);",
  "do local N = E; +B end",
  "for N = 1, 1 + E % 2 do +B end",
  "repeat local N = E; +B until emit(N) or true;",
  "if E % 2 == 0 then B else B end",
}
local IN_MACROS = {
  "target = E;",
  "for _, N in ipairs({ E }) do +B end",
  "do if E % 2 == 0 then goto skip end do B end ::skip:: end",
  "do local object = { x = E }; function object:get() return self.x + (value) end "
    .. "emit(object:get()) end",
}

local function block(scope, depth)
  local statements = {}
  for index = 1, math.random(3) do
    local form = STATEMENTS[math.random(depth == 0 and 2 or #STATEMENTS)]
    if depth > 0 and scope.in_macro and math.random(2) == 1 then
      form = pick(IN_MACROS)
    elseif scope.statement_macros[1] and math.random(scope.in_macro and 8 or 2) == 1 then
      form = "M(T, E)"
    end
    local name = scope.new_name()
    statements[index] = form:gsub("(%+?)([NTEBM])", function(plus, part)
      return part == "N" and name
        or part == "T" and pick(scope.names)
        or part == "E" and expression(scope, 2)
        or part == "M" and pick(scope.statement_macros)
        or block(plus == "+" and with(scope, name) or scope, depth - 1)
    end)
  end
  return table.concat(statements, "\n")
end

local function new_program()
  local own =
    { names = { "count" }, in_macro = true, expression_macros = {}, statement_macros = {} }
  function own.new_name()
    return pick(MACRO_LOCALS)
  end
  local lines = { "local count, limit = 1, 2" }
  for number = 1, 3 do
    lines[#lines + 1] = ("hdef_ (VALUE%d(value) (%s))"):format(number, expression(own, 2))
    own.expression_macros[number] = "VALUE" .. number
    lines[#lines + 1] = ("hdef_ (DO%d(target, value) %s)"):format(number, block(own, 2))
    own.statement_macros[number] = "DO" .. number
  end
  local users = setmetatable({ names = { "@1", "@2" }, in_macro = false }, { __index = own })
  function users.new_name()
    return "@" .. math.random(VARIABLES)
  end
  lines[#lines + 1] = "limit = 5; do local @1, @2 = 3, 4;"
  lines[#lines + 1] = block(users, 2) .. "\nDO3(@1, @2) emit(@1); emit(@2) end emit(count)"
  return table.concat(lines, "\n")
end

local function tempting_names()
  local left, chosen = extend(TEMPTING, "emitted"), {}
  for number = 1, VARIABLES do
    chosen[tostring(number)] = table.remove(left, math.random(#left))
  end
  return chosen
end

local function output_of(source)
  local output = {}
  local environment = setmetatable({}, { __index = _G })
  function environment.emit(value)
    output[#output + 1] = value
  end
  local finished, problem = macro.eval("do " .. source .. " end", environment)
  return finished and table.concat(output, " ") or nil, problem
end

math.randomseed(8)
local broken_without_hygiene = 0
for _ = 1, PROGRAMS do
  local program = new_program()
  local expected = assert(output_of((program:gsub("@", "user"))))
  local source
  for _ = 1, NAMINGS do
    source = program:gsub("@(%d)", tempting_names())
    local output, problem = output_of(source)
    assert(output == expected, ("%s\ngave %s, not %s"):format(source, output or problem, expected))
  end
  if output_of((source:gsub("hdef_", "def_"))) ~= expected then
    broken_without_hygiene = broken_without_hygiene + 1
  end
end
print("unchanged by renaming", broken_without_hygiene > PROGRAMS / 2)

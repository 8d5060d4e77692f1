-- Calls the whole macro API with random arguments at random moments: inside macros, handlers,
-- nested expansions and coroutines, and through Getters of files that have ended. Any call may
-- raise; none may crash, and the engine must still work afterwards.

local Getter = require("macro.Getter")
local macro = require("macro")

math.randomseed(tonumber(arg[1]))

local function sorted_functions(source, excluded)
  local names = {}
  for name, value in pairs(source) do
    if type(value) == "function" and not excluded[name] then
      names[#names + 1] = name
    end
  end
  table.sort(names)
  return names
end

local getters, values = {}, {}
local act

local function pick(list)
  return list[math.random(#list)]
end

local cycle = {}
cycle[1] = cycle

-- stylua: ignore
local CONSTANTS = {
  false, true, 0, 1, -1, 2, 0.5, 1 << 40, math.mininteger, math.maxinteger, "", "x", "GO",
  "{", "}", "(", "end", "END", "return", "GO GO }", "def_ x GO\n", "\0", "/*", "[[", "#if 0\n",
  "#else\n", "#endif\n", "line", {}, { {} }, { 1 }, { { 1, 2 } }, { { "iden", "GO" } },
  { { "prepro", "%" } }, { "marker", "" },
  { { "comment", "-" } }, { { "string", "[\n" } }, { { "keyword", "end" } }, { { "}", "" } },
  { { "generated", "x" } }, { "iden", "x", at = 3, key = 1 }, { subst = 1, parms = { 1 } }, cycle,
  io.stdin.read, coroutine.running(),
}

local function random_value()
  local choice = math.random(10)
  if choice == 1 then
    return nil
  elseif choice == 2 then
    return act
  end
  return pick(choice <= 5 and #values > 0 and values or CONSTANTS)
end

local function remember(_, ...)
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    if type(value) == "table" and value ~= macro.options then
      values[math.random(math.min(#values + 1, 20))] = value
    end
  end
end

local MACRO_CALLS = sorted_functions(macro, { stage = true, warn = true, eval = true })
local GETTER_CALLS = sorted_functions(Getter, {})

local function call_something()
  local get = pick(getters)
  if math.random(2) == 1 then
    local action = macro[pick(MACRO_CALLS)]
    remember(pcall(action, random_value(), random_value(), random_value()))
  else
    local names = math.random(2) == 1 and GETTER_CALLS or sorted_functions(get, {})
    remember(pcall(get[pick(names)], get, random_value(), random_value()))
  end
end

local calls_left = 0

function act(get)
  if getmetatable(get) == Getter then
    getters[math.random(math.min(#getters + 1, 2))] = get
  end
  if calls_left <= 0 then
    return nil
  end
  calls_left = calls_left - 1
  for _ = 1, math.random(6) do
    local call = math.random(8) == 1 and coroutine.wrap(call_something) or call_something
    call()
  end
  if math.random(30) == 1 then
    error(random_value())
  end
  return math.random(3) == 1 and random_value() or nil, math.random(4) == 1
end

local TEXT =
  "GO { GO\n#if A\nGO } GO { GO\n#else\nGO } do GO {\n#endif\nGO (x, GO) end GO } GO return GO"
local finished = 0
getters[1] = Getter.from_tl({})
for _ = 1, 1500 do
  for name in pairs(macro.macro_table) do
    macro.set_macro(name, nil)
  end
  macro.set_macro("GO", act)
  calls_left = 30
  finished = finished
    + (macro.substitute_tostring(TEXT, "text", pick({ false, true, "line" })) and 1 or 0)
end

calls_left = 0
macro.set_macro("x", "works")
print(finished > 50, macro.substitute_tostring("x", "text"))

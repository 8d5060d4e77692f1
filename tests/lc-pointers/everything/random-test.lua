-- Uses everything.lc at random, with right and wrong arguments. Further steps come from inside each
-- C function, callback, destructor and finalizer, between errors, yields, closes and collections.
-- The sanitizers and the library's count of its objects are the judges. Arguments: FIRST LAST seed.
local collector, m = require("collector"), require("everything")

local when_collected = collector.when_collected
local unpack = table.unpack or unpack
local STEPS, POOL_SIZE, MAX_DEPTH = 1500, 3, 4

local state, depth, budget, pools, paused = 1, 0, 0, {}, {}
local succeeded = {}
local act

-- The same numbers on every Lua, which math.random does not give.
local function random(limit)
  state = state * 16807 % 2147483647
  return state % limit + 1
end

local function pick(list)
  return list[random(list.n or #list)]
end

local function one_of(...)
  local choices = { n = select("#", ...), ... }
  return function()
    return pick(choices)
  end
end

-- Open objects are likelier, so that calls get somewhere.
local function object(class)
  return function()
    local chosen
    for _ = 1, pools[class] and 3 or 0 do
      chosen = pools[class][random(POOL_SIZE)]
      if chosen and not tostring(chosen):find("closed") then
        break
      end
    end
    return chosen
  end
end

local function remember(...)
  for index = 1, select("#", ...) do
    local value = select(index, ...)
    local class = type(value) == "userdata" and tostring(value):match("^%a+")
    if class then
      pools[class] = pools[class] or {}
      pools[class][random(POOL_SIZE)] = value
    end
  end
end

local function maybe(make)
  return function()
    return random(3) > 1 and make() or nil
  end
end

local function text()
  return ("%d"):format(random(1000)):rep(20)
end

local function odd()
  return pick({ n = 12, nil, true, 0, -1, 0.5, 0 / 0, 2 ^ 63, "", "a\0b", {}, { {} }, type })
end

local code, small = one_of(0, 0, 0, 1, 3), one_of(1, 2, 2, 3)

local function interfere()
  for _ = 1, random(3) - 1 do
    act()
  end
end

local function callback(result)
  return function()
    return function(...)
      remember(...)
      interfere()
      local ending = random(16)
      if ending == 1 then
        error(odd())
      elseif ending == 2 then
        coroutine.yield()
      end
      return ending == 3 and odd() or result()
    end
  end
end

local function pair(make)
  return function()
    return { make(), make() }
  end
end

local function fields(makers)
  return function()
    local values = {}
    for index = 1, #makers, 2 do
      values[makers[index]] = maybe(makers[index + 1])()
    end
    return values
  end
end

local function either(first, second)
  return function()
    return (random(2) == 1 and first or second)()
  end
end

local function file()
  if not pools.file or random(4) == 1 then
    pools.file = { assert(io.open("written", "w")) }
  end
  return pools.file[1]
end

local font, node, txn, image = object("Font"), object("Node"), object("Txn"), object("Image")
local point = either(object("Point"), fields({ "x", small }))
local body =
  either(object("Body"), fields({ "at", point, "corners", pair(point), "marks", pair(small) }))
local option_fields = fields({ "host", text, "user", text, "codes", pair(small), "font", font })
local mode = one_of("read", { "read", "write" }, 3)
local done, ask, count = callback(small), callback(maybe(text)), callback(small)

local function fresh_node()
  local made = m.Node.new(maybe(font)())
  remember(made)
  return made
end

local ACTIONS = {}

local function add(name, action, ...)
  ACTIONS[#ACTIONS + 1] = { name = name, action = action, makers = { ... } }
end

local function add_method(class, name, ...)
  add(class .. ":" .. name, function(self, ...)
    return self[name](self, ...)
  end, class == "Image" and either(image, object("Movie")) or object(class), ...)
end

local function add_field(class, name, make)
  add(class .. "." .. tostring(name), function(self)
    return self[name]
  end, object(class))
  if make then
    add(class .. "." .. tostring(name) .. " =", function(self, value)
      self[name] = value
    end, object(class), make)
  end
end

add("Font", m.Font, code)
add("Font.spare", m.Font.spare, small)
add("Node.new", m.Node.new, maybe(font))
add_field("Node", "first")
for _, name in ipairs({ "sum", "grow", "child", "pop" }) do
  add_method("Node", name)
end
add_method("Node", "add", either(node, fresh_node), code)
add_method("Node", "set_font", font)
add_method("Node", "set_label", text)
add_method("Node", "merge", either(node, fresh_node))
add_method("Node", "each", function()
  return function(event)
    event:set_note(text())
    return count()(event)
  end
end)
add_method("Node", "around", done)
add_method("Node", "nap", text)
add_method("Node", "jump", node)
add_method("Node", "trip", node, maybe(small))
add(
  "Event.kind",
  pcall,
  one_of(function(event)
    return event.kind
  end),
  object("Event")
)

add("Txn.begin", m.Txn.begin, maybe(txn), code)
add_field("Txn", "on_ask", maybe(ask))
for _, name in ipairs({ "run", "run_alone", "parent", "shut" }) do
  add_method("Txn", name)
end
add_method("Txn", "nest", code)
add_method("Txn", "commit", code)
add_method("Txn", "on_done", maybe(done))
add_method("Txn", "define", maybe(ask), maybe(done))
add_method("Txn", "set_input", text)
add_method("Txn", "set_weights", pair(small))

add("Decoder.new", m.Decoder.new)
add_method("Decoder", "read", small)
add("Image.new", m.Image.new)
for _, name in ipairs({ "again", "release", "movie" }) do
  add_method("Image", name)
end
add("Screen.new", m.Screen.new)
add_method("Screen", "show", image)
add_method("Screen", "image")
add_method("Screen", "push")

add("Point", m.Point, small, small)
add("Point.x_of", m.Point().x_of, point)
add_field("Point", "x", small)
add("Body", m.Body, fields({ "at", point, "level", mode }))
add("Body.level_of", m.Body().level_of, body)
add_field("Body", "at", point)
add_field("Body", "corners", either(pair(point), object("array")))
add_field("Body", "marks", pair(small))
add_field("Body", "key", one_of("", "abcd"))
add_field("Body", "left", small)
add_field("array", 2, either(small, point))
add("Track.new", m.Track.new, one_of(2, 2, 3))
add_field("Track", "samples", pair(small))
add_field("Track", "points", pair(point))
add_field("Track", "body", body)
add_method("Track", "resize", small)
for _, name in ipairs({ "all", "copy", "cursor" }) do
  add_method("Track", name)
end
add_method("Cursor", "count")
add("Options", m.Options, option_fields)
add("Options.sum", m.Options().sum, either(object("Options"), option_fields))
add_field("Options", "host", maybe(text))
add_field("Options", "codes", maybe(pair(small)))
add_field("Options", "font", maybe(font))
add("Plan", m.Plan, fields({ "options", option_fields }))
add_field("Plan", "options", option_fields)
add_method("Plan", "sum")
add("Stream.new", m.Stream.new, code)
add_field("Stream", "input", maybe(text))
add_field("Stream", "output", maybe(small))
add_method("Stream", "pump")

local item = either(text, either(small, pair(small)))
add("Store.new", m.Store.new)
add_method("Store", "fill", pair(text))
add_method("Store", "item", callback(maybe(item)))
for _, name in ipairs({ "entries", "values", "walk" }) do
  add_method("Store", name)
end
add("Walk()", function(walk)
  return walk()
end, object("Walk"))
add("echo", m.echo, item, maybe(item))
add("count_entries", m.count_entries, fields({ "a", text, "b", text }))

add("fill", m.fill, either(text, one_of("a")))
add("count_letters", m.count_letters, pair(text))
add("fetch", m.fetch, code)
add("tail", m.tail, text)
add("same_bits", m.same_bits, mode)
add("put", m.put, file)
add("close a file", io.close, file)
add("twice", m.twice, count, small)
add("list_rows", m.list_rows, callback(code))
add("send_request", m.send_request, done, ask)
add("answer", m.answer, code)

local CLOSABLE =
  { "Font", "Node", "Txn", "Decoder", "Image", "Screen", "Track", "Stream", "Store", "Walk" }
for _, class in ipairs(CLOSABLE) do
  add_method(class, "close")
end

-- Every other seed is about one class alone, whose objects then meet more often.
local FOCUSES = {
  "^Node ^Font",
  "^Txn",
  "^Image ^Screen ^Store ^Walk",
  "^Track ^array ^Point ^array",
  "^Options ^Plan ^Font",
}
local candidates

local function actions_matching(patterns)
  local matching = {}
  for pattern in patterns:gmatch("%S+") do
    for _, entry in ipairs(ACTIONS) do
      matching[#matching + 1] = entry.name:find(pattern) and entry or nil
    end
  end
  return matching
end

local function finish(entry, returned, ...)
  succeeded[entry] = succeeded[entry] or returned
  remember(...)
end

local function call_something()
  local entry, arguments = pick(candidates), {}
  for index, make in ipairs(entry.makers) do
    arguments[index] = (random(25) > 1 and make or either(odd, object(pick(CLOSABLE))))()
  end
  if random(5) > 1 then
    return finish(entry, pcall(entry.action, unpack(arguments, 1, #entry.makers)))
  end
  local thread = coroutine.create(function()
    return entry.action(unpack(arguments, 1, #entry.makers))
  end)
  paused[random(POOL_SIZE)] = thread
  finish(entry, coroutine.resume(thread))
end

-- Leaves an object that only a finalizer can reach, which uses it and puts it back.
local function abandon()
  local class = pick(CLOSABLE)
  local pool, position = pools[class] or {}, random(POOL_SIZE)
  local abandoned = pool[position]
  pool[position] = nil
  when_collected(function()
    pcall(remember, abandoned)
    pcall(interfere)
  end)
end

-- Has the next collections take steps.
local function pester()
  when_collected(function()
    pcall(act)
    if budget > 0 and random(3) > 1 then
      pester()
    end
  end)
end

function act()
  if budget == 0 or depth == MAX_DEPTH then
    return
  end
  budget, depth = budget - 1, depth + 1
  local choice = random(60)
  if choice == 1 then
    collectgarbage()
  elseif choice == 2 then
    pools[pick(CLOSABLE)] = nil
  elseif choice <= 8 then
    abandon()
  elseif choice <= 14 then
    pester()
  elseif choice <= 16 then
    pcall(coroutine.resume, paused[random(POOL_SIZE)])
  else
    pcall(call_something)
  end
  depth = depth - 1
end

m.set_hook(callback(small)())
for seed = tonumber((...)), tonumber((select(2, ...))) do
  state, budget = seed * 7919, STEPS
  candidates = actions_matching(seed % 2 == 0 and "." or FOCUSES[seed % #FOCUSES + 1])
  collector.set_eager(seed % 3 == 0)
  while budget > 0 do
    act()
  end
  for _ = 1, 3 do
    pools, paused = {}, {}
    m.set_hook(nil)
    m.send_request(tostring, tostring)
    _G.collect()
  end
  assert(m.alive_now() == 0, ("seed %d leaves %d objects"):format(seed, m.alive_now()))
  m.set_hook(callback(small)())
end
for _, entry in ipairs(ACTIONS) do
  assert(succeeded[entry], entry.name .. " never worked")
end
print("nothing is left")

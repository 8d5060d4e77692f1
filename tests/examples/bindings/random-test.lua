-- Uses the example bindings at random: any method of any object, with right or wrong arguments,
-- from callbacks, coroutines and finalizers, between closes and collections. Errors are expected.
-- The host's sanitizers and census are the judges. Arguments: [FIRST_SEED LAST_SEED].
local expat, posix = require("expat"), require("posix")
local sqlite, zlib = require("sqlite"), require("zlib")

local unpack = table.unpack or unpack
local STEPS, POOL_SIZE, MAX_DEPTH = 1500, 12, 4

local state, depth, pool, budget = 1, 0, {}, 0
local succeeded, is_closing = {}, false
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

local function any_object()
  return pool[random(POOL_SIZE)]
end

-- No string names anything outside the current folder.
local odd_value = one_of(nil, true, 0, -1, 3, 0.5, 0 / 0, 2 ^ 40, 2 ^ 63, "", "a\0b", {}, io.stdout)
local value = one_of(nil, 7, 1.5, "text", ("long"):rep(40), sqlite.blob("\0\1"))

local function callback()
  return function()
    for _ = 1, random(3) - 1 do
      act()
    end
    local ending = random(12)
    if ending == 1 then
      error(odd_value())
    elseif ending == 2 then
      coroutine.yield()
    end
    return ending == 3 and odd_value() or ("result %d"):format(random(1000))
  end
end

local function spy_table()
  return setmetatable({}, { __index = callback() })
end

local query = one_of(
  "SELECT f(1), 'a' || random() AS text FROM (VALUES (1), (2), (3))",
  "SELECT *, f(x) FROM t",
  "INSERT INTO t VALUES (f()) RETURNING *",
  "DELETE FROM t",
  "ALTER TABLE t ADD COLUMN y",
  "ROLLBACK",
  "nonsense"
)
local asking = one_of("SELECT :a, f(:a)", "INSERT INTO t (x) VALUES (:a)")
local xml = one_of("<a k='v'>", "<a>text<!--c--><?p d?><b/>more", "<b>x</b><b/>", "</a>", "<")
local path, size = one_of("file", "other", "folder"), one_of(0, 1, 100)

-- For each class: its maker, and for each method the makers of arguments that can work.
local CLASSES = {
  Database = {
    exec = { query },
    run = { asking, value },
    prepare = { one_of(query, asking) },
    rows = { query },
    transaction = { callback },
    define = { one_of("f", "g"), callback },
  },
  Statement = {
    bind = { value },
    bind_names = { spy_table },
    step = {},
    reset = {},
    values = {},
    columns = {},
    __call = {},
  },
  Parser = {
    feed = { xml, one_of(false, false, false, true) },
    stop = {},
  },
  File = { read = { size }, write = { value }, seek = { size }, truncate = { size }, stat = {} },
  Folder = { __call = {} },
  Deflater = { write = { value, one_of(nil, "none", "sync", "finish") } },
  Inflater = { write = { one_of("", "junk", zlib.compress(("text"):rep(2000))) } },
}
local HANDLERS = { "on_start", "on_end", "on_text", "on_comment", "on_instruction" }
local PROPERTIES = { "changes", "in_transaction", "error_code", "line", "on_text", "fd", "absent" }

local function new_database()
  local database = sqlite.Database()
  database:exec("CREATE TABLE t (x); INSERT INTO t VALUES (1), ('two')")
  database:define("f", callback())
  return database
end

local function new_parser()
  local parser = expat.Parser()
  parser.on_start, parser.on_text = callback(), callback()
  return parser
end

local MAKERS = {
  { new_database },
  { new_database },
  { new_parser },
  { sqlite.Database, one_of(":memory:"), one_of("read", "create") },
  { expat.Parser, one_of(nil, "|") },
  { posix.open, path, one_of("r", "w+", "a", "x") },
  { posix.opendir, path },
  { zlib.Deflater, one_of(nil, "gzip"), one_of(1, 99) },
  { zlib.Inflater, one_of(nil, "raw"), one_of(nil, 10) },
}

local function sorted_keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

local function arguments(makers, first)
  local list = { n = 0 }
  for i = first, #makers + (random(15) == 1 and 1 or 0) do
    local maker = random(12) > 1 and makers[i] or pick({ odd_value, any_object })
    local made = maker()
    list.n = list.n + 1
    if type(made) == "function" and maker ~= callback then
      made = made()
    end
    list[list.n] = made
  end
  return unpack(list, 1, list.n)
end

local function keep(result)
  if type(result) == "userdata" and result ~= io.stdout then
    pool[random(POOL_SIZE)] = result
  end
end

-- Lua finalizes nothing that is made while its state closes.
local function make()
  local maker = pick(MAKERS)
  if not is_closing then
    keep((maker[1](arguments(maker, 2))))
  end
end

local function call_method(object)
  local class = tostring(object):match("%u%a+")
  local name = pick(sorted_keys(CLASSES[class]))
  local receiver = random(20) > 1 and object or any_object()
  if name == "__call" then
    receiver()
  else
    keep((object[name](receiver, arguments(CLASSES[class][name], 1))))
  end
  succeeded[class .. "." .. name] = true
end

-- Leaves garbage whose finalizer uses an object, which may be finalized by then, and revives it.
local function haunt(object)
  local function finalize()
    keep(object)
    pcall(call_method, object)
  end
  if newproxy then
    getmetatable(newproxy(true)).__gc = finalize
  else
    setmetatable({}, { __gc = finalize })
  end
end

local function in_coroutine()
  coroutine.resume(coroutine.create(act))
end

local function close(object)
  object:close()
end

local function forget()
  pool[random(POOL_SIZE)] = nil
end

local function touch_field(object)
  local name = pick(PROPERTIES)
  object[name] = object[name]
end

local function set_handler(object)
  object[pick(HANDLERS)] = pick({ callback, callback, odd_value })()
end

-- Lua 5.3 never ends a collection that starts while its state closes.
local function collect_some()
  if not is_closing then
    collectgarbage(random(8) == 1 and "collect" or "step")
  end
end

local ACTIONS =
  { make, make, haunt, in_coroutine, close, forget, touch_field, set_handler, collect_some }
for _ = 1, 16 do
  ACTIONS[#ACTIONS + 1] = call_method
end

function act()
  if depth < MAX_DEPTH and budget > 0 then
    local outer = depth
    depth, budget = depth + 1, budget - 1
    pcall(pick(ACTIONS), any_object())
    depth = outer
  end
end

assert(posix.mkdir("folder"))
-- So that finalizers run in the middle of calls.
if _VERSION == "Lua 5.5" then
  collectgarbage("param", "pause", 100)
else
  collectgarbage("setpause", 100)
end
local first_seed, last_seed = ...
for seed = tonumber(first_seed or 1), tonumber(last_seed or 12) do
  state, budget = seed, STEPS
  while budget > 0 do
    depth = 0
    act()
  end
end

-- What is left, haunted too, is for lua_close. Callbacks still act then.
budget, is_closing = STEPS, true
for i = 1, POOL_SIZE do
  haunt(pool[i])
end

for class, methods in pairs(CLASSES) do
  for name in pairs(methods) do
    assert(succeeded[class .. "." .. name], class .. "." .. name .. " never succeeded")
  end
end

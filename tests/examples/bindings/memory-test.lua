-- Runs some work with each example while each of Lua's allocations fails in turn. The host's
-- sanitizers and census see whether anything is lost or freed twice on the way out.
local expat, lmdb = require("expat"), require("lmdb")
local posix, sqlite, zlib = require("posix"), require("sqlite"), require("zlib")

local with_allocations = _G.with_allocations
local WORKS = {}

function WORKS.expat()
  return expat.parse("<a key='value'>text<b/></a>").attributes.key == "value"
end

function WORKS.lmdb()
  local env = assert(lmdb.open("store", { flags = { "nosubdir", "nosync" }, map_size = 2 ^ 20 }))
  local found = lmdb.transaction(env, function(txn)
    local dbi = assert(txn:open())
    assert(txn:put(dbi, "key", "value"))
    return select(2, txn:pairs(dbi)())
  end)
  env:close()
  return found == "value"
end

function WORKS.posix()
  local file = assert(posix.open("/dev/zero"))
  return #file:read(100) == 100 and file:stat().kind == "other" and posix.opendir("/")() ~= nil
end

function WORKS.sqlite()
  local database = sqlite.Database()
  database:define("twice", function(arguments)
    return arguments[1]:rep(2)
  end)
  local row = database:rows("SELECT twice(?) AS text, ? AS data", "ab", sqlite.blob("c"))()
  local statement = database:prepare("SELECT :n, 2.5"):bind_names({ n = 1 })
  return row.text == "abab" and statement:step() and statement:values() == 1
end

function WORKS.zlib()
  return zlib.decompress(zlib.Deflater():write("some text", "finish")) == "some text"
end

for name, work in pairs(WORKS) do
  local allowed, has_returned, result = 0, false, nil
  while not has_returned do
    collect() -- LMDB's lock must be free
    has_returned, result = with_allocations(allowed, work)
    assert(has_returned or tostring(result):find("memory"), result)
    allowed = allowed + 1
  end
  assert(result == true and allowed > 3, name)
end

-- Stores some keys, undoes a nested transaction, and reads the rest back in order.
local lmdb = require("lmdb")

local path = os.tmpname()
local env = assert(lmdb.open(path, { flags = "nosubdir" }))

local moons = lmdb.transaction(env, function(txn)
  local dbi = assert(txn:open("moons", { "create", "dupsort" }))
  assert(txn:put(dbi, "Mars", "Phobos"))
  assert(txn:put(dbi, "Mars", "Deimos"))
  assert(txn:put(dbi, "Earth", "Moon"))

  local nested = assert(txn:begin())
  assert(nested:put(dbi, "Venus", "Neith"))
  nested:close() -- without a commit
  return dbi
end)

local reader = assert(env:begin_reading())
for planet, moon in reader:pairs(moons) do
  print(planet, moon)
end
print("Venus", (select(2, reader:get(moons, "Venus"))))

env:close()
os.remove(path)
os.remove(path .. "-lock")

-- Fills a table in a transaction, and queries it through a function written in Lua.
local sqlite = require("sqlite")

local database = sqlite.Database()
database:exec("CREATE TABLE planet (name TEXT PRIMARY KEY, moons INTEGER)")
database:transaction(function()
  local insert = database:prepare("INSERT INTO planet VALUES (?, ?)")
  for name, moons in pairs({ Venus = 0, Earth = 1, Mars = 2 }) do
    insert:bind(name, moons):step()
  end
end)

database:define("stars", function(arguments)
  return ("*"):rep(arguments[1] --[[@as integer]])
end, 1)

local query = "SELECT name, stars(moons) AS bar FROM planet WHERE moons >= ? ORDER BY moons"
for row in database:rows(query, 1) do
  print(row.name, row.bar)
end
database:close()

-- examples/sqlite, in an empty folder.
local sqlite = require("sqlite")

local database = sqlite.Database()
database:exec("CREATE TABLE item (id INTEGER PRIMARY KEY, value UNIQUE); CREATE TABLE log (n)")

local function ask(sql, ...)
  local statement = database:prepare(sql):bind(...)
  assert(statement:step())
  local value, second = statement:values()
  statement:close()
  return value, second
end

do -- values, both ways
  local function round_trip(value, expected, kind)
    local result, found = ask("SELECT ?1, typeof(?1)", value)
    assert(result == expected and found == kind, found)
  end
  round_trip(nil, nil, "null")
  round_trip(true, 1, "integer")
  round_trip(-7, -7, "integer")
  round_trip(0.5, 0.5, "real")
  round_trip("a\0b", "a\0b", "text")
  round_trip(sqlite.blob("\0\255"), "\0\255", "blob")
  round_trip(sqlite.blob(""), "", "blob")
  if math.maxinteger then
    round_trip(math.maxinteger, math.maxinteger, "integer")
    round_trip(math.mininteger, math.mininteger, "integer")
  else
    round_trip(2 ^ 53, 2 ^ 53, "integer")
    raises("exactly", ask, "SELECT 9007199254740993")
  end
  raises("no SQL value", ask, "SELECT ?", print)
  raises("no SQL value", ask, "SELECT ?", {})
  raises("takes 1 parameters, not 2", ask, "SELECT ?", 1, 2)
end

do -- statements and rows
  assert(database:run("INSERT INTO item (value) VALUES (?), (?)", "one", "two") == 2)
  local insert = database:prepare("INSERT INTO item VALUES (:id, $value)")
  assert(not insert:bind_names({ id = 2 ^ 40 }):step())
  assert(database.last_insert_rowid == 2 ^ 40 and database.changes == 1)
  local seen = {}
  for row in database:rows("SELECT value, id FROM item WHERE id > ? ORDER BY id", 1) do
    seen[#seen + 1] = row.value or "null"
  end
  assert(table.concat(seen, " ") == "two null")
  local query = database:prepare("SELECT id, value AS text FROM item ORDER BY id")
  assert(table.concat(query:columns(), " ") == "id text" and select("#", query:values()) == 0)
  assert(query().text == "one" and query().text == "two")
  query:reset()
  assert(query().id == 1)
  query:close()
end

do -- errors
  raises("UNIQUE", database.run, database, "INSERT INTO item (value) VALUES ('one')")
  assert(database.error_code == sqlite.CONSTRAINT)
  raises("syntax error", database.exec, database, "SELEC")
  raises("exactly one", database.prepare, database, "SELECT 1; SELECT 2")
  raises("exactly one", database.prepare, database, " -- nothing")
  raises("unable to open", sqlite.Database, "absent.db", "read")
  raises("arguments", database.define, database, "f", print, 1000)
  assert(ask("SELECT 3; -- a comment") == 3)
end

do -- SQL functions
  local function join(arguments)
    local texts = {}
    for i = 1, arguments.n do
      texts[i] = tostring(arguments[i])
    end
    return table.concat(texts, "+")
  end
  coroutine.wrap(function()
    database:define("join_all", join)
  end)()
  database:define("count_items", function()
    return (ask("SELECT count(*) FROM item"))
  end, 0)
  collect()
  assert(ask("SELECT join_all(NULL, 'a', 2)") == "nil+a+2" and ask("SELECT count_items()") == 3)

  local problem, statement = {}, nil
  database:define("act", function(arguments)
    return arguments[1] == "raise" and error(problem) or statement:step()
  end)
  assert(select(2, pcall(ask, "SELECT act('raise')")) == problem)
  statement = database:prepare("SELECT act('step')")
  raises("is running", statement.step, statement)
end

do -- transactions
  local function log(n, then_)
    return function()
      database:run("INSERT INTO log VALUES (?)", n)
      assert(database.in_transaction)
      then_()
    end
  end
  local function give_up()
    error("given up")
  end
  raises("given up", database.transaction, database, log(1, give_up))
  database:transaction(log(2, function()
    raises("given up", database.transaction, database, log(3, give_up))
  end))
  assert(not database.in_transaction and ask("SELECT group_concat(n) FROM log") == "2")
end

do -- lifetimes
  local orphan = sqlite.Database():prepare("SELECT 5 AS n")
  collect()
  assert(orphan().n == 5)

  database:define("leave", function()
    database:close()
    return "left"
  end)
  local statement = database:prepare("SELECT leave() FROM item")
  assert(statement:step())
  raises("closed", statement.step, statement)
  raises("closed", database.exec, database, "SELECT 1")
end

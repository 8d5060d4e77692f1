-- examples/lmdb, in an empty folder.
local lmdb, posix = require("lmdb"), require("posix")

local function fails_with(code, result, message, found)
  assert(result == nil and found == code, message)
end

local function listing(...)
  local pairs_seen = {}
  for key, value in ... do
    pairs_seen[#pairs_seen + 1] = key .. "=" .. value
  end
  return table.concat(pairs_seen, " ")
end

local function open(path, options)
  posix.mkdir(path)
  return assert(lmdb.open(path, options))
end

local env = open("store", { flags = "nosync", map_size = 2 ^ 20 })
local words = lmdb.transaction(env, function(txn)
  return assert(txn:open("words", "create"))
end)

do -- values
  local txn = assert(env:begin())
  assert(txn:put(words, "b", "two") and txn:put(words, "a\0z", "\0") and txn:put(words, "e", ""))
  assert(txn:get(words, "b") == "two" and txn:get(words, "a\0z") == "\0")
  assert(txn:get(words, "e") == "" and txn:stat(words).entries == 3)
  fails_with(lmdb.NOTFOUND, txn:get(words, "a"))
  fails_with(lmdb.KEYEXIST, txn:put(words, "b", "again", "new_key"))
  fails_with(lmdb.KEYEXIST, txn:put(words, "c", "early", "append"))
  fails_with(lmdb.BAD_VALSIZE, txn:put(words, "", "no key"))
  fails_with(lmdb.BAD_VALSIZE, txn:put(words, ("k"):rep(env:max_key_size() + 1), ""))
  fails_with(lmdb.NOTFOUND, txn:open("absent"))
  fails_with(posix.EINVAL, txn:get(1000, "b"))
  raises("unknown flag", txn.open, txn, "numbers", 8)
  assert(txn:delete(words, "a\0z") and txn:delete(words, "e"))
  fails_with(lmdb.NOTFOUND, txn:delete(words, "e"))
  assert(txn:commit())
  raises("closed", txn.get, txn, words, "b")
end

do -- one writer, and readers that see what was there when they began
  local before, writer = assert(env:begin_reading()), assert(env:begin())
  assert(select(2, env:begin()):find("deadlock"))
  assert(writer:put(words, "d", "four") and writer:commit())
  local after = assert(env:begin_reading())
  assert(listing(before:pairs(words)) == "b=two" and listing(after:pairs(words)) == "b=two d=four")
  fails_with(posix.EACCES, after:put(words, "x", "y"))
  before:close()
  after:close()
  coroutine.wrap(function()
    assert(env:begin()):put(words, "lost", "")
  end)()
  collect()
  assert(env:begin()):close()
end

do -- nested transactions
  local outer = assert(env:begin())
  local inner = assert(outer:begin())
  fails_with(lmdb.BAD_TXN, outer:get(words, "b"))
  fails_with(lmdb.BAD_TXN, outer:begin())
  assert(inner:put(words, "f", "six") and inner:commit())
  raises("given up", lmdb.transaction, outer, function(txn)
    assert(txn:put(words, "g", "seven"))
    error("given up")
  end)
  local unfinished = assert(outer:begin())
  local cursor = assert(unfinished:cursor(words))
  assert(cursor:put("h", "eight") and outer:commit())
  raises("closed", unfinished.commit, unfinished)
  raises("closed", cursor.move, cursor)
  lmdb.transaction(env, function(txn)
    assert(listing(txn:pairs(words)) == "b=two d=four f=six")
  end)
end

lmdb.transaction(env, function(txn) -- cursors
  local cursor = assert(txn:cursor(words))
  assert(cursor:move("last") == "f" and cursor:move("prev") == "d" and cursor:move() == "f")
  fails_with(lmdb.NOTFOUND, cursor:move())
  assert(select(2, cursor:seek("c")) == "four" and listing(cursor) == "f=six")
  fails_with(lmdb.NOTFOUND, cursor:seek("z"))
  assert(cursor:seek("d") and cursor:delete() and cursor:move() == "f")
  fails_with(lmdb.INCOMPATIBLE, cursor:count())
  raises("Invalid argument", txn.pairs, txn, 1000)
end)

lmdb.transaction(env, function(txn) -- several values for a key
  local tags = assert(txn:open("tags", { "create", "dupsort" }))
  for key, value in ("a2 a1 a3 b1"):gmatch("(%a)(%d)") do
    assert(txn:put(tags, key, value))
  end
  fails_with(lmdb.KEYEXIST, txn:put(tags, "a", "1", "new_pair"))
  assert(txn:delete(tags, "a", "2") and listing(txn:pairs(tags)) == "a=1 a=3 b=1")
  local cursor = assert(txn:cursor(tags))
  assert(cursor:move("first") and cursor:count() == 2 and select(2, cursor:move("next_dup")) == "3")
  assert(cursor:move("next_nodup") == "b")
  assert(txn:drop(tags) and txn:stat(tags).entries == 0 and txn:drop(tags, true))
  fails_with(lmdb.NOTFOUND, txn:open("tags"))
end)

do -- limits, copies and other ways to open
  local txn = assert(env:begin())
  fails_with(lmdb.MAP_FULL, txn:put(words, "large", ("x"):rep(2 ^ 21)))
  fails_with(lmdb.BAD_TXN, txn:commit())
  assert(posix.mkdir("copy") and env:sync() and env:copy("copy"))
  local copy = open("copy", { flags = "rdonly" })
  local reader = assert(copy:begin_reading())
  assert(listing(reader:pairs(assert(reader:open("words")))) == "b=two f=six")
  fails_with(posix.EACCES, copy:begin())
  fails_with(posix.ENOENT, lmdb.open("absent"))
  raises("unknown flag", lmdb.open, "store", { flags = 1 })
end

do -- lifetimes
  local txn = assert(open("other"):begin())
  local orphan = assert(txn:cursor(assert(txn:open())))
  txn = nil -- luacheck: ignore
  collect()
  assert(orphan:put("still", "here") and orphan:move("first") == "still")

  local reader, writer = assert(env:begin_reading()), assert(env:begin())
  local cursors = { assert(reader:cursor(words)), assert(assert(writer:begin()):cursor(words)) }
  env:close()
  raises("closed", cursors[1])
  raises("closed", cursors[2])
end

do -- any method at any time, with the sanitizers as the judge
  local state, pool, succeeded = 1, {}, {}
  local store = open("random", { flags = "nosync" })
  local databases = lmdb.transaction(store, function(txn)
    return { txn:open("plain", "create"), (txn:open("sorted", { "create", "dupsort" })) }
  end)
  local MOVES = { "first", "last", "current", "next", "next_dup", "prev", "prev_dup", "next_nodup" }

  local function random(limit)
    state = state * 16807 % 2147483647
    return state % limit + 1
  end
  local MAKERS = {
    text = function()
      return ("%d"):format(random(20)):rep(random(40))
    end,
    dbi = function()
      return databases[random(2)]
    end,
    move = function()
      return MOVES[random(#MOVES)]
    end,
  }
  local CALLS = {
    Env = { "begin", "begin", "begin_reading" },
    Txn = { "begin", "commit", "close", "cursor dbi", "get dbi text", "delete dbi text" },
    Cursor = { "move move", "seek text", "put text text", "delete", "count", "__call", "close" },
  }
  for _ = 1, 6 do
    table.insert(CALLS.Txn, "put dbi text text")
  end

  for _ = 1, 20000 do
    local object = pool[random(8)] or store
    local class = tostring(object):match("%a+")
    local call, arguments = CALLS[class][random(#CALLS[class])], {}
    for maker in call:gmatch(" (%a+)") do
      arguments[#arguments + 1] = MAKERS[maker]()
    end
    local method = object[call:match("%S+")]
    local has_run, result, problem = pcall(method, object, arguments[1], arguments[2], arguments[3])
    if has_run and (result or not problem) then
      succeeded[class .. " " .. call] = true
    end
    if type(result) == "userdata" then
      pool[random(6)] = result
    elseif random(100) == 1 then
      collectgarbage()
    end
  end
  for class, calls in pairs(CALLS) do
    for _, call in ipairs(calls) do
      assert(succeeded[class .. " " .. call], call .. " never succeeded")
    end
  end
end

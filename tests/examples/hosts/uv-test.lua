-- Every connection here is to a server of this script's, on the loopback address.
local tcp = require("uv.tcp")
local uv = require("uv")

local HOST = "127.0.0.1"
local tests = {}

local function test(name, body)
  tests[#tests + 1] = { name = name, body = body }
end

local function ignore() end

local function same(expected, ...)
  local words = { ... }
  for i = 1, select("#", ...) do
    words[i] = tostring(words[i])
  end
  local found = table.concat(words, " ")
  if found ~= expected then
    error(("found: %s\nexpected: %s"):format(found, expected), 2)
  end
end

local function read_all(socket)
  local pieces = {}
  repeat
    local data = socket:read()
    pieces[#pieces + 1] = data
  until not data
  return table.concat(pieces)
end

-- The two ends of a connection.
local function connected(loop)
  local server, near, far = assert(tcp.listen(loop, HOST, 0)), nil, nil
  uv.spawn(function()
    far = assert(server:accept())
    server:close()
  end)
  uv.spawn(function()
    near = assert(tcp.connect(loop, HOST, server.port))
  end)
  loop:run()
  return near, far
end

test("clients get their own bytes back", function(loop)
  local CLIENTS = 8
  local server, finished = assert(tcp.listen(loop, HOST, 0)), 0
  local function echo(socket)
    repeat
      local data = socket:read()
    until not (data and socket:write(data))
    socket:close()
  end
  uv.spawn(function()
    for _ = 1, CLIENTS do
      uv.spawn(echo, assert(server:accept()))
    end
  end)
  for client = 1, CLIENTS do
    uv.spawn(function()
      local socket = assert(tcp.connect(loop, HOST, server.port))
      local text = ("%d\0\255"):format(client):rep(20000 * (client - 1))
      uv.spawn(function()
        assert(socket:write(text) and socket:shutdown())
      end)
      assert(read_all(socket) == text)
      finished = finished + 1
      if finished == CLIENTS then
        server:close()
      end
    end)
  end
  loop:run()
  assert(finished == CLIENTS)
end)

test("tasks wake in the order of their times", function(loop)
  local order, start = {}, loop:now()
  for _, delay in ipairs({ 0, 40 }) do
    uv.spawn(function()
      loop:sleep(delay)
      order[#order + 1] = delay
    end)
  end
  loop:run()
  same("0 40 true", order[1], order[2], loop:now() - start >= 40)
end)

test("an active timer outlives its references, and no longer", function(loop)
  local seen, ticks = setmetatable({}, { __mode = "v" }), 0
  local function start()
    seen.once, seen.repeating = loop:timer(), loop:timer()
    seen.once:start(collect, 0)
    seen.repeating:start(function()
      collect()
      ticks = ticks + 1
      if ticks == 3 then
        seen.repeating:stop()
      end
    end, 1, 1)
  end
  collectgarbage("stop")
  start()
  collectgarbage("restart")
  collect()
  loop:run()
  collect()
  same("3 nil", ticks, (next(seen)))
end)

test("a callback closes, stops and restarts timers that are due", function(loop)
  local first, closed, stopped, moved = loop:timer(), loop:timer(), loop:timer(), loop:timer()
  local has_moved = false
  first:start(function()
    first:close()
    closed:close()
    stopped:stop()
    moved:start(function()
      has_moved = true
    end, 1)
  end, 0, 1)
  for _, timer in ipairs({ closed, stopped, moved }) do
    timer:start(error, 0)
  end
  loop:run()
  assert(has_moved)
  raises("closed", closed.stop, closed)
end)

test("an error loses no other event", function(loop)
  local value, has_run = {}, false
  loop:timer():start(function()
    error(value)
  end, 0)
  uv.spawn(function()
    loop:sleep(0)
    has_run = true
    error("from a task")
  end)
  assert(select(2, pcall(loop.run, loop)) == value and not has_run)
  raises("from a task\nstack traceback", loop.run, loop)
  loop:run()
end)

test("a loop stops, refuses to nest, and closes from inside", function(loop)
  local near = connected(loop)
  local timer, results = loop:timer(), nil
  uv.spawn(function()
    results = { near:read() }
  end)
  timer:start(function()
    raises("running already", loop.run, loop)
    loop:stop()
  end, 0, 1)
  loop:run()
  timer:start(function()
    loop:close()
  end, 0, 1)
  loop:run()
  same("nil Timer (closed) Socket (closed)", results, timer, near)
end)

test("a socket outlives its references while it reads", function(loop)
  local seen, got = setmetatable({}, { __mode = "v" }), nil
  local function start()
    local near, far = connected(loop)
    seen.near = near
    assert(near:start_read(function(_, data)
      got = data
    end))
    return far
  end
  local far = start()
  collect()
  assert(far:start_write("x", ignore))
  loop:run()
  collect()
  same("x nil", got, seen.near)
end)

test("closing cancels what waits", function(loop)
  local near, far = connected(loop)
  local server, codes = assert(tcp.listen(loop, HOST, 0)), {}
  local function note(code)
    codes[#codes + 1] = code == uv.ECANCELED
  end
  local fresh = assert(tcp.Socket.new(loop))
  assert(near:start_read(note) and near:start_shutdown(note) and server:start_accept(note))
  assert(fresh:start_connect(HOST, server.port, note))
  for _, object in ipairs({ near, far, server, fresh }) do
    object:close()
  end
  loop:run()
  same("4 true true true true", #codes, codes[1], codes[2], codes[3], codes[4])
end)

test("a server closes with an accept posted", function(loop)
  local server, code = assert(tcp.listen(loop, HOST, 0)), nil
  uv.spawn(function()
    assert(tcp.connect(loop, HOST, server.port))
  end)
  assert(server:start_accept(function()
    uv.spawn(function()
      code = select(3, server:accept())
    end)
    server:close()
  end))
  loop:run()
  assert(code == uv.ECANCELED)
end)

test("a write to a peer that has gone fails", function(loop)
  local near, far = connected(loop)
  local code
  far:close()
  uv.spawn(function()
    for _ = 1, 1000 do
      code = select(3, near:write("x"))
      if code == uv.EPIPE then
        return
      end
      loop:sleep(1)
    end
  end)
  loop:run()
  assert(code == uv.EPIPE)
end)

test("misuse is refused, and keeps no callback", function(loop)
  local server, fresh = assert(tcp.listen(loop, HOST, 0)), assert(tcp.Socket.new(loop))
  local near, seen = connected(uv.Loop()), setmetatable({}, { __mode = "k" })
  local function noted()
    local function done()
      return seen
    end
    seen[done] = true
    return done
  end
  assert(select(3, tcp.listen(loop, HOST, server.port)) == uv.EADDRINUSE)
  assert(select(3, tcp.listen(loop, "no address", 0)) == uv.EINVAL)
  assert(select(3, server:take(fresh)) == uv.EAGAIN)
  assert(not fresh:start_connect("no address", 0, noted()))
  assert(not (fresh:start_read(noted()) or fresh:start_write("x", noted())))
  assert(not fresh:start_shutdown(noted()))
  assert(near:start_read(ignore) and select(3, near:start_read(noted())) == uv.EALREADY)
  raises("of another loop", server.take, server, near)
  raises("out of range", tcp.listen, loop, HOST, 65536)
  raises("only a task can wait", near.read, near)
  raises("only a task can wait", loop.sleep, loop, 1)
  collect()
  assert(not next(seen))
end)

for _, entry in ipairs(tests) do
  local loop = uv.Loop()
  local has_passed, problem = xpcall(function()
    entry.body(loop)
  end, debug.traceback)
  assert(has_passed, ("%s: %s"):format(entry.name, tostring(problem)))
  loop:close()
end

-- The state ends with all of this under way, and must call none of it.
local loop = uv.Loop()
local near, far = connected(loop)
local server = assert(tcp.listen(loop, HOST, 0))
loop:timer():start(error, 0)
loop:timer():start(print, 0, 1)
assert(not pcall(loop.run, loop))
assert(near:start_read(print) and far:start_write(("x"):rep(2 ^ 23), print))
assert(far:start_shutdown(print) and server:start_accept(print))
assert(assert(tcp.Socket.new(loop)):start_connect(HOST, server.port, print))
print(#tests .. " tests passed")

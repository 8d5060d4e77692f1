-- An echo server and a client, written as coroutines, on a port that the system picks.
local tcp = require("uv.tcp")
local uv = require("uv")

local loop = uv.Loop()
local server = assert(tcp.listen(loop, "127.0.0.1", 0))

---@param socket uv.tcp.Socket
local function echo(socket)
  repeat
    local data = socket:read()
  until not (data and socket:write(data))
  socket:close()
end

local function serve()
  local socket = server:accept()
  while socket do
    uv.spawn(echo, socket)
    socket = server:accept()
  end
end

---@param words string[]
local function talk(words)
  local socket = assert(tcp.connect(loop, "127.0.0.1", server.port))
  for _, word in ipairs(words) do
    assert(socket:write(word .. " "))
    loop:sleep(10)
  end
  assert(socket:shutdown())
  -- TCP is a stream, so the answer can come in any number of pieces.
  local pieces = {}
  repeat
    local data = socket:read()
    pieces[#pieces + 1] = data
  until not data
  socket:close()
  print(table.concat(pieces) .. "came back")
end

uv.spawn(serve)
uv.spawn(function()
  talk({ "one", "two", "three" })
  talk({ "four", "five" })
  server:close()
end)
loop:run()

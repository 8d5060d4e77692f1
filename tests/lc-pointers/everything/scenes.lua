-- Small scenes over everything.lc. Each has some objects, and steps that can be taken with them in
-- any order. `touch` then uses whatever is left, for the sanitizers to judge.
local m = require("everything")

local serial = 0

-- A string that Lua does not have yet.
local function text()
  serial = serial + 1
  return ("%50d"):format(serial)
end

local function one()
  return #{ text() }
end

-- stylua: ignore
local SCENES = {
  {
    make = function()
      local s = { tree = m.Node.new(), font = m.Font(1) }
      s.tree:grow()
      s.node = m.Node.new(s.font)
      return s
    end,
    function(s) return s.tree:child() end,
    function(s) return s.tree.first end,
    function(s) return s.tree:pop() end,
    function(s) s.tree:pop():close() end,
    function(s) s.node:merge(s.tree:pop()) end,
    function(s) s.tree:add(s.node, 0) end,
    function(s) s.node:add(s.tree, 1) end,
    function(s) s.node:add(s.tree, 0) end,
    function(s) s.tree:child():set_label(text()) end,
    function(s) s.tree:child():grow(); s.tree:child():child():set_label(text()) end,
    function(s) s.tree:child():set_font(s.font) end,
    function(s) s.tree:each(function(event) event:set_note(text()); return one() end) end,
    function(s) return s.tree:around(one), m.Font.spare(1), m.Font(3) end,
    function(s) s.font:close() end,
    function(s) s.tree:close() end,
  },
  {
    make = function()
      local s = { outer = m.Txn.begin(nil, 0) }
      s.inner = s.outer:nest(0)
      s.inner.on_ask = text
      return s
    end,
    function(s) return s.inner:nest(0), m.Txn.begin(s.outer, 1) end,
    function(s) return s.inner:parent() end,
    function(s) s.outer:commit(0) end,
    function(s) s.inner:run_alone() end,
    function(s) s.inner.on_ask = text; s.inner:on_done(one) end,
    function(s) s.inner.on_ask = nil end,
    function(s) s.inner:define(text, one) end,
    function(s) s.inner:set_input(text()); s.inner:set_weights({ 1, 2 }) end,
    function(s) s.outer:shut() end,
  },
  {
    make = function()
      local s, image = { screen = m.Screen.new() }, m.Image.new()
      s.screen:show(image)
      image:close()
      return s
    end,
    function(s) return s.screen:image() end,
    function(s) return s.screen:push():movie():again() end,
    function(s) s.screen:image():release() end,
    function(s) s.screen:show(m.Image.new()) end,
    function(s) s.screen:close() end,
  },
  {
    make = function()
      return { track = m.Track.new(2) }
    end,
    function(s) return s.track:all(), s.track:copy(), s.track:cursor() end,
    function(s) return s.track.points[2], s.track.body.corners[2] end,
    function(s) s.track.points = { { x = 1 }, m.Point(2) } end,
    function(s) s.track.points[2] = { x = 1 } end,
    function(s) s.track.body = { marks = { 1, 2 }, level = { "read" }, key = "k" } end,
    function(s) return s.track.body.key, s.track.body.level, s.track.body.left end,
    function(s) s.track:resize(1) end,
    function(s) s.track:resize(50) end,
    function(s) s.track:close() end,
  },
  {
    make = function()
      local s = { plan = m.Plan({ options = { host = text() } }), stream = m.Stream.new(0) }
      s.stream.input, s.stream.output, s.font = text(), 45, m.Font(1)
      s.stream:pump()
      return s
    end,
    function(s) s.plan.options = { user = text(), codes = { 1, 2 }, font = s.font } end,
    function(s) s.plan.options.host, s.plan.options.codes = text(), { 3 } end,
    function(s) return s.plan.options.host, s.plan.options.font end,
    function(s) return s.stream.input, s.stream.output end,
    function(s) return s.plan.options.sum({ host = text(), font = s.font }), m.Stream.new(1) end,
    function(s) s.stream.input, s.stream.output = text(), 9 end,
    function(s) s.font:close(); s.stream:close() end,
  },
  {
    make = function()
      local s = { store = m.Store.new() }
      s.store:fill({ text() })
      return s
    end,
    function(s) return s.store:entries(), s.store:item(text), s.store:values() end,
    function(s) for _ in s.store:walk() do one() end end,
    function() return m.count_entries({ name = text() }), m.echo(1, nil, { 2 }, text()) end,
    function(s) s.store:fill({ text(), text() }) end,
    function(s) s.store:close() end,
  },
  {
    make = function()
      return { file = assert(io.open("written", "w")), decoder = m.Decoder.new() }
    end,
    function() return m.fill(text()), m.count_letters({ text(), text() }), m.tail(text()) end,
    function() return m.fetch(0), m.fetch(1), m.same_bits({ "read", 8 }) end,
    function(s) return m.put(s.file), s.decoder:read(60) end,
    function() return m.twice(function() return m.twice(one, 1) end, 1), m.list_rows(one) end,
    function() m.send_request(one, text); m.answer(0) end,
    function(s) s.file:close() end,
  },
}

local function touch(values)
  for _, value in pairs(values) do
    for _, name in ipairs({ "sum", "run", "movie", "count", "pump", "x_of" }) do
      pcall(function()
        value[name](value)
      end)
    end
  end
end

-- Uses what a scene has left, closes it piece by piece, and checks that nothing remains.
local function finish(objects, results)
  collectgarbage()
  for _, name in ipairs({ "font", "tree", "node", "outer", "screen", "track", "store", "file" }) do
    touch(objects)
    touch(results)
    if objects[name] then
      pcall(objects[name].close, objects[name])
    end
  end
  for _, values in ipairs({ objects, results }) do
    for key in pairs(values) do
      values[key] = nil
    end
  end
  for _ = 1, 6 do
    collectgarbage()
    if m.alive_now() == 0 then
      return true
    end
  end
  return false
end

return { list = SCENES, finish = finish }

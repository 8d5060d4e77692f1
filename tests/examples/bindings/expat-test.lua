-- examples/expat.
local expat = require("expat")

local DOCUMENT = '<?xml version="1.0" encoding="ISO-8859-1"?><?style plain?>\n'
  .. '<list kind="a&amp;b"><!-- note --><item>caf\233 &lt;<![CDATA[<raw>]]></item><item/></list>'

-- The events of a document that is fed in pieces of `size` bytes.
local function events(document, size)
  local parser, seen = expat.Parser(), {}
  local function note(format)
    return function(first, second)
      seen[#seen + 1] = format:format(first, type(second) == "table" and second.kind or second)
    end
  end
  function parser.on_start(name, attributes)
    note("(%s %s:")(name, attributes.kind or "-")
  end
  parser.on_end = note(":%s)")
  parser.on_text = note("%s")
  parser.on_comment = note("#%s#")
  parser.on_instruction = note("?%s %s?")
  for at = 1, #document, size do
    assert(parser:feed(document:sub(at, at + size - 1)))
    collectgarbage("step")
  end
  assert(parser:feed("", true))
  return table.concat(seen)
end

for _, size in ipairs({ 1, 7, #DOCUMENT }) do
  local expected = "?style plain?(list a&b:# note #(item -:caf\195\169 <<raw>:item)"
  assert(events(DOCUMENT, size) == expected .. "(item -::item):list)")
end

do -- trees
  local list = assert(expat.parse(DOCUMENT))
  assert(list.name == "list" and list.attributes.kind == "a&b" and #list == 2)
  assert(#list[1] == 1 and list[1][1] == "caf\195\169 <<raw>" and #list[2] == 0)
  assert(expat.parse('<x:a xmlns:x="urn:test"/>', "|").name == "urn:test|a")
  assert(select(2, expat.parse("<a>\n  </b>")) == "2:5: mismatched tag")
  assert(select(2, expat.parse("")) == "1:1: no element found")
  raises("one character", expat.Parser, "||")
end

-- A parser that calls `action` with itself at each start tag, and a count of those calls.
local function acting(action)
  local parser, calls = expat.Parser(), { count = 0 }
  function parser.on_start()
    calls.count = calls.count + 1
    action(parser)
  end
  return parser, calls
end

do -- handlers that interfere
  local parser, calls = acting(function()
    error("unwanted")
  end)
  raises("unwanted", parser.feed, parser, "<a><b/></a>")
  assert(calls.count == 1 and select(2, parser:feed("")) == "parsing aborted")

  parser, calls = acting(parser.stop)
  assert(select(2, parser:feed("<a><b/></a>")) == "parsing aborted" and calls.count == 1)

  parser, calls = acting(function(own)
    own.on_start = nil
  end)
  assert(type(parser.on_start) == "function" and parser.on_end == nil)
  raises("field 'on_end' of Parser (function expected, got number)", function()
    parser.on_end = 1
  end)
  assert(parser:feed("<a><b/></a>", true) and calls.count == 1)

  parser = acting(function(own)
    own:feed("<c/>")
  end)
  raises("its own parser", parser.feed, parser, "<a/>")

  parser = acting(parser.close)
  pcall(parser.feed, parser, "<a><b/></a>")
  raises("closed", parser.feed, parser, "")
end

do -- a handler that refers to its parser does not keep it alive
  local weak = setmetatable({}, { __mode = "v" })
  coroutine.wrap(function()
    weak[1] = acting(print)
  end)()
  collect()
  assert(weak[1] == nil)
end

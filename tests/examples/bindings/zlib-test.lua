-- examples/zlib.
local zlib = require("zlib")

local function noise(size)
  local bytes, state = {}, 1
  for i = 1, size do
    state = state * 16807 % 2147483647
    bytes[i] = string.char(state % 256)
  end
  return table.concat(bytes)
end

local function fails_with(expected, result, message)
  assert(result == nil and message:find(expected, 1, true), message)
end

local SAMPLES = { "", "\0", ("a"):rep(4096), ("text\0"):rep(50000), noise(20000) }

do -- checksums, against the check values of their standards
  assert(zlib.crc32("123456789") == 0xCBF43926 and zlib.adler32("Wikipedia") == 0x11E60398)
  assert(zlib.crc32("6789", zlib.crc32("12345")) == 0xCBF43926)
  assert(zlib.crc32("") == 0 and zlib.adler32("") == 1)
  raises("out of range", zlib.crc32, "", -1)
end

for _, text in ipairs(SAMPLES) do -- in one call
  for _, format in ipairs({ "zlib", "gzip", "raw" }) do
    assert(zlib.decompress(zlib.compress(text, format), format) == text)
  end
  assert(zlib.decompress(zlib.compress(text, "gzip", 0)) == text)
  assert(#zlib.compress(text) <= zlib.bound(#text))
end

for _, text in ipairs(SAMPLES) do -- in pieces
  local deflater, inflater, pieces = zlib.Deflater("gzip"), zlib.Inflater(), {}
  for start = 1, #text, 7000 do
    pieces[#pieces + 1] = inflater:write(deflater:write(text:sub(start, start + 6999), "sync"))
    assert(#table.concat(pieces) == deflater.total_in and not inflater.is_finished)
  end
  pieces[#pieces + 1] = inflater:write(deflater:write("", "finish"))
  assert(table.concat(pieces) == text and inflater.is_finished and deflater.is_finished)
  assert(inflater:write("") == "" and inflater.is_finished)
  raises("finished", deflater.write, deflater, "more")
  deflater:close()
  raises("closed", deflater.write, deflater, "more")
end

do -- failures
  local packed = zlib.compress(SAMPLES[4])
  assert(zlib.decompress(packed .. packed) == SAMPLES[4]:rep(2))
  assert(zlib.decompress(packed, "zlib", #SAMPLES[4]) == SAMPLES[4])
  fails_with("over the limit", zlib.decompress(packed, "zlib", #SAMPLES[4] - 1))
  fails_with("cut short", zlib.decompress(packed:sub(1, -2)))
  fails_with("cut short", zlib.decompress(""))
  fails_with("header", zlib.decompress(packed, "gzip"))
  fails_with("header", zlib.decompress(packed .. "junk"))
  local inflater = zlib.Inflater()
  fails_with("header", inflater:write("junk"))
  fails_with("header", inflater:write(packed))
  raises("level", zlib.compress, "", "zlib", 10)
  raises("level", zlib.Deflater, "zlib", 10)
end

-- Compresses some text in one call, and reads it back in pieces.
local zlib = require("zlib")

local text = ("All work and no play makes Jack a dull boy.\n"):rep(1000)
local packed = zlib.compress(text, "gzip", zlib.BEST_COMPRESSION)
print(("%d bytes became fewer than %d"):format(#text, 100 * math.ceil(#packed / 100)))

local inflater, checksum = zlib.Inflater(), 0
for start = 1, #packed, 50 do
  local piece = assert(inflater:write(packed:sub(start, start + 49)))
  checksum = zlib.crc32(piece, checksum)
end
print("read back whole:", inflater.is_finished and checksum == zlib.crc32(text))
inflater:close()

print("damaged data:", zlib.decompress("not compressed at all"))
print("wrong argument:", select(2, pcall(zlib.compress, text, "zip")))

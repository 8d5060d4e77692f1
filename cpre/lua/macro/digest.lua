-- A short fingerprint of a text. It tells honest texts apart, and is no defence against forgery.

local SEED, MULTIPLIER = 0xCBF29CE484222325, 0x9E3779B97F4A7C15

---@param text string
---@return string digits eight, in hexadecimal
return function(text)
  local padded = text .. ("\0"):rep(16 - #text % 8)
  local hash = SEED
  for position = 1, #padded, 8 do
    hash = (hash ~ string.unpack("<i8", padded, position)) * MULTIPLIER
    hash = hash ~ (hash >> 32)
  end
  return ("%08X"):format(hash >> 32)
end

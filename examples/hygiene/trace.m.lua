-- A `^` before any operand prints it with its value, and changes nothing else.

require_ "hygiene"
require_ "reader"

local function show(text, ...)
  print(text .. " =>", ...)
  return ...
end

hdef_ traced(e) show(_STR_(e), e)
reader_ ^ traced

local sides = { 3, 4 }
local hypotenuse = ^math.sqrt(^(sides[1] ^ 2) + ^sides[2] ^ 2)
print(`"the hypotenuse is ~hypotenuse.")

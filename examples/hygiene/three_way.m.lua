-- A conditional with three branches: for a negative number, for zero, and for a positive one.
--
-- It keeps the number in a local, to work it out only once. Without hygiene, that local hides a
-- variable of the same name in the branches. This is "inside capture".

require_ "hygiene"

def_ (UNSAFE_BY_SIGN(number, negative, zero, positive)
  (function(value)
    if value < 0 then return negative elseif value == 0 then return zero else return positive end
  end)(number))

hdef_ (BY_SIGN(number, negative, zero, positive)
  (function(value)
    if value < 0 then return negative elseif value == 0 then return zero else return positive end
  end)(number))

local value, price = 250, 200
print("def_:", UNSAFE_BY_SIGN(value - price, "a loss", "even", "sold for " .. value))
print("hdef_:", BY_SIGN(value - price, "a loss", "even", "sold for " .. value))

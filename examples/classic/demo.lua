local bitset = require("bitset")

local both = bitset.of(3, 5) + bitset.of(5, 800)
local range = both:range()
print(both:has(3), both:has(4), range.low, range.high)
print(bitset.new():range(), pcall(both.add, both, bitset.CAPACITY) == false)

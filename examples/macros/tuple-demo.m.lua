-- Vectors held in plain locals: no table is made, and no loop runs.
require_ "axis"

tuple(3) position, speed
local position = 0, 10, 20
local speed = 1, 2, -3

do_(i, 1, 3,
  position = position + 2 * speed
  print(AXIS, position)
)
print(position)

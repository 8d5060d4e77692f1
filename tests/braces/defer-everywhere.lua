-- Starts every function and every loop's block with a count, and defers the opposite count.

local blocks = require("macro.c.blocks")
local macro = require("macro")
require("macro.defer")

macro.define("{", function()
  local kind = blocks.kind()
  local counts = kind == "function" or kind == "loop"
  return counts and " entered++; defer left++; " or nil, true
end)

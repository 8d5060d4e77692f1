-- List comprehensions: L[[ x * x | x <- 1, 9 ]] counts, and L[[ k | k, v <- pairs(t) ]] iterates.

local luma = require("luma")
local syntax = require("syntax")

local pattern = [[
  list     <- (_ {:item: exp :} _ '|' _ {:loop: counting / generic :}) -> {}
  counting <- ({id} _ '<-' _ {exp (_ ',' _ exp) (_ ',' _ exp)?} _ !.) -> '%1 = %2'
  generic  <- ({names} _ '<-' _ {exps} _) -> '%1 in %2'
]]

local template = [[
(function($varargs)
  local $list = {}
  for $loop do $list[#$list + 1] = $item end
  return $list
end)($varargs)]]

luma.define("L", pattern, function(comprehension)
  local code = ("for %s do return %s end"):format(comprehension.loop, comprehension.item)
  comprehension.varargs = syntax.uses_varargs(code) and "..."
  comprehension.list = luma.gensym()
  return template
end, syntax.defs({ names = syntax.rule("NameList"), exps = syntax.rule("ExpList") }))

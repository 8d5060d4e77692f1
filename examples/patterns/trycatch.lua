-- try[[ BLOCK [catch NAME BLOCK] [finally BLOCK] [end] ]]
--
-- The first two blocks become protected functions. One that runs to its end returns a private
-- value, which is how a `return` of the user's is told apart, even a bare one.

local lpeg = require("lpeg")
local luma = require("luma")
local scanner = require("leg.scanner")
local syntax = require("syntax")

local pattern = [[
  try     <- ({:body: guarded :} {:catches: catch? -> {} :} finally? ('end' _)?) -> {}
  catch   <- ('catch' word_end {:name: id :} {:handler: guarded :}) -> {}
  finally <- 'finally' ![_%w] {:cleanup: block :}
]]

local template = [==[
do
  local function $pack(succeeded, ...)
    return { succeeded = succeeded, count = select("#", ...), ... }
  end
  local $outcome = $pack(pcall(function(...) do $body
  end return $pack end$varargs))
  $catches[[if not $outcome.succeeded then
    $outcome = $pack(pcall(function($name, ...) do $handler
    end return $pack end, $outcome[1]$varargs))
  end]]
  do $cleanup
  end
  if not $outcome.succeeded then
    error($outcome[1], 0)
  elseif not rawequal($outcome[1], $pack) then
    return (table.unpack or unpack)($outcome, 1, $outcome.count)
  end
end]==]

local clause = "catch" * syntax.word_end * scanner.IGNORED * scanner.IDENTIFIER
  + lpeg.P("finally") * syntax.word_end

luma.define("try", pattern, function(try)
  local handler = try.catches[1] and try.catches[1].handler or ""
  try.varargs = (syntax.uses_varargs(try.body) or syntax.uses_varargs(handler)) and ", ..."
  try.pack, try.outcome = luma.gensym(), luma.gensym()
  return template
end, syntax.defs({ guarded = syntax.block_before(clause) }))

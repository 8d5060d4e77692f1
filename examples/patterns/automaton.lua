-- automaton[[ STATES ]] is a function that tells whether the automaton accepts a string.

local luma = require("luma")
local states = require("states")

local pattern = "automaton <- (_ {:states: states :}) -> {}" .. states.grammar

local template = [==[
(function(states)
  return function(input)
    local state = states[1]
    for position = 1, #input do
      state = states[state[input:byte(position)]]
      if not state then return false end
    end
    return state.accepts
  end
end)({ $states[=[{ $moves[[ [$byte] = $next, ]] accepts = $accepts }, ]=] })]==]

luma.define("automaton", pattern, template, states.defs)

-- The language of finite automata, which automaton.lua compiles to Lua and c_automaton.lua to C.
--
--     even: x -> odd  accept
--     odd:  x -> even

local grammar = [[
  states <- state+ -> link
  state  <- ({:name: name :} _ ':' _ {:moves: move* -> {} :} {:final: accept :}? _) -> {}
  move   <- ({:char: char :} _ '->' _ {:target: name :} _) -> {}
  char   <- "' '" -> ' ' / .
  accept <- 'accept' ![_%w] !(_ ':')
]]

---@param state table
---@param numbers table<string, integer> of all the states, by name
local function link_moves(state, numbers)
  local seen = {}
  for _, move in ipairs(state.moves) do
    if seen[move.char] then
      error(("state '%s' has two moves for '%s'"):format(state.name, move.char), 0)
    end
    seen[move.char] = true
    move.byte = move.char:byte()
    move.next = numbers[move.target] or error(("there is no state '%s'"):format(move.target), 0)
  end
end

---Numbers the states, and points each move at the number of its target.
---@param ... table the states
---@return table[] states
local function link(...)
  local states, numbers = { ... }, {}
  for number, state in ipairs(states) do
    if numbers[state.name] then
      error(("there are two states '%s'"):format(state.name), 0)
    end
    numbers[state.name], state.number = number, number
    state.accepts = tostring(state.final ~= nil)
  end
  for _, state in ipairs(states) do
    link_moves(state, numbers)
  end
  return states
end

return { grammar = grammar, defs = { link = link } }

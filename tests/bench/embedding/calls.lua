-- Times each call of a host's beside its peer, in turns, and prints the best times.

local world, combat, call_script = _G.world, _G.combat, _G.call_script

local ROUNDS, CALLS = 25, 200000

local function one()
  return 1
end
_G.update, _G.think, _G.greet = one, one, one

local function script(which, is_by_hand)
  return function()
    assert(call_script(which, CALLS, is_by_hand) == CALLS)
  end
end

local function heal(actor)
  return function()
    for i = 1, CALLS do
      actor:heal(i)
    end
  end
end

local function pass_entity(module)
  local hp_of, entity = module.hp_of, world.entity()
  return function()
    for _ = 1, CALLS do
      hp_of(entity)
    end
  end
end

local extended = world.Actor()
extended.name = "troll"

-- Each has its peer first.
local WORK = {
  { "Script with a number", script(0, true), script(0) },
  { "Script with a handle and a number", script(1, true), script(1) },
  { "Script with a string", script(2, true), script(2) },
  { "Method of an open class", heal(_G.actor_by_hand), heal(world.Actor()) },
  { "The same, on an object with fields", heal(_G.actor_by_hand), heal(extended) },
  { "Another module's type, against its own", pass_entity(world), pass_entity(combat) },
}

print(("%-40s %10s %8s"):format("Call", "peer", "luam"))
for _, work in ipairs(WORK) do
  local best = { math.huge, math.huge }
  for _ = 1, ROUNDS do
    for side = 1, 2 do
      local start = os.clock()
      work[side + 1]()
      best[side] = math.min(best[side], os.clock() - start)
    end
  end
  print(("%-40s %7.1f ns %7.2fx"):format(work[1], best[1] / CALLS * 1e9, best[2] / best[1]))
end

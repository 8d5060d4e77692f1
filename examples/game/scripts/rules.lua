-- The rules: collect the coins, and keep away from the ghosts. Edit this file while the game runs,
-- and press r.
local game = require("game")
local Entity = require("entity").Entity
local Vec = require("vec").Vec

local STEPS = { w = Vec(0, -1), a = Vec(-1, 0), s = Vec(0, 1), d = Vec(1, 0) }
local DIRECTIONS = { STEPS.w, STEPS.a, STEPS.s, STEPS.d }

-- The game calls the functions of the global `rules`. Its other fields outlast a reload.
local rules = _G.rules or {}
_G.rules = rules

local function random_step()
  return DIRECTIONS[game.random(1, #DIRECTIONS)]
end

local function spawn_anywhere(kind, glyph)
  local place
  repeat
    place = Vec(game.random(0, game.WIDTH - 1), game.random(0, game.HEIGHT - 1))
  until not game.entity_at(place)
  return game.spawn(kind, glyph, place)
end

-- Entity is open, so this is a method like those of C.
function Entity:hurt()
  self.health = self.health - 1
  game.say(("A ghost bites. Health: %d."):format(self.health))
  if self.health <= 0 then
    game.finish()
  end
end

-- An entity runs the function of its kind in a coroutine, and starts it again when it returns.
local behaviours = {}

function behaviours.coin(self)
  self:wait(game.random(100, 300))
  self:remove()
  spawn_anywhere("coin", "$")
end

function behaviours.ghost(self)
  local player = rules.player
  while self.position:distance(player.position) > 12 do
    self:move(random_step())
    self:wait(4)
  end
  local _, obstacle = self:move(self.position:towards(player.position))
  if obstacle == player then
    player:hurt()
    self:wait(10)
  end
  self:wait(2)
end

function behaviours.lair(self)
  self:wait(150)
  local place = self.position + random_step()
  if not game.entity_at(place) then
    game.spawn("ghost", "G", place)
  end
end

-- The imp has a bug, to show what the game does with one: it keeps the coin that it has eaten.
function behaviours.imp(self)
  local coin = spawn_anywhere("coin", "$")
  self:wait(50)
  coin:remove()
  self:wait(1)
  game.say("The imp has eaten a " .. coin.kind .. ".")
end

function rules.start()
  rules.player = game.spawn("player", "@", Vec(2, 6))
  rules.player.health = 3
  game.spawn("lair", "#", Vec(game.WIDTH - 3, 6))
  game.spawn("ghost", "G", Vec(game.WIDTH - 4, 6))
  spawn_anywhere("imp", "i")
  for _ = 1, 8 do
    spawn_anywhere("coin", "$")
  end
  game.say("Move with the arrows. r loads the script again, and q quits.")
end

function rules.press(key)
  local player, step = rules.player, STEPS[key]
  if not step or player.health <= 0 then
    return
  end
  local _, obstacle = player:move(step)
  if obstacle and obstacle.kind == "coin" then
    obstacle:remove()
    player:move(step)
    game.score = game.score + 1
    spawn_anywhere("coin", "$")
  end
end

-- `task` and `failed` are fields of our own, which last as long as the entity does.
function rules.think(entity)
  local behaviour = behaviours[entity.kind]
  if not behaviour or entity.failed == behaviour then
    return -- it stands still until a reload gives it a new function
  end
  if not entity.task or coroutine.status(entity.task) == "dead" then
    entity.task = coroutine.create(behaviour)
  end
  local has_worked, problem = coroutine.resume(entity.task, entity)
  if not has_worked then
    entity.failed = behaviour
    error(debug.traceback(entity.task, tostring(problem)), 0)
  end
end

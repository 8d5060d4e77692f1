-- A macro that logs an expression, and does not evaluate it when the level is too low.
--
-- It relies on the variables `level` and `io`. Without hygiene, it gets whichever ones are visible
-- where it is used. This is "outside capture".

require_ "hygiene"

local level = 0

def_ UNSAFE_DEBUG(e) if level >= 2 then io.write("def_: ", _STR_(e), " = ", e, "\n") end
hdef_ DEBUG(e) if level >= 2 then io.write("hdef_: ", _STR_(e), " = ", e, "\n") end

local function enter_dungeon(level)
  UNSAFE_DEBUG(level * 10)
  DEBUG(level * 10)
end

print("quiet, in the dungeon's level 5")
enter_dungeon(5)

level = 2
print("verbose, in the dungeon's level 1")
enter_dungeon(1)

-- The names that every pattern knows: `nl`, `alpha`, `d`, `D` and so on.

local lpeg = require("lpeg")

local ABBREVIATIONS = {
  a = "alpha",
  c = "cntrl",
  d = "digit",
  g = "graph",
  l = "lower",
  p = "punct",
  s = "space",
  u = "upper",
  w = "alnum",
  x = "xdigit",
}

---@type table<string, Pattern>
local names = { nl = lpeg.P("\n") }

---Reads the character classes from the current locale.
local function update()
  lpeg.locale(names)
  for letter, class in pairs(ABBREVIATIONS) do
    names[letter], names[letter:upper()] = names[class], 1 - names[class]
  end
end

update()

return { names = names, update = update }

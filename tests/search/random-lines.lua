-- Prints a random program in which every AT(n) states the line that it is on, among macros that
-- add, drop, repeat and reorder lines.
--
--   random-lines.lua c|lua SEED

local language, seed = ...
math.randomseed(tonumber(seed))

-- "?" stands for a check of the current line, and "~" for further statements.
local SHAPES = {
  both = {
    "?",
    "? ?",
    "\n",
    "\n\n\n\n\n\n",
    "TALL ?",
    "TALL\n?",
    "DROP(a,\n\nb) ?",
    "SAME(~\n~) ?",
    "WIDE ?",
    "EAT the rest\n?",
    "@if false\n\n~\n@else\n~\n@end\n",
    'include_ "part.inc" ?',
    "LATER ?",
    "NESTED ?",
    "def_ (GONE\n\n) GONE ?",
    "CUT\nNOTHING\nPASTE ?",
  },
  c = {
    "/* a\nb */ ?",
    "// c\n?",
    "{ ~\n~ }",
    "SWAP(?,\n?) ?",
    "TWICE(\n?\n) ?",
    "DIRECTIVE ?",
    "\n#ifdef ABSENT\n~\n#else\n~\n#endif\n?",
    "\n#if 1\n~\n#elif 0\n~\n#endif\n?",
    "\n#if 0\nTALL {\n#endif\n?",
    "CALL(0 + ONE,\nDROP(\n\n\n\n\n,) 0); ?",
    "TEXT_LINE",
  },
  lua = {
    "--[[ a\nb ]] ?",
    "-- c\n?",
    "do ~\n~ end",
    "SWAP(NOTHING,\n?) ?",
    "TWICE(_ = [[\n]]) ?",
    "SAME(_ = 'a\\\nb' -- c\n?)",
    "STRINGS ?",
  },
}

local shapes = SHAPES.both
table.move(SHAPES[language], 1, #SHAPES[language], #shapes + 1, shapes)

local function statements(depth)
  local pieces = {}
  for i = 1, depth == 0 and 150 or math.random(2) do
    local shape = depth < 3 and shapes[math.random(#shapes)] or "?"
    pieces[i] = shape:gsub("~", function()
      return statements(depth + 1)
    end)
  end
  return table.concat(pieces, " ")
end

local FRAMES = {
  c = {
    "#include <assert.h>\n#define CALL(a, b) (void)((a) + (b))\n"
      .. "int main(void) {\n%s\nreturn 0; }\n",
    "assert(__LINE__ == %d);",
  },
  lua = { "local _\n%s\n", "assert(debug.getinfo(1, 'l').currentline == %d);" },
}

local frame, check = table.unpack(FRAMES[language])
local number = 0
for line in frame:format(statements(0)):gmatch("(.-)\n") do
  number = number + 1
  print((line:gsub("%?", check:format(number)):gsub("TEXT_LINE", "ON_LINE(" .. number .. ")")))
end

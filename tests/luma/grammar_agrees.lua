-- Compares the grammar with Lua's compiler: on the files named on standard input, on those files
-- with a token damaged, and on the corners of the lexer.

local lpeg = require("lpeg")
local parser = require("leg.parser")
local scanner = require("leg.scanner")

-- What Lua checks beyond the syntax.
local NOT_SYNTAX =
  { "outside a loop", "outside loop", "no visible label", "outside a vararg", "already defined" }

local function compare(source, name)
  local chunk, problem = load((source:gsub("^#![^\n]*", "")))
  for _, phrase in ipairs(NOT_SYNTAX) do
    if problem and problem:find(phrase, 1, true) then
      return
    end
  end
  local is_valid, message = parser.check(source)
  assert(is_valid == (chunk ~= nil), ("%s: %s"):format(name, message or problem))
end

local token_bounds = lpeg.Ct((scanner.IGNORED * lpeg.Ct(lpeg.Cp() * scanner.TOKEN * lpeg.Cp())) ^ 0)
local STRAYS = { "", "end", "(", ")", ",", "=", ".", "x", "1", "...", "::", "{", "local", "~", ";" }

local function compare_damaged(source, name)
  local tokens = token_bounds:match(source)
  for _ = 1, #tokens > 0 and 6 or 0 do
    local first, after = table.unpack(tokens[math.random(#tokens)])
    local stray = STRAYS[math.random(#STRAYS)]
    local damaged = source:sub(1, first - 1) .. " " .. stray .. " " .. source:sub(after)
    compare(damaged, ("%s with '%s' at byte %d"):format(name, stray, first))
  end
end

math.randomseed(54)
local files = 0
for name in io.lines() do
  local file = assert(io.open(name, "rb"))
  local source = file:read("a")
  file:close()
  compare(source, name)
  compare_damaged(source, name)
  files = files + 1
end
assert(files > 150, "too few files: " .. files)

for expression in
  ([==[
0x 0x. 0x.p1 0xA.p-1 0x1p 1e 1e+5 1. .5 1..2 1.e3 3x 0x1e+1 1_0 a..1 a.1 a...b ... ~~a a~=~b a<-b
"\256" "\255" "\0001" "\x4" "\x4g" "\q" "\u{}" "\u{7FFFFFFF}" "\u{80000000}" "\u{000000000041}"
[=[]] [=[]]]=] [=x a[[=[x]=]] a[=[x]=] {[[x]]} {[[x]]=1} {a==1} {a=1;} {;} {,} a:b a:b"" (a)(b)
a--[[c]]b a--[==[c a--[==c a//b a/ a>>b a>>=b function(...,a)end function(a,)end goto a.goto
]==]):gmatch("%S+")
do
  compare("return " .. expression, expression)
end
for statement in
  ([[
local a <const>, b <close> = 1
local a <const>= 1
local a <other> = 1
a, (b) = 1
(a).b, c()[1] = 1
a(), b = 1
a.b() = 1
::a:: ::b:: goto a
return;
return;;
return 1 a()
for a, b = 1, 2 do end
for a = 1 do end
function a.b:c.d() end
local function a.b() end
if a then else elseif b then end
x = 1 (f)()
]]):gmatch("[^\n]+")
do
  compare(statement, statement)
end
print("agreed")

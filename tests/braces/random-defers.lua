-- random-defers.lua SEED COUNT: writes COUNT random functions full of defers, jumps and shadowing.
-- DEFER(k) is left for the case to define: as `defer`, or as the compiler's own cleanup attribute.

math.randomseed(assert(tonumber(arg[1])))
local count = assert(tonumber(arg[2]))
local serial = 0
local block, statement

local function fresh()
  serial = serial + 1
  return serial
end

local function extended(context, changes)
  return setmetatable(changes, { __index = context })
end

local function with_label(context, label)
  local labels = { table.unpack(context.labels) }
  labels[#labels + 1] = label
  return extended(context, { labels = labels })
end

local function jump(context)
  local choices = { "return x++;", "return 7;" }
  choices[#choices + 1] = context.breaks and "break;" or nil
  choices[#choices + 1] = context.continues and "continue;" or nil
  for _, label in ipairs(context.labels) do
    choices[#choices + 1] = "if (fuel > 0) goto " .. label .. "; else x++;"
  end
  return choices[math.random(#choices)]
end

local function loop_body(context)
  return statement(extended(context, { breaks = true, continues = true }))
end

local COMPOUND = {
  function(context)
    return "if (flip()) " .. statement(context)
  end,
  function(context)
    return "if (flip()) " .. block(context) .. " else " .. statement(context)
  end,
  function(context)
    return "while (flip()) " .. loop_body(context)
  end,
  function(context)
    return "for (int x = " .. fresh() .. "; flip(); x++) " .. loop_body(context)
  end,
  function(context)
    return "do " .. loop_body(context) .. " while (flip());"
  end,
  function(context)
    local inner = extended(context, { breaks = true })
    return "switch (flip()) { case 1: " .. statement(inner) .. " default: " .. block(inner) .. " }"
  end,
  function(context)
    local label = "after" .. fresh()
    return "{ " .. block(with_label(context, label)) .. label .. ": x++; }"
  end,
  function(context)
    local label = "again" .. fresh()
    return "{ " .. label .. ": flip(); " .. block(with_label(context, label)) .. " }"
  end,
}

function statement(context)
  local roll = math.random(10)
  if context.depth > 5 or roll == 1 then
    return "x += " .. math.random(9) .. ";"
  elseif roll <= 3 then
    return jump(context)
  end
  local inner = extended(context, { depth = context.depth + 1 })
  return roll <= 5 and block(inner) or COMPOUND[math.random(#COMPOUND)](inner)
end

function block(context)
  local lines, shadows = { "{" }, false
  for _ = 1, math.random(4) do
    local roll = math.random(8)
    if roll <= 2 then
      lines[#lines + 1] = "DEFER(" .. fresh() .. ");"
    elseif roll == 3 then
      lines[#lines + 1] = "#if " .. math.random(2) .. " == 1\nDEFER(" .. fresh() .. ");\n#endif"
    elseif roll == 4 and not shadows then
      lines[#lines + 1], shadows = "int x = " .. fresh() .. ";", true
    end
    lines[#lines + 1] = statement(context)
  end
  return table.concat(lines, "\n") .. "\n}"
end

print([[
#include <stdio.h>
static unsigned state = 1;
static int fuel;
static int flip(void) { state = state * 1103515245 + 1; return --fuel > 0 && (state >> 16) % 3; }
]])
for n = 1, count do
  print(("static int f%d(int x) { %s return x; }"):format(n, block({ depth = 0, labels = {} })))
end
print("int main(void) {")
for n = 1, count do
  print(('for (int i = 0; i < 8; i++) { fuel = 40; printf("= %%d\\n", f%d(i)); }'):format(n))
end
print("}")

-- mutations.lua SEED ROUNDS FILE...: expands damaged copies of the files. Each must give C or an
-- error in the input; an error in the macros' own Lua is printed with the text that caused it.

local clexer = require("macro.clexer")
local macro = require("macro")
require("export.init")
require("lc.init")
macro.options.stubs, macro.options.docs = "input.d.lua", "input.md"

local restore_macros = dofile(os.getenv("LUAM_SOURCE") .. "/tests/support/remember-macros.lua")

math.randomseed(assert(tonumber(arg[1])))
local sources = {}
for index = 3, #arg do
  local file = assert(io.open(arg[index]))
  sources[#sources + 1] = clexer.scan_c_tokenlist(file:read("a"))
  file:close()
end

local function any(list)
  return list[math.random(#list)]
end

local function text_of(token)
  return token[1] == "prepro" and "\n" .. token[2] .. "\n" or token[2]
end

local function mutated(tokens)
  local texts = {}
  for index, token in ipairs(tokens) do
    texts[index] = token[2]
  end
  for _ = 1, math.random(6) do
    local index = math.random(#texts)
    local other = " " .. text_of(any(any(sources))) .. " "
    texts[index] = any({ "", other, texts[index] .. other })
  end
  return table.concat(texts, "", 1, math.random(4) == 1 and math.random(#texts) or #texts)
end

local accepted, refused = 0, 0
for _ = 1, tonumber(arg[2]) do
  local source = mutated(any(sources))
  local result, message = macro.substitute_tostring(source, "input.lc", "line")
  restore_macros()
  accepted, refused = accepted + (result and 1 or 0), refused + (result and 0 or 1)
  local first_line = (message or ""):match("[^\n]*")
  for _, sign in ipairs({ "attempt to", "bad argument", ".lua:", "never patched", "invalid " }) do
    if first_line:find(sign, 1, true) then
      print(first_line)
      io.stderr:write(source, "\n")
    end
  end
end
print("some accepted:", accepted > 0, "some refused:", refused > 0)

-- lc: Lua modules from C with a few extra words. Every C run loads this file, so it only names the
-- words that can come first. The rest is loaded when one of them is met.

local macro = require("macro")
local user_macros = require("lc.syntax.user_macros")

---@param name string
---@param follows table<string, boolean> the kinds of token that can come next if the word is lc's
---@param load_expander fun(): fun(get: table, word: string): table?, boolean?
local function define(name, follows, load_expander)
  user_macros.define_own(name, function(get)
    if macro.language() ~= "c" or not follows[get:peek(1)] then
      return nil, true
    end
    return load_expander()(get, name)
  end)
end

local function forms()
  return require("lc.driver").expand
end

local function statements()
  return require("lc.syntax.statements").expand
end

local NAME = { iden = true }
local BLOCK = { ["{"] = true }
local CALL = { ["("] = true }

define("module", { string = true, iden = true, char = true }, forms)
define("module\u{A0}", { string = true }, forms)
define("local", NAME, forms)
define("use", { string = true }, forms)
define("script", NAME, forms)
define("def", NAME, forms)
define("lua_tests", BLOCK, forms)
define("assign", BLOCK, statements)

for _, type in ipairs({ "Str", "Int", "Number", "Boolean" }) do
  for _, suffix in ipairs({ "_init", "_inito", "_set", "_get", "_geti" }) do
    define(type .. suffix, CALL, statements)
  end
end
for _, name in ipairs({ "StrNil_init", "StrNil_inito", "Value_init", "Value_inito" }) do
  define(name, CALL, statements)
end

-- lc: Lua modules from C with a few extra words. Every C run loads this file, so it only names the
-- words that can come first; the rest is loaded when one of them is met.

local macro = require("macro")

---The macros defined here, by name. Any other meaning of such a name is the user's.
---@type table<string, function>
local own_macros = {}

---@param name string
---@param follows table<string, boolean> the token types that can come next if the word is lc's
---@param module string the module whose `expand` decides
local function define(name, follows, module)
  own_macros[name] = function(get)
    if macro.language() ~= "c" or not follows[get:peek(1)] then
      return nil, true
    end
    return require(module).expand(get, name)
  end
  macro.set_macro(name, own_macros[name])
end

local NAME = { iden = true }
local BLOCK = { ["{"] = true }
local CALL = { ["("] = true }

define("module", { string = true, iden = true, char = true }, "lc.words")
define("module\u{A0}", { string = true }, "lc.mistakes")
define("local", NAME, "lc.words")
define("def", NAME, "lc.mistakes")
define("lua_tests", BLOCK, "lc.words")
define("assign", BLOCK, "lc.classic_macros")

for _, type in ipairs({ "Str", "Int", "Number", "Boolean" }) do
  for _, suffix in ipairs({ "_init", "_inito", "_set", "_get", "_geti" }) do
    define(type .. suffix, CALL, "lc.classic_macros")
  end
end
for _, name in ipairs({ "StrNil_init", "StrNil_inito", "Value_init", "Value_inito" }) do
  define(name, CALL, "lc.classic_macros")
end

local definitions = macro.macro_table

---@param name string
---@return boolean
local function is_users_macro(name)
  local definition = definitions[name]
  return definition ~= nil and definition.subst ~= own_macros[name]
end

return { is_users_macro = is_users_macro, own_macros = own_macros }

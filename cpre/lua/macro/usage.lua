-- Whether a built-in's name is meant as the macro. Ordinary programs have variables and fields
-- called end_ or set_, and they must come out unchanged.

local core = require("macro.core")
local definitions = require("macro.definitions")
local literals = require("macro.literals")

---@return boolean
local function follows_member_operator()
  local before = core.output_token(-1)
  -- In C a colon ends a label or half of a conditional, and no member can follow it.
  return before == "." or before == "->" or (before == ":" and core.language() == "lua")
end

---Whether only blanks come before the running macro on its line.
---@return boolean
local function starts_line()
  for steps = 1, math.huge do
    local kind, text = core.output_token(-steps, true)
    if not literals.BLANK[kind] then
      return kind == nil
    elseif text:find("\n", 1, true) then
      return true
    end
  end
end

---Peeks at the next token that is not blank, unless the line ends first.
---@param get Getter
---@param after? integer start after the token at this offset
---@return string? type, string? text, integer? offset
local function peek_on_line(get, after)
  for offset = (after or 0) + 1, math.huge do
    local kind, text = get:peek(offset, true)
    if not kind or (kind == "space" and text:find("\n", 1, true)) then
      return nil
    elseif not literals.BLANK[kind] then
      return kind, text, offset
    end
  end
end

---@param name string
---@return boolean
local function is_c_type(name)
  return core.language() == "c" and require("macro.c.typedefs").is_declared(name)
end

---Defines a built-in that passes through unless it is written with @ or its own syntax follows.
---@param name string
---@param syntax_follows fun(get: Getter): any
---@param body fun(get: Getter, put: TokenList): any
local function define_builtin(name, syntax_follows, body)
  definitions.set_macro(name, function(get, put)
    if
      core.call().forced
      or (syntax_follows(get) and not follows_member_operator() and not is_c_type(name))
    then
      return body(get, put)
    end
    return nil, true
  end)
end

return { starts_line = starts_line, peek_on_line = peek_on_line, define_builtin = define_builtin }

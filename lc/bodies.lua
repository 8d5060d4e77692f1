-- Looks at a function's body in the output, to learn what its wrapper can leave out.
--
-- luam does not see C's macros, so a body counts as using the Lua state if it has any name in
-- capitals, `L` among them. Each guess errs on the side of doing more.

local macro = require("macro")

local output_token = macro.output_token

---@class lc.Body
---@field uses_state? boolean
---@field calls? boolean whether it calls anything but C's standard functions
---@field fetches? boolean whether it checks objects itself, with `X_arg`
---@field yields? boolean
---@field own_count integer how often it names lc_own

local HARMLESS = { NULL = true }
local YIELDS = { lua_yield = true, lua_yieldk = true, lua_callk = true, lua_pcallk = true }

---@param body lc.Body
---@param name string
local function note_name(body, name)
  if name == "lc_own" then
    body.own_count = body.own_count + 1
  elseif YIELDS[name] then
    body.yields = true
  elseif name:find("_arg$") then
    body.fetches = true
  elseif not name:find("%l") and not HARMLESS[name] then
    body.uses_state, body.calls = true, true
  end
end

---@param type? string of the token before a `(`
---@param text? string of that token
---@param before? string the text of the token before that
---@return boolean
local function is_call(type, text, before)
  if type == "iden" then
    return before == "." or before == "->" or not require("lc.standard_functions")[text]
  end
  return text == ")" or text == "]"
end

---@param index integer of the last token before a function
---@return integer index of its `{`
local function find_brace(index)
  local type
  repeat
    index = index + 1
    type = output_token(index)
  until type == "{" or not type
  return index
end

---@param fn { start: integer, body: lc.Body? }
---@return lc.Body
local function of(fn)
  if fn.body then
    return fn.body
  end
  local body, index, depth = { own_count = 0 }, find_brace(fn.start), 1
  local last_type, last, before_last
  while depth > 0 do
    index = index + 1
    local type, text = output_token(index)
    if type ~= "space" and type ~= "comment" then
      depth = not type and 0 or type == "{" and depth + 1 or type == "}" and depth - 1 or depth
      if type == "iden" and not (last == ")" and before_last == "void") then
        note_name(body, text)
      elseif type == "prepro" then -- its branches may not balance, so the end found may be early
        body.uses_state, body.calls, body.fetches = true, true, true
      end
      body.calls = body.calls or type == "(" and is_call(last_type, last, before_last)
      last_type, last, before_last = type, text, last
    end
  end
  fn.body = body
  return body
end

---Whether the classic def that the output ends with returns more than a numeral, and never uses
---`L`. The search goes backwards, as far as the `(void)` that ends its last check.
---@return boolean
local function returns_value_without_state()
  local _, _, index = output_token(-1)
  local returns_value, next_type = false, nil
  for position = index, 1, -1 do
    local type, text = output_token(position)
    if text == "void" or type == "iden" and not text:find("%l") then
      return text == "void" and returns_value
    end
    returns_value = returns_value or text == "return" and next_type ~= "number"
    next_type = type == "space" and next_type or type
  end
  return false
end

return { of = of, returns_value_without_state = returns_value_without_state }

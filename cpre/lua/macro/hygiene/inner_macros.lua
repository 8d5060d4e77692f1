-- Expands the macros that a hygienic macro uses, so that scope analysis sees plain Lua.
--
-- `forall v in t do` binds `v`, and only its expansion shows that. But a macro may rebuild the
-- tokens that it reads, which loses their `user` marks, so afterwards a name is known by its
-- spelling. To keep that unambiguous, a name of the macro's that the arguments also use travels
-- with a suffix.

local code = require("macro.code")
local macro = require("macro")

---Code that leaves a block open, or ends in a macro that wants arguments, cannot be expanded
---apart from what follows it.
---@param tokens table[]
---@return boolean
local function is_self_contained(tokens)
  local depth, last = 0, tokens[#tokens]
  for _, token in ipairs(tokens) do
    depth = depth + code.depth_change(token)
  end
  -- A negative depth is an `end` that closes some macro's own word, such as `try`.
  return depth <= 0 and not (code.is_macro(last) and macro.get(last[2]).parms)
end

---@class Owners
---@field own table<string, true> the texts of the macro's tokens
---@field users table<string, true> the texts of the user's
---@field places table<any, true> where the user's came from

---@param tokens table[]
---@return Owners? owners nil if the macro's own code uses no macro
local function find_owners(tokens)
  local owners, uses_macro = { own = { self = true }, users = {}, places = {} }, false
  for _, token in ipairs(tokens) do
    owners[token.user and "users" or "own"][token[2]] = true
    owners.places[token.user and token.at or false] = true
    uses_macro = uses_macro or not token.user and code.is_macro(token)
  end
  -- The macro's own tokens take the place of its use, which arguments may share.
  owners.places[false], owners.places[uses_macro and macro.call().at or false] = nil, nil
  return uses_macro and owners or nil
end

---@param tokens table[]
---@param owners Owners
---@param suffix string
---@return table[] tokens
local function add_suffixes(tokens, owners, suffix)
  local result = {}
  for index, token in ipairs(tokens) do
    local before = index > 1 and tokens[index - 1][1]
    local is_variable = token[1] == "iden" and before ~= "." and before ~= ":"
    local is_shared = is_variable and not token.user and owners.users[token[2]]
    result[index] = is_shared and not code.is_macro(token) and code.copy(token, token[2] .. suffix)
      or token
  end
  return result
end

---@param token table from the expansion
---@param owners Owners
---@param suffix string
---@return table token without the suffix, and marked unless it is the macro's own
local function restore(token, owners, suffix)
  local text, count = token[2]:gsub(suffix .. "%f[%D]", "")
  local is_users_name = token[1] == "iden" and owners.users[text]
  local is_own = count > 0 or owners.own[text] and not is_users_name and not owners.places[token.at]
  token = code.copy(token, text)
  token.user = not is_own and token or nil
  return token
end

---@param tokens table[]
---@param suffix string that no name in them has
---@return table[] tokens
local function expand(tokens, suffix)
  local owners = find_owners(tokens)
  if not owners or not is_self_contained(tokens) then
    return tokens
  end
  local expanded = macro.expand(add_suffixes(tokens, owners, suffix))
  for index, token in ipairs(expanded) do
    expanded[index] = token[1] == "marker" and token or restore(token, owners, suffix)
  end
  return expanded
end

return { expand = expand }

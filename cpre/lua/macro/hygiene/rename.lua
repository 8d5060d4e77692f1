-- Makes code hygienic: what it binds gets fresh names, and what it leaves free gets aliases.

local code = require("macro.code")
local macro = require("macro")
local names = require("macro.hygiene.names")

---Analysis tells tokens apart by identity, and one token may have been spliced in twice.
---@param tokens table[]
---@return table copies
local function copy_all(tokens)
  local copies = macro.Putter()
  for index, token in ipairs(tokens) do
    copies[index] = code.copy(token)
    if token[1] == "iden" then
      names.avoid(token[2])
    end
  end
  return copies
end

---@param tokens table[]
---@param suffix string
---@return table[] tokens perhaps with their macros expanded
---@return Analysis analysis
local function analyse(tokens, suffix)
  if macro.language() == "c" then
    return tokens, require("macro.hygiene.c_scopes").analyse(tokens)
  end
  tokens = require("macro.hygiene.inner_macros").expand(tokens, suffix)
  local analysis = require("macro.hygiene.lua_scopes").analyse(tokens)
  if not analysis then
    local text = tostring(tokens):gsub("%s+", " ")
    local shown = #text > 80 and text:sub(1, 77) .. "..." or text
    macro.fail(nil, "this hygienic macro gives code that is not valid Lua: " .. shown)
  end
  return tokens, analysis
end

---@param result table
---@param text string code of ours, in which nothing is a macro
local function append_final(result, text)
  for _, token in ipairs(code.to_tokens(text)) do
    result[#result + 1], token.final = token, true
  end
end

---@param source Code
---@param find_aliases fun(): Aliases called only if one is needed
---@return table tokens
local function rename(source, find_aliases)
  local copies = copy_all(code.to_tokens(source))
  local suffix, result = names.new_suffix(), macro.Putter()
  local tokens, analysis = analyse(copies, suffix)
  for _, token in ipairs(tokens) do
    local access, separator = analysis.free[token], analysis.method_parentheses[token]
    if access and not names.is_fresh(token[2]) then
      append_final(result, find_aliases():refer(token[2], access))
    elseif analysis.method_colons[token] then
      append_final(result, ".")
    elseif separator then
      append_final(result, "(self" .. suffix .. separator)
    else
      result[#result + 1] = analysis.bound[token] and code.copy(token, token[2] .. suffix) or token
    end
  end
  -- Its locals end with it, or 200 uses would be too many for Lua.
  return analysis.can_enclose and code.to_tokens({ "do ", result, " end" }) or result
end

return { rename = rename }

-- Recognizes a body that only computes with its parameters, as `{ return a + b; }` does.
--
-- Such a body cannot run Lua, raise or yield, so its function needs no record of its call. That is
-- certain: any other name might be a macro or a function, and ends the search. A parameter cannot
-- be a macro that does anything, since it is declared as a parameter too. A member might, so
-- analysis lets one through only where the record would have no object to protect.

local macro = require("macro")

local HARMLESS_WORDS = { ["return"] = true, ["if"] = true, ["else"] = true }
local NAMES = { iden = true, keyword = true }

---@param fn lc.Function
---@param first integer the output index of the body's `{`; the output ends with the body
---@return boolean
local function is_arithmetic(fn, first)
  local names, is_after_name, is_member = { this = fn.form == "constructor" }, false, false
  for _, parameter in ipairs(fn.parameters) do
    names[parameter.name] = true
  end
  for index = first, math.maxinteger do
    local kind, text = macro.output_token(index)
    if not kind then
      break
    elseif kind == "prepro" or kind == "(" and is_after_name then
      return false
    elseif NAMES[kind] and not (is_member or names[text] or HARMLESS_WORDS[text]) then
      return false
    elseif kind ~= "space" and kind ~= "comment" then
      is_after_name = is_member or names[text] or kind == ")" or kind == "]"
      is_member = kind == "->" and fn.parameters[1] ~= nil and fn.parameters[1].is_this == true
    end
  end
  return true
end

---@param fn lc.Function
---@return fun(first: integer) watcher to run when its body has been output
local function watch(fn)
  return function(first)
    fn.is_arithmetic = is_arithmetic(fn, first) or nil
  end
end

return { watch = watch }

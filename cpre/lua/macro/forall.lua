-- `forall V in LIST if COND do ... end`, and the list comprehension `L{EXPR | CLAUSE}`.
local macro = require("macro")
local Getter = require("macro.Getter")
local phrase = require("macro.phrase")

local LOOP_USAGE = "write 'forall NAME in LIST do' or 'forall NAME = FROM, TO do'"
local LIST_USAGE = "write 'L{ VALUE | NAME in LIST }' or 'L{ VALUE for ... }'"

---@param get table any Getter
---@param put table
---@return table put
local function forall(get, put)
  local name, relation = get:next_token(), get:next_token()
  if not name or name[1] ~= "iden" then
    macro.fail(name, "forall needs a name for its variable; " .. LOOP_USAGE)
  elseif not relation or (relation[2] ~= "in" and relation[2] ~= "=") then
    macro.fail(relation, ("expected 'in' or '=' after '%s'; %s"):format(name[2], LOOP_USAGE))
  end
  local unfinished = "forall has no 'do'; " .. LOOP_USAGE
  local range, stop = phrase.read_expression(get, { ["do"] = true, ["if"] = true }, unfinished)
  if relation[2] == "in" then
    phrase.write(put, "for _, ", { name }, " in ipairs(", range, ") do ")
  else
    phrase.write(put, "for ", { name }, " =", range, " do ")
  end
  if stop[2] == "if" then
    local condition = phrase.read_expression(get, { ["do"] = true }, unfinished)
    phrase.write(put, "if ", condition, " then _END_END_ ")
  end
  return put
end

---@param get table any Getter
---@param put table
---@return table? put
---@return boolean? pass_through
local function comprehension(get, put)
  if get.peek and get:peek(1) ~= "{" then
    return nil, true
  end
  get:expecting("{")
  local value, separator =
    phrase.read_expression(get, { ["|"] = true, ["for"] = true }, "L has no loop; " .. LIST_USAGE)
  local clause = phrase.read_expression(get, { ["}"] = true }, "this L{ is never closed")
  local varargs = phrase.varargs(phrase.write(macro.Putter(), value, clause))

  phrase.write(put, "(function(", varargs, ") local _luam_list = {} ")
  if separator[2] == "|" then
    forall(Getter.from_tl(phrase.write(clause, " do")), put)
  else
    phrase.write(put, "for ", clause, " do ")
  end
  phrase.write(put, "_luam_list[#_luam_list + 1] = ", value, " end return _luam_list end)")
  return phrase.write(put, "(", varargs, ')_POP_"L"')
end

macro.define("forall", forall)
macro.define("L", comprehension)

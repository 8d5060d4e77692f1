-- `\a, b(a < b)` is short for `function(a, b) return a < b end`.
local macro = require("macro")
local phrase = require("macro.phrase")

local USAGE = "write a short function as \\a, b(a + b)"

---Reads the parameters and the bracket after them.
---@param get table
---@return table parameters
local function read_parameters(get)
  local parameters = macro.Putter()
  local token = get:next_token()
  while token and token[1] ~= "(" do
    local wants_name = #parameters % 2 == 0
    local is_name = token[1] == "iden" or token[1] == "..."
    if not (wants_name and is_name or not wants_name and token[1] == ",") then
      macro.fail(token, ("unexpected '%s' among the parameters; %s"):format(token[2], USAGE))
    end
    parameters[#parameters + 1] = token
    token = get:next_token()
  end
  if not token then
    macro.fail(nil, "the results are missing; " .. USAGE)
  end
  return parameters
end

---@param get table any Getter
---@param put table
---@return table put
local function lambda(get, put)
  local parameters = read_parameters(get)
  local results = phrase.read(get, { [")"] = true }, "the ')' after the results is missing")
  return phrase.write(put, " function(", parameters, ") return ", results, " end ")
end

macro.define("\\", lambda)

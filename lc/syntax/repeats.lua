-- Most functions of a large module have nothing but types and names in their signatures, and the
-- same signatures come again and again. Such a one is read once, and after that only copied.

local clauses = require("lc.syntax.clauses")
local tokens = require("lc.syntax.tokens")
local type_macros = require("lc.syntax.type_macros")

---A signature that has been read, with the place of each token in its head.
---@class lc.Repeat
---@field fn lc.Function
---@field places table<lc.Token, integer>

---@param value lc.Value|lc.Parameter
---@return boolean whether it has no mark
local function is_bare(value)
  local declared = assert(value.declared)
  local has_marks = declared.optional or declared.argument or declared.is_array or declared.macros
  return not has_marks and declared.token == value.token
end

---Notes the signature of a def outside any class, if it is bare.
---@param reader lc.Reader
---@param fn lc.Function
---@param list lc.Token[] its head, which starts with its name
local function remember(reader, fn, list)
  local places, result = {}, fn.result
  for place, token in ipairs(list) do
    places[token] = place
  end
  for _, parameter in ipairs(fn.parameters) do
    local after_name = list[places[parameter.declared.name] + 1]
    if not is_bare(parameter) or after_name.kind ~= "," and after_name.kind ~= ")" then
      return
    end
  end
  local is_result_bare = not result
    or is_bare(result)
      and not result.spread
      and not list[clauses.find(list, places[result.token])]
  if is_result_bare and not fn.variadic then
    fn.bare_signature = tokens.key(list, 2)
    reader.repeats[fn.bare_signature] = { fn = fn, places = places }
  end
end

---@param earlier lc.Repeat
---@param list lc.Token[]
---@param value lc.Value of the earlier function
---@return lc.Declared? declared the same in `list`, unless a macro now converts its type
local function declared_in(earlier, list, value)
  local declared = assert(value.declared)
  if type_macros.has_any(declared.spelling.base) then
    return nil
  end
  local token, name = list[earlier.places[declared.token]], list[earlier.places[declared.name]]
  return { token = token, spelling = declared.spelling, name = name }
end

---Gives a function its parameters and its result, if an earlier one has had the same.
---@param reader lc.Reader
---@param fn lc.Function
---@param list lc.Token[]
---@return boolean
local function copy(reader, fn, list)
  local key, parameters = tokens.key(list, 2), {}
  local earlier = reader.repeats[key]
  if not earlier then
    return false
  end
  for index, model in ipairs(earlier.fn.parameters) do
    local declared = declared_in(earlier, list, model)
    if not declared then
      return false
    end
    parameters[index] = {
      name = model.name,
      token = declared.token,
      direction = "in",
      declared = declared,
      index = index,
    }
  end
  local result = earlier.fn.result and declared_in(earlier, list, earlier.fn.result)
  if earlier.fn.result and not result then
    return false
  end
  fn.parameters, fn.argument_count, fn.bare_signature = parameters, #parameters, key
  fn.result = result and { token = result.token, declared = result }
  return true
end

return { remember = remember, copy = copy }

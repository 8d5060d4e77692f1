-- The `def` form.

local macro = require("macro")
local arithmetic = require("lc.syntax.arithmetic")
local bodies = require("lc.syntax.bodies")
local builtin = require("lc.model.builtin")
local clauses = require("lc.syntax.clauses")
local diagnostics = require("lc.diagnostics")
local repeats = require("lc.syntax.repeats")
local signatures = require("lc.syntax.signatures")
local tokens = require("lc.syntax.tokens")

---@param list lc.Token[] after `def`
---@param brace lc.Token
local function refuse_head(list, brace)
  local opener = tokens.find(list, "(") or 0
  local before_name = tokens.text_at(list, opener - 2)
  if before_name and before_name ~= "." and before_name ~= ":" then
    local result, name = tokens.text(tokens.slice(list, 1, opener - 2)), list[opener - 1].text
    diagnostics.fail(list[1], "a def's result comes last; write def %s(...) -> %s {", name, result)
  end
  local name = tokens.text_at(list, 1) or "name"
  diagnostics.fail(list[2] or brace, "expected '(' here; write def %s(...) {", name)
end

---Whether the body that the output ends with returns more than a numeral, and names nothing in
---capitals, such as `L` or a macro that might use it.
---@param first integer the output index of its `{`
---@return boolean
local function returns_value_without_state(first)
  local returns_value, is_after_return = false, false
  for index = first, math.maxinteger do
    local kind, text = macro.output_token(index)
    if not kind then
      break
    elseif kind == "iden" and not text:find("%l") then
      return false
    elseif kind ~= "space" and kind ~= "comment" then
      returns_value = returns_value or is_after_return and kind ~= "number"
      is_after_return = text == "return"
    end
  end
  return returns_value
end

---@param fn lc.Function
---@return boolean whether a parameter has one of C's own types
local function has_c_parameter(fn)
  for _, parameter in ipairs(fn.parameters) do
    local type = parameter.declared and builtin.types[parameter.declared.spelling.text]
    if type and not type.is_classic then
      return true
    end
  end
  return false
end

---A def without `->` returns a count, and a wrong count takes values from beyond Lua's stack.
---@param fn lc.Function
---@return fun(first: integer)?
local function watch_classic_body(fn)
  if fn.class or not has_c_parameter(fn) then
    return nil
  end
  return function(first)
    if returns_value_without_state(first) then
      local hint = ("write def %s(...) -> int { or another type to return a value"):format(fn.name)
      diagnostics.warn(
        fn.token,
        "a def without '->' returns how many values it has pushed; %s",
        hint
      )
    end
  end
end

---@param reader lc.Reader
---@param fn lc.Function
---@param list lc.Token[] its head
local function read_signature(reader, fn, list)
  local next = signatures.read_parameters(reader, fn, list, 2)
  if list[next] then
    signatures.read_result(reader, fn, list, next, clauses.OF_FUNCTIONS)
  end
  if not reader.class then
    repeats.remember(reader, fn, list)
  end
end

---@param reader lc.Reader
---@param is_static? boolean
---@return table items
local function read(reader, is_static)
  local list, brace = tokens.block_head(reader.get, "def name(int n) -> int { ... }")
  if not tokens.is_word(list[1]) or tokens.text_at(list, 2) ~= "(" then
    refuse_head(list, brace)
  end
  local fn = signatures.new_function(reader, "def", list[1])
  fn.is_static = is_static
  if reader.class and not is_static then
    signatures.imply_this(fn)
  end
  if reader.class or not repeats.copy(reader, fn, list) then
    read_signature(reader, fn, list)
  end
  table.insert(reader.file.functions, fn)
  local plan = { result = bodies.result_of(fn) }
  if fn.result then
    plan.head, plan.tail = "body_head", "wrapper"
    plan.at_end = arithmetic.watch(fn)
  else
    plan.head, plan.start, plan.at_end = "classic_head", "classic_start", watch_classic_body(fn)
  end
  return bodies.open(reader, fn, brace, plan)
end

return { read = read }

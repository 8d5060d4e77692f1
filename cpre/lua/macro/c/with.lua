-- `with (T, expr) { .x = 1; f(.y); }` for C. The value of this module is that macro.
--
-- The block gets a variable that holds `expr`, and `.` becomes a macro until the block ends.
-- Whether a dot starts an operand is read from what was output before it.

local blocks = require("macro.c.blocks")
local declarations = require("macro.c.declarations")
local macro = require("macro")
local output = require("macro.c.output")
local reader = require("macro.c.reader")
local typedefs = require("macro.c.typedefs")

local USAGE = "write 'with (TYPE *, pointer) { ... }'"
local CLOSERS = { [")"] = true, ["]"] = true, ["}"] = true }
local ENDS_AN_OPERAND = { iden = true, string = true, ["]"] = true }

---@param name string
---@return boolean
local function is_typedef(name)
  return name:find("._t$") ~= nil or typedefs.is_declared(name)
end

---Whether the output between these parentheses is a type name.
---@param opener integer
---@param closer integer
---@return boolean
local function is_cast(opener, closer)
  local tokens = {}
  for index = opener + 1, closer - 1 do
    local type, text = macro.output_token(index)
    tokens[#tokens + 1] = { type, text }
  end
  local type_name = declarations.parse_parameter(tokens)
  if not type_name or type_name.declarators[1].name then
    return false
  end
  local first, outermost = type_name.specifiers[1], type_name.declarators[1].derivations[1]
  return first.kind ~= "typedef"
    or #type_name.specifiers > 1
    or (outermost ~= nil and outermost.kind == "pointer")
    or is_typedef(first.text)
end

---Whether an operand may start after the `)` at `closer`, as in `if (a) .b` and `(int).b`.
---@param closer integer
---@return boolean
local function operand_follows_parentheses(closer)
  local opener = output.opener(closer)
  if output.head(closer + 1) and output.before(opener) == "keyword" then
    return true
  end
  return output.before(opener) ~= "iden" and is_cast(opener, closer)
end

---Whether `.name` here is followed by more members and subscripts at most, and then by `=`.
---@param get table
---@return boolean
local function is_assigned(get)
  local ahead, depth = 1, 0
  while true do
    ahead = ahead + 1
    local type = get:peek(ahead)
    depth = depth + (type == "[" and 1 or type == "]" and -1 or 0)
    if not type or (depth == 0 and type ~= "]" and type ~= "." and type ~= "iden") then
      return type == "="
    end
  end
end

---Whether the comma at `index` separates the items of the innermost block, not a call's arguments.
---@param index integer
---@return boolean
local function separates_items(index)
  local block, at = macro.block(), index
  while at > (block.with_separator or block.opener) do
    local type, _, previous = output.before(at)
    if type == "(" or type == "[" then
      return false
    end
    at = CLOSERS[type] and output.opener(previous) or previous or 0
  end
  block.with_separator = index -- the next search can stop here
  return true
end

---Whether the dot just read starts an operand.
---@param get table
---@return boolean
local function starts_operand(get)
  local type, _, at = output.before(output.here())
  if ENDS_AN_OPERAND[type] or get:peek(1) ~= "iden" then
    return false
  elseif type == ")" then
    return operand_follows_parentheses(at)
  elseif type == "}" then -- `(Point){ 1, 2 }.x`
    return blocks.classify(output.opener(at), blocks.describe()).kind ~= "initializer"
  elseif (type == "{" or type == ",") and blocks.kind() == "initializer" then
    return not (is_assigned(get) and (type == "{" or separates_items(at)))
  end
  return true
end

---The name of the variable of the `with` block at this level.
---@param level integer
---@return string
local function variable(level)
  return "luam_with_" .. level
end

---Runs after `expr`, which so still sees the meaning that a dot has outside.
local function enter_body()
  local subject = variable(macro.level())
  macro.define_scoped(".", function(get)
    if macro.language() ~= "c" or not starts_operand(get) then
      return nil, true
    end
    -- The space keeps `return.x` from becoming one word.
    return (macro.output_token(-1, true) == "keyword" and " " or "") .. subject .. "->"
  end)
end

---Splits `(T, expr)` at its first comma.
---@param tokens table[] from the blanks before `(` to `)`
---@return table[]? type
---@return table[] value
local function split_arguments(tokens)
  local type, value, depth = nil, {}, 0
  for _, token in ipairs(tokens) do
    depth = depth - (token[1] == ")" and 1 or 0)
    if token[1] == "," and depth == 1 and not type then
      type, value = value, {}
    elseif depth > 0 then
      value[#value + 1] = token
    end
    depth = depth + (token[1] == "(" and 1 or 0)
  end
  return type, value
end

---@param token table
---@return boolean
local function is_closing_parenthesis(token)
  return token[1] == ")"
end

---@param tokens table[]
---@return string
local function text_of(tokens)
  return declarations.text(tokens, { first = 1, last = #tokens })
end

---Whether the `with` just read stands where a statement may start.
---@return boolean
local function starts_statement()
  local description = blocks.describe()
  local here = output.here()
  return description ~= nil
    and description.function_block ~= nil
    and (output.STATEMENT_ENDS[output.before(here)] or output.head(here) ~= nil)
end

---@param get table
---@return table? result
---@return boolean? pass_through
local function with(get)
  if get:peek(1) ~= "(" or not starts_statement() then
    return nil, true
  end
  local call = macro.call()
  local arguments = reader.read(get, { ends = is_closing_parenthesis })
  if not arguments then
    macro.fail(call, "this 'with' has no ')'; " .. USAGE)
  elseif get:peek(1) ~= "{" then
    if get:peek(1) == "." then
      macro.fail(call, "the body of 'with' needs braces; " .. USAGE)
    end
    return arguments.tokens, true -- a call of a function named `with`
  end
  local type, value = split_arguments(arguments.tokens)
  if not type or text_of(type) == "" or text_of(value) == "" then
    macro.fail(call, "'with' needs a type and a value; " .. USAGE)
  end
  local name = variable(macro.level() + 1)
  local opener = get:next_token()
  local rest = "); (void)" .. name .. "; _WITH_C_BODY_ "
  return { opener, " ", type, " " .. name .. " = (", value, rest }
end

macro.define("_WITH_C_BODY_", enter_body)

return with

-- Turns the values of compile-time code into code, and fits that between its neighbours.

local code = require("macro.code")
local macro = require("macro")
local set_of = require("macro.literals").set_of

local OPERATORS =
  set_of("+ - * / // % ^ .. < <= > >= == ~= != & | ~ << >> && || ! ? # ++ -- and or not sizeof")
local LITERALS = set_of("string number { function nil true false ...")
local SUFFIXES = set_of("( [ { . : -> string")
local NOT_IN_AN_EXPRESSION = set_of(", ; ::")

---@param number number
---@return string numeral that reads back as the same number
local function numeral(number)
  if number ~= number or math.abs(number) == math.huge then
    return ("(%s / 0.0)"):format(number ~= number and "0.0" or number > 0 and "1.0" or "-1.0")
  elseif number == math.mininteger and math.type(number) == "integer" then
    return ("(%d - 1)"):format(number + 1)
  end
  local text = tostring(number)
  for digits = 15, 17 do
    text = tonumber(text) == number and text or ("%." .. digits .. "g"):format(number)
  end
  return math.type(number) == "float" and text:find("^%-?%d+$") and text .. ".0" or text
end

---A string is taken for code.
---@param value any
---@return table tokens
local function to_code(value)
  if type(value) == "boolean" then
    return code.to_tokens(macro.language() == "c" and (value and "1" or "0") or tostring(value))
  elseif type(value) == "table" and next(value) ~= nil and value[1] == nil then
    macro.fail(nil, "code is expected, not a table with named fields")
  end
  return code.trim(code.to_tokens(type(value) == "number" and numeral(value) or value or {}))
end

---A string is taken for data.
---@param value any
---@return table tokens
local function to_splice(value)
  return to_code(type(value) == "string" and code.string_literal(value) or value)
end

---@param token? table
---@return string? key its text if it is a keyword, and otherwise its type
local function key_of(token)
  return token and (token[1] == "keyword" and token[2] or token[1])
end

---@param tokens table[] without blanks
---@return boolean is_compound whether they are one expression, with an operator outside brackets
local function is_compound(tokens)
  local depth, has_operator, in_lua = 0, false, macro.language() == "lua"
  for index, token in ipairs(tokens) do
    local key = depth == 0 and key_of(token)
    local is_other_keyword = token[1] == "keyword" and not (OPERATORS[key] or LITERALS[key])
    if key and (NOT_IN_AN_EXPRESSION[key] or is_other_keyword or in_lua and key == "=") then
      return false
    end
    local is_cast = key and not in_lua and key_of(tokens[index - 1]) == ")" and not SUFFIXES[key]
    has_operator = has_operator or OPERATORS[key] or key and key:find("=$") or is_cast
    depth = depth + code.depth_change(token)
  end
  local last = key_of(tokens[#tokens])
  return has_operator and (last == "++" or last == "--" or not OPERATORS[last]) or false
end

---@param tokens table[]
---@param before? table the last token before them that is not blank
---@param after? table the first after them
---@return boolean
local function needs_parentheses(tokens, before, after)
  local solid, in_lua = tokens:strip_spaces(), macro.language() == "lua"
  local left, right = key_of(before), key_of(after)
  local has_suffix = SUFFIXES[right] and (in_lua or right ~= "{" and right ~= ":")
  if is_compound(solid) then
    return OPERATORS[left] or OPERATORS[right] or has_suffix or not in_lua and left == ")"
  end
  local is_literal = in_lua and LITERALS[key_of(solid[1])]
  local is_statement = solid[2] and key_of(solid[1]) == "function" and solid[2][1] ~= "("
  return is_literal and has_suffix and not is_statement and solid[#solid][1] ~= ";"
end

---@param left? string
---@param right? string
---@return boolean would_merge whether two texts that touch could be read as one token
local function would_merge(left, right)
  return left ~= nil
    and right ~= nil
    and (left:sub(-1) .. right:sub(1, 1)):find("^[%w_][%w_]") ~= nil
end

---Keeps an expression in one piece: `2 * -{ e }` needs parentheses if `e` is `1 + 2`.
---@param tokens table[]
---@param before? table the last token before them that is not blank
---@param after? table the first after them
---@return table tokens
local function fit(tokens, before, after)
  return needs_parentheses(tokens, before, after) and code.to_tokens({ "(", tokens, ")" }) or tokens
end

---@param result table
---@param tokens table[] appended as copies
local function append(result, tokens)
  if tokens[1] and result[1] and would_merge(result[#result][2], tostring(tokens[1][2])) then
    result:space()
  end
  for _, token in ipairs(tokens) do
    result[#result + 1] = code.copy(token, tostring(token[2]))
  end
end

---@param pieces table[] token lists
---@param index integer
---@param step 1|-1
---@return table? token the nearest one on that side of a piece that is not blank
local function neighbour(pieces, index, step)
  for other = index + step, step > 0 and #pieces or 1, step do
    local piece = pieces[other]
    for position = step > 0 and 1 or #piece, step > 0 and #piece or 1, step do
      if not code.is_blank(piece[position]) then
        return piece[position]
      end
    end
  end
end

---@param quote Quote
---@param ... any the values of its splices
---@return table tokens
local function fill(quote, ...)
  local values, pieces, result = { ... }, { quote[1] }, macro.Putter()
  for index = 2, #quote do
    pieces[2 * index - 2], pieces[2 * index - 1] = to_splice(values[index - 1]), quote[index]
  end
  for index, piece in ipairs(pieces) do
    local is_splice = index % 2 == 0
    append(
      result,
      is_splice and fit(piece, neighbour(pieces, index, -1), neighbour(pieces, index, 1)) or piece
    )
  end
  return code.trim(result)
end

---What a macro returns in order to put `value` where it stands.
---@param value any
---@param get table
---@return Code
local function in_place(value, get)
  local tokens, before, after = to_code(value), { macro.output_token(-1) }, { get:peek(1) }
  -- Text is the author's to bracket, since it may be any fragment.
  tokens = type(value) == "string" and tokens or fit(tokens, before, after)
  local _, touching_before = macro.output_token(-1, true)
  local _, touching_after = get:peek(1, true)
  if tokens[1] and would_merge(touching_before, tostring(tokens[1][2])) then
    table.insert(tokens, 1, { "space", " " })
  end
  local last = tokens[1] and tostring(tokens[#tokens][2]) or touching_before
  return would_merge(last, touching_after) and tokens:space() or tokens
end

return { fill = fill, in_place = in_place, to_splice = to_splice }

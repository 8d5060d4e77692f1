-- Tells the word `export` from an ordinary C name that is spelled the same.

local blocks = require("macro.c.blocks")
local guess = require("macro.c.guess")
local macro = require("macro")
local output = require("macro.c.output")
local words = require("macro.c.words")

local ENDS_A_NAME = { [";"] = true, [","] = true, ["="] = true, ["["] = true }
local NOT_A_TYPE =
  { storage = true, qualifier = true, attribute = true, alignment = true, asm = true }

-- No real declaration has more tokens before its name, and each peek starts from the beginning.
local LONGEST_HEAD = 64

---Whether the `}` at an output index ends a struct, union or enum.
---@param index integer
---@return boolean
local function closes_type(index)
  local opener = output.opener(index)
  local type, _, at = output.before(opener)
  -- This spares most functions the full look, which may have to pass a long chain of `#elif`.
  if at and type == ")" then
    local _, word = output.before(output.opener(at))
    if words.kinds[word] ~= "attribute" then
      return false
    end
  end
  return blocks.classify(opener).detail == "type"
end

---Whether the word just read starts a file-scope declaration.
---@param get table
---@return boolean
local function starts_declaration(get)
  if (get:peek(1) == "[" and get:peek(2) ~= "[") or not blocks.at_file_scope() then
    return false
  end
  local type, text, index = macro.output_token(-1)
  if type == "}" and get:peek(1) ~= "keyword" then -- `struct s { ... } export ATTRIBUTE;`
    return not closes_type(index)
  elseif not type or type == "prepro" or output.STATEMENT_ENDS[type] then
    return true
  end
  -- A macro that needs no semicolon, such as BEGIN_DECLS, may stand on the line before.
  local blank, spacing = macro.output_token(-1, true)
  return (type == ")" or (type == "iden" and not words.kinds[text]))
    and blank == "space"
    and spacing:find("\n") ~= nil
end

---The position after the brackets that start at `position`.
---@param get table
---@param position integer
---@return integer
local function after_brackets(get, position)
  local depth = 0
  repeat
    local type = get:peek(position)
    if type == "(" or type == "[" then
      depth = depth + 1
    elseif type == ")" or type == "]" then
      depth = depth - 1
    end
    position = position + 1
  until depth == 0 or not type or position > LONGEST_HEAD
  return position
end

---The position of the next token that is no storage class, qualifier or attribute.
---@param get table
---@param position integer
---@return integer
local function after_specifiers(get, position)
  while position <= LONGEST_HEAD do
    local type, text = get:peek(position)
    local kind = words.kinds[text]
    if type == "[" and get:peek(position + 1) == "[" then
      position = after_brackets(get, position)
    elseif not NOT_A_TYPE[kind] or text == "auto" or text == "constexpr" then -- these infer one
      break
    elseif
      kind ~= "storage"
      and get:peek(position + 1) == "("
      and get:peek(position + 2) ~= "*"
    then
      position = after_brackets(get, position + 1)
    else
      position = position + 1
    end
  end
  return position
end

---Whether a type could be named `export`: one of this file, or one that a header may declare.
---@return boolean
local function may_be_declared()
  local state = macro.file_state("export.ordinary")
  local index, here = state.next or 1, output.here()
  while not state.has_include and index < here do
    local type, text = macro.output_token(index)
    state.has_include = type == "prepro" and text:find("^%p+%s*include") ~= nil
    index = index + 1
  end
  state.next = index
  return state.has_include or require("macro.c.typedefs").is_declared("export")
end

---Whether what follows has no type of its own, so that `export` must be its type: `export count;`.
---@param get table
---@return boolean
local function is_type_name(get)
  local position = after_specifiers(get, 1)
  local type, name = get:peek(position)
  if type == "*" or (type == "(" and get:peek(position + 1) == "*") then
    return may_be_declared()
  elseif type ~= "iden" or words.kinds[name] or macro.get(name) then
    return false
  end
  position = after_specifiers(get, position + 1)
  local following, text = get:peek(position)
  if ENDS_A_NAME[following] then
    return may_be_declared()
  elseif following == "(" and get:peek(position + 1) ~= "*" then
    local after, word = get:peek(after_specifiers(get, after_brackets(get, position)))
    if after == "(" or after == "*" or words.kinds[word] or after == "iden" then
      return false -- the name is a type, or a macro before one
    elseif not guess.looks_like_macro(name) then
      return may_be_declared()
    end
  elseif not (following == "iden" and guess.looks_like_decoration(text)) then
    return false
  elseif not ENDS_A_NAME[get:peek(position + 1)] then
    return false
  end
  -- `export COMMAND(quit) {` and `export count UNUSED;` read either way.
  return require("macro.c.typedefs").is_declared("export")
end

---Whether the `export` just read is a name like any other.
---@param get table
---@return boolean
return function(get)
  return not starts_declaration(get) or is_type_name(get)
end

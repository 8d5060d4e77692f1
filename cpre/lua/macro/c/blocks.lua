-- The open blocks of a C file, and what opened each.
--
-- The engine only counts braces. What a brace means is worked out here, when someone first asks,
-- from the tokens output before it, and is kept in the block's table.

local declarations = require("macro.c.declarations")
local guess = require("macro.c.guess")
local macro = require("macro")
local output = require("macro.c.output")
local reader = require("macro.c.reader")
local words = require("macro.c.words")

local DESCRIPTION = "macro.c.blocks" -- our key in a block's table

---@alias CBlockKind "function"|"loop"|"switch"|"initializer"|"other"

---@class CBlockDescription
---@field kind CBlockKind
---@field detail? "linkage"|"type"|"expression" for "other": `extern "C" {`, a struct's, union's or
---enum's body, or GNU's `({`
---@field file_scope? boolean whether what the block holds is at file scope
---@field function_block? table the innermost function that it is, or is in

---Whether the `{` at `index` opens the body of a struct, union or enum.
---@param index integer
---@return boolean
local function opens_type(index)
  local is_first = true
  while true do
    local type, text, at = output.before(index)
    if type == ")" or type == "]" then
      local _, word, start = output.before(output.opener(at))
      if is_first and words.kinds[word] ~= "attribute" then
        return false
      end
      at = type == ")" and start or output.opener(at)
    elseif words.kinds[text] == "tag" then
      return true
    elseif type ~= "iden" and type ~= ":" and words.kinds[text] ~= "type" then
      return false
    end
    index, is_first = at, false
  end
end

---Outside functions, a brace after an `=` is an initializer's, and one after parameters is a body.
---@param index integer
---@return CBlockKind
local function kind_outside_functions(index)
  local kind = output.before(index) == ";" and "function" or "other" -- K&R
  local parentheses = 0
  for _, token in ipairs(output.statement_before(index)) do
    if token[1] == "=" and parentheses == 0 then
      return "initializer"
    end
    parentheses = parentheses + (token[1] == "(" and 1 or token[1] == ")" and -1 or 0)
    kind = token[1] == ")" and "function" or kind
  end
  return kind
end

---In a function, `(...) {` follows a statement's or a function's head, or a literal's type.
---@param closer integer the index of the `)`
---@return CBlockKind?
local function kind_after_parentheses(closer)
  local type, word, at = output.before(output.opener(closer))
  if type ~= "iden" then
    local is_head = words.kinds[word] == "statement" and word ~= "return" and word ~= "sizeof"
    return (not is_head or word == "else" or word == "do") and "initializer" or nil
  end
  local previous_type, previous = output.before(at)
  local typed = previous_type == "*" or words.kinds[previous] == "type"
  return (typed or previous_type == "iden" and not guess.looks_like_macro(previous)) and "function"
    or nil
end

---What the `{` with this output index opens.
---@param index integer
---@param outer? CBlockDescription of the block around it
---@return CBlockDescription
local function classify(index, outer)
  local type, _, at = output.before(index)
  if not output.is_brace(index) then -- a macro's own brace, such as that of lc's `module`
    return { kind = "other", file_scope = not outer or outer.file_scope }
  elseif type == "(" then
    return { kind = "other", detail = "expression" }
  elseif type == "=" or (outer and outer.kind == "initializer") then
    return { kind = "initializer" }
  elseif type == "string" and select(2, output.before(at)) == "extern" then
    return { kind = "other", detail = "linkage", file_scope = not outer or outer.file_scope }
  elseif opens_type(index) then
    return { kind = "other", detail = "type" }
  elseif not (outer and outer.function_block) then
    return { kind = kind_outside_functions(index) }
  end
  local kind = type == ")" and kind_after_parentheses(at) or output.head(index)
  local is_known = kind == "loop" or kind == "switch" or kind == "initializer" or kind == "function"
  return { kind = is_known and kind or "other" }
end

---@param block table
---@param description CBlockDescription
---@param outer? CBlockDescription
local function remember(block, description, outer)
  description.function_block = description.kind == "function" and block
    or outer and outer.function_block
  block[DESCRIPTION] = description
end

---@param block table
---@return boolean
local function is_described(block)
  local description = block[DESCRIPTION]
  return description ~= nil and (not block.head or description.kind == "function")
end

---All that is known of an open block, by default the innermost; nil outside any.
---@param block? table from `macro.block`
---@return CBlockDescription?
local function describe(block)
  local level = block and block.level or macro.level()
  local known = level
  while known > 0 and not is_described(macro.block(known)) do
    known = known - 1
  end
  local description = known > 0 and macro.block(known)[DESCRIPTION] or nil
  for inner = known + 1, level do
    block = macro.block(inner)
    local found = block.head and { kind = "function" } or classify(block.opener, description)
    remember(block, found, description)
    description = block[DESCRIPTION]
  end
  return description
end

---What opened a block, by default the innermost; nil outside any.
---@param block? table
---@return CBlockKind?
local function kind(block)
  local description = describe(block)
  return description and description.kind
end

---Iterates over the open blocks from the innermost outwards.
---@return fun(): table?, CBlockKind? iterator gives each block and its kind
local function enclosing()
  local level = macro.level() + 1
  return function()
    level = level - 1
    if level > 0 then
      local block = macro.block(level)
      return block, kind(block)
    end
  end
end

---The innermost open block of a kind, if there is one.
---@param wanted CBlockKind
---@return table?
local function innermost(wanted)
  for block, found in enclosing() do
    if found == wanted then
      return block
    end
  end
  return nil
end

---Whether the expansion is outside every block but those of `extern "C" {`.
---@return boolean
local function at_file_scope()
  local description = describe()
  return not description or description.file_scope == true
end

---The parsed head of the function whose body is `block`.
---@param block table
---@return CDeclaration? declaration nil if it is K&R or hidden in a macro of the C preprocessor
---@return table[] tokens what its indices refer to; each has its output index in `index`, unless
---they come from the block's `head`
local function function_head(block)
  local tokens = block.head and require("macro.clexer").scan_c_tokenlist(block.head())
    or output.statement_before(block.opener)
  local declaration = declarations.parse(tokens, { skip_parameters = true })
  local declarator = declaration and declaration.base and declaration.declarators[1]
  return declarator and declarations.is_function(declarator) and declaration or nil, tokens
end

---Declares a variable that can hold what the function returns: "const char *name", "void name".
---@param block table a function's body
---@param name string
---@return string? text nil if the type cannot be read, or depends on an `#if`
local function declare_result(block, name)
  local result = require("macro.c.result").describe(block)
  if result.is_void then
    return "void " .. name
  end
  return result.types[1] and result.types[1].declare(name)
end

---@param token table
---@return boolean
local function is_closing_brace(token)
  return token[1] == "}"
end

---Reads a block from the input, unexpanded. Uneven `#if` branches and `#if 0` are allowed for.
---@param get table a Getter
---@param opener? table the block's `{`, if that has been read already
---@return table contents a TokenList of what stands between the braces
---@return table opener
---@return table closer
local function read(get, opener)
  opener = opener or get:next_token()
  if not opener or opener[1] ~= "{" then
    macro.fail(opener, "expected '{'" .. (opener and " before '" .. opener[2] .. "'" or ""))
  end
  local reading, unmatched = reader.read(get, { ends = is_closing_brace, depth = 1 })
  if not reading then
    local notes = unmatched and { { unmatched, "this bracket closes nothing" } }
    macro.fail(opener, "this '{' is never closed", notes)
  end
  local tokens, last = reading.tokens, reading.ends[#reading.ends]
  local closer = tokens[last]
  if last < #tokens then
    -- The block ended in each branch of an #if, and only blanks can be left with its contents.
    for index, token in ipairs(tokens) do
      local is_blank = token[1] == "space" or token[1] == "comment"
      if index > reading.ends[1] and reading.aside[index] == "foreign" and not is_blank then
        macro.fail(token, "this follows the end of a block inside an #if; put it after the #endif")
      end
    end
  end
  for position = #reading.ends, 1, -1 do
    table.remove(tokens, reading.ends[position])
  end
  return macro.Putter(tokens), opener, closer
end

return {
  describe = describe,
  classify = classify,
  kind = kind,
  enclosing = enclosing,
  innermost = innermost,
  at_file_scope = at_file_scope,
  function_head = function_head,
  declare_result = declare_result,
  read = read,
}

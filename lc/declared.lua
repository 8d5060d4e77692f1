-- Parses a type with perhaps a name: `int n`, `const char *? text`, `Array(Point) corners`.
--
-- Most are a few words that name a known type as they stand. Only the others go to the C
-- declaration parser, which puts any spelling, qualifier or attribute into the standard form.

local reader = require("lc.reader")
local types = require("lc.types")

---@class lc.Declared
---@field spelling string
---@field token lc.Token the first of the type
---@field name? lc.Token
---@field optional? lc.Token its `?`
---@field size? string of an array; the spelling is then that of an element

-- Words of C that the lexer gives as names, as LuaMacro's did. Those with a "_" first are many.
local TYPE_WORDS = { double = true, unsigned = true, restrict = true }

local parse, resolve

---@param token lc.Token
---@return boolean
local function is_surely_name(token)
  return token[1] == "iden" and not TYPE_WORDS[token[2]] and token[2]:byte() ~= 95 -- 95 is "_"
end

---@param tokens lc.Token[]
---@param last integer
---@return string? spelling of the tokens up to `last`, if they are only words and stars
local function spell_plainly(tokens, last)
  local text = ""
  for index = 1, last do
    local type, word = tokens[index][1], tokens[index][2]
    if type ~= "iden" and type ~= "keyword" and type ~= "*" then
      return nil
    end
    text = (index == 1 or text:byte(-1) == 42) and text .. word or text .. " " .. word -- 42 is "*"
  end
  return text
end

---@param file lc.File
---@param spelling? string
---@return boolean
local function is_known(file, spelling)
  if not spelling or spelling == "" then
    return false
  end
  local known = file.types[spelling] or spelling == "void"
  local pointee = not known and spelling ~= "const char *" and spelling:match("^(.-) ?%*$")
  return (known or pointee and is_known(file, pointee) or types.find(file, spelling)) and true
end

---@param file lc.File
---@param tokens lc.Token[]
---@return lc.Declared?
local function parse_plainly(file, tokens)
  local count = #tokens
  local spelling = is_surely_name(tokens[count]) and spell_plainly(tokens, count - 1)
  if is_known(file, spelling) then
    return { spelling = spelling, token = tokens[1], name = tokens[count] }
  end
  spelling = spell_plainly(tokens, count)
  return is_known(file, spelling) and { spelling = spelling, token = tokens[1] } or nil
end

---`Array(T)` or `Bytes(T)`, then perhaps a star and a name.
---@param file lc.File
---@param tokens lc.Token[]
---@return lc.Declared
local function parse_applied(file, tokens)
  local word = tokens[1][2]
  local items, next = reader.arguments(tokens, 2)
  if #items ~= 1 then
    reader.fail(tokens[1], "'%s' takes one type; write %s(int)", word, word)
  end
  local argument = resolve(file, parse(file, items[1]), "element")
  local spelling = word .. "(" .. argument.c .. " " .. argument.name .. ")"
  if word == "Array" then
    file.types[spelling] = require("lc.arrays").of(file, argument, items[1][1])
  elseif argument.is_integer then
    file.types[spelling] = require("lc.more_types").short_bytes(file, argument)
  else
    reader.fail(items[1][1], "a length is an integer; write Bytes(unsigned) or the like")
  end
  if tokens[next] and tokens[next][1] == "*" then
    spelling, next = spelling .. " *", next + 1
  end
  local name = tokens[next] and tokens[next][1] == "iden" and tokens[next] or nil
  if tokens[name and next + 1 or next] then
    reader.fail_expecting(tokens[name and next + 1 or next], "a name and nothing more")
  end
  return { spelling = spelling, token = tokens[1], name = name }
end

---@param file lc.File
---@param tokens lc.Token[] at least one
---@return lc.Declared
function parse(file, tokens)
  local declared = parse_plainly(file, tokens)
  if declared then
    return declared
  end
  local mark = reader.find(tokens, "?")
  if mark and #tokens > 1 then
    local rest = reader.slice(tokens, 1)
    local optional = table.remove(rest, mark)
    declared = parse(file, rest)
    declared.optional = optional
    return declared
  end
  local word = tokens[1][2]
  if (word == "Array" or word == "Bytes") and tokens[2] and tokens[2][1] == "(" then
    return parse_applied(file, tokens)
  end
  return require("lc.prototypes").parse_declared(file, tokens)
end

---@alias lc.Role "parameter"|"result"|"out"|"element"|"field"|"constant"|"argument"

---@param file lc.File
---@param declared lc.Declared
---@param role lc.Role
---@return lc.Type
function resolve(file, declared, role)
  local type = not declared.size and types.find(file, declared.spelling)
    or require("lc.unknown_types").resolve(file, declared, role)
  if not type.is_classic then
    file.is_typed = true
  end
  if declared.optional and not type.null then
    local hint = "strings, Bytes, classes and callbacks; give it a default value instead"
    reader.fail(declared.optional, "'%s' cannot be NULL: '?' is for %s", type.name, hint)
  elseif declared.optional then
    type = require("lc.more_types").optional(type)
  end
  if
    type.class
    and role ~= "parameter"
    and not (type.as_result and (role == "result" or role == "out"))
  then
    type.class.is_pushed, file.features.findables = true, true
  end
  local is_result = role == "result" or role == "out"
  if
    (is_result or role == "argument" or role == "constant")
      and not (type.push or type.push_by_macro)
    or role == "parameter" and not type.check
  then
    require("lc.unknown_types").refuse(file, declared, role)
  end
  return is_result and type.as_result and type.as_result(declared.token) or type
end

return {
  parse = parse,
  resolve = resolve,
  is_surely_name = is_surely_name,
  spell_plainly = spell_plainly,
  is_known = is_known,
}

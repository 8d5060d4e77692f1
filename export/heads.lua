-- Shows the parser a simpler declaration than was written, where macros would mislead it.
--
-- In `struct s { ... } PACKED;` the macro is no variable, and in `ENUM(Fruit) { APPLE };` the
-- braces are no function's. Only the reading's view changes: there, such a macro becomes an
-- attribute or the word `struct`. The header and the source keep the tokens as they were written.

local declarations = require("macro.c.declarations")
local defines = require("export.defines")
local guess = require("macro.c.guess")
local macro = require("macro")
local words = require("macro.c.words")

local IGNORED = { space = true, comment = true, prepro = true }
local BRACKETS = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }
local ENDS_A_NAME = { [";"] = true, [","] = true, ["="] = true, ["["] = true }
local ATTRIBUTE_NAMES =
  { PACKED = true, ALIGN = true, ALIGNED = true, ALIGNAS = true, DEPRECATED = true, UNUSED = true }
local SPACE, STRUCT, ATTRIBUTE =
  { "space", " " }, { "keyword", "struct" }, { "iden", "__extension__" }

---@class ExportWord: CRange a token outside brackets, with the parentheses that follow a name
---@field type string
---@field text string
---@field kind? string of a reserved word
---@field opener? integer the index of those parentheses

---@class ExportHeads
---@field defines ExportDefines
---@field nameless? integer the macro that makes the type's tag, which luam cannot spell
local Heads = {}
Heads.__index = Heads

---@param macros ExportDefines
---@return ExportHeads
local function new(macros)
  return setmetatable({ defines = macros }, Heads)
end

---The lexer ends a name at a `$`, which most compilers take for a letter.
---@param view table[]
local function join_dollars(view)
  local index = 1
  while index <= #view do
    if view[index][2] == "$" then
      local first, last = index, index
      if index > 1 and view[index - 1][2]:find("^[%a_]") and view[index - 1][1] ~= "string" then
        first = index - 1
      end
      while view[last + 1] and view[last + 1][2]:find("^[%w_$]+$") do
        last = last + 1
      end
      local name = declarations.text(view, { first = first, last = last })
      view[last] = { "iden", name, at = view[first].at }
      for part = first, last - 1 do
        view[part] = SPACE
      end
      index = last
    end
    index = index + 1
  end
end

---What stands outside all brackets. A pair of brackets counts as one word.
---@param tokens table[]
---@return ExportWord[]
local function words_of(tokens)
  local list, depth = {}, 0
  for index, token in ipairs(tokens) do
    local type, last = token[1], list[#list]
    if depth > 0 then
      last.last = index
    elseif type == "(" and last and last.type == "iden" and not last.opener then
      last.opener = index
    elseif not IGNORED[type] then
      local kind = words.kinds[token[2]]
      list[#list + 1] = { type = type, text = token[2], kind = kind, first = index, last = index }
    end
    depth = depth + (BRACKETS[type] or 0)
  end
  return list
end

---@param word? ExportWord
---@return boolean
local function is_name(word)
  return word ~= nil and word.type == "iden" and not word.kind
end

---Whether a name is a macro for attributes: by its definitions, or else by its last word.
---@param name string
---@param seen? table<string, boolean> the macros that led here
---@return boolean
function Heads:is_attribute(name, seen)
  local definitions = self.defines:of(name)
  seen = seen or {}
  if not definitions or seen[name] then
    local last_word = name:upper():match("(%u+)[%d_]*$")
    return guess.looks_like_macro(name) and ATTRIBUTE_NAMES[last_word] or false
  end
  seen[name] = true
  for _, define in ipairs(definitions) do
    local first = defines.body_tokens(define)[1]
    local kind = first and words.kinds[first[2]]
    local is_direct = not first or kind == "attribute" or kind == "alignment" or first[1] == "["
    if not is_direct and not (first[1] == "iden" and self:is_attribute(first[2], seen)) then
      return false
    end
  end
  return true
end

---@param view table[]
---@param word ExportWord
---@param replacement table
local function hide(view, word, replacement)
  for index = word.first, word.last do
    view[index] = index == word.first and replacement or SPACE
  end
end

---Whether the parentheses of a word can only be a function's.
---@param view table[]
---@param word ExportWord
---@return boolean
local function has_parameters(view, word)
  local inside = words_of(table.move(view, word.opener + 1, word.last - 1, 1, {}))
  local first, second = inside[1], inside[2]
  if not first or (first.kind and first.kind ~= "statement") then
    return true
  end
  return is_name(first) and second ~= nil and (is_name(second) or second.type == "*")
end

---Hides the macros between `struct` and `{`, unless this is a function that returns the struct.
---@param view table[]
---@param list ExportWord[] the words between the two
function Heads:simplify_tag(view, list)
  local hidden, name, unknown = {}, nil, nil
  for rank, word in ipairs(list) do
    if word.type == ":" then -- an enum's underlying type
      for rest = rank, list[#list].opener and #list or 0 do
        hidden[#hidden + 1] = list[rest]
      end
      break
    elseif not is_name(word) then
      if word.kind ~= "attribute" and word.type ~= "[" then
        return
      end
    elseif self:is_attribute(word.text) then
      hidden[#hidden + 1] = word
    elseif word.opener and (name or (rank > 1 and has_parameters(view, word))) then
      return
    elseif word.opener then
      hidden[#hidden + 1], unknown = word, word
    else
      hidden[#hidden + 1], name = name, word
    end
  end
  for _, word in ipairs(hidden) do
    hide(view, word, word.type == "iden" and ATTRIBUTE or SPACE)
  end
  self.nameless = not name and unknown and unknown.first or nil
end

---Whether a macro of this file ends in the head of a struct, union or enum; nil if it is not one of
---this file.
---@param name string
---@return boolean?
function Heads:opens_type(name)
  local definitions = self.defines:of(name)
  if not definitions then
    return nil
  end
  local list, is_open = words_of(defines.body_tokens(definitions[#definitions])), false
  for rank, word in ipairs(list) do
    local follows_name = rank > 1 and list[rank - 1].kind ~= "tag"
    local is_function = is_name(word) and word.opener and follows_name
    if word.kind == "tag" then
      is_open = true
    elseif word.type == ";" or word.type == "*" or word.type == "{" or word.type == "(" then
      is_open = false
    elseif is_function and not self:is_attribute(word.text) then
      is_open = false
    end
  end
  local only_hands_on = #list == 1 and is_name(list[1])
  if only_hands_on then
    return nil
  end
  return is_open
end

---Looks at the braces that have just been opened, and gives all that it read back.
---@param get table
---@return table[]? contents nil if they hold a statement, or if no declarator or `;` follows them
local function peek_at_members(get)
  local taken, depth, has_statement = {}, 1, false
  while depth > 0 and not has_statement do
    local token = get:token()
    if not token then
      break
    end
    taken[#taken + 1] = token
    depth = depth + (token[1] == "{" and 1 or token[1] == "}" and -1 or 0)
    has_statement = words.kinds[token[2]] == "statement" and token[2] ~= "sizeof"
  end
  local following = depth == 0 and get:peek(1)
  local goes_on = following == ";" or following == "*"
  goes_on = goes_on or (following == "iden" and ENDS_A_NAME[get:peek(2)])
  for index = #taken, 1, -1 do
    get:unread(taken[index])
  end
  return goes_on and table.move(taken, 1, #taken - 1, 1, {}) or nil
end

---Whether the braces after a macro from a header are those of a type.
---@param get table
---@param head table the macro's name
---@return boolean
local function holds_members(get, head)
  local contents = peek_at_members(get)
  local list = words_of(contents or {})
  local has_semicolon, has_assignment = false, false
  for _, word in ipairs(list) do
    has_semicolon = has_semicolon or word.type == ";"
    has_assignment = has_assignment or word.type == "="
  end
  if not contents or #list == 0 or (has_semicolon and has_assignment) then
    return false
  elseif not has_semicolon then
    return true -- enumerators
  end
  local members = declarations.parse_all(contents, { skip_parameters = true })
  for _, member in ipairs(members or {}) do
    local declarator = member.declarators[1]
    if not member.base or (declarator and declarations.is_function(declarator)) then
      members = nil
    end
  end
  if not members then
    local message = "luam cannot tell whether '%s' starts a type or a function; "
      .. "put a type in 'export { }', and no ';' after a function"
    macro.fail(head, message:format(head[2]))
  end
  return true
end

---Turns a head that a macro makes into `struct`, if it is that of a type.
---@param view table[]
---@param list ExportWord[] the words before the `{`
---@param get table
function Heads:simplify_macro(view, list, get)
  local names, is_typedef, has_parentheses = {}, false, false
  for _, word in ipairs(list) do
    if is_name(word) then
      names[#names + 1], has_parentheses = word, has_parentheses or word.opener ~= nil
    elseif word.kind ~= "storage" and word.kind ~= "qualifier" and word.kind ~= "attribute" then
      return
    end
    is_typedef = is_typedef or word.text == "typedef"
  end
  local last = names[#names]
  if not last then
    return
  end
  local is_type = is_typedef or (#names > 1 and not has_parentheses) or self:opens_type(last.text)
  if is_type == nil and #names == 1 and (not last.opener or guess.looks_like_macro(last.text)) then
    is_type = holds_members(get, view[last.first])
  end
  if is_type then
    for rank, word in ipairs(names) do
      hide(view, word, rank == 1 and STRUCT or SPACE)
    end
    self.nameless = names[1].first
  end
end

---Called with all that has been read, when its last token may open a function's body.
---@param reading CReading
---@param get table
function Heads:simplify_head(reading, get)
  local view = reading.view
  join_dollars(view)
  local list = words_of(view)
  if #list == 0 or table.remove(list).first ~= #view or view[#view][1] ~= "{" then
    return
  end
  for rank, word in ipairs(list) do
    if word.kind == "tag" then
      return self:simplify_tag(view, table.move(list, rank + 1, #list, 1, {}))
    end
  end
  self:simplify_macro(view, list, get)
end

---Whether a name after a type's `}` is a macro that belongs to the type.
---@param word ExportWord
---@param following? ExportWord
---@return boolean
function Heads:trails_type(word, following)
  if self:is_attribute(word.text) then
    return true
  elseif not following or not guess.looks_like_macro(word.text) then
    return false
  end
  local precedes_name = is_name(following)
    and not following.opener
    and not self:is_attribute(following.text)
  return word.opener ~= nil or precedes_name or following.type == "*"
end

---Called with a whole declaration that is no function's definition.
---@param reading CReading
function Heads:simplify_rest(reading)
  join_dollars(reading.view)
  local list, is_after_type = words_of(reading.view), false
  for rank, word in ipairs(list) do
    if word.type == "=" then
      return
    elseif is_after_type and is_name(word) and self:trails_type(word, list[rank + 1]) then
      hide(reading.view, word, ATTRIBUTE)
    elseif word.kind ~= "attribute" then
      is_after_type = word.type == "{"
    end
  end
end

---The source would have to name the type of such a variable, which only the macro can.
---@param reading CReading
---@param declaration CDeclaration
function Heads:refuse_variables(reading, declaration)
  if self.nameless and declaration.declarators[1] and not declaration.storage.typedef then
    local token = reading.tokens[self.nameless]
    local message = "luam cannot name the type that '%s' makes; "
      .. "put the type in 'export { }', and export its variables apart"
    macro.fail(token, message:format(token[2]))
  end
end

return { new = new }

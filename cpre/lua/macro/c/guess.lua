-- Tells apart the names in a declaration without having seen their definitions.
--
-- luam does not read headers, so in `API size_type CALL f(int) NOTHROW;` nothing says which name is
-- the type, which is declared and which are macros. The grammar settles most of it: a name that a
-- `*` or a type keyword follows is not the declared one. What remains is a run of adjacent names,
-- each perhaps with parentheses. Each gets a score from its spelling and from what its parentheses
-- hold, and the best is taken. A caller who knows better passes `is_type`.

-- Real declarations have a handful of adjacent names; the limit keeps the look-ahead linear.
local LONGEST_RUN = 64

local SPECIFIER_KINDS =
  { storage = true, qualifier = true, type = true, typeof = true, tag = true, alignment = true }
local POINTERS = { ["*"] = true, ["^"] = true }
local DECORATION_HINTS = [[UNUSED ATTR DEPRECATED ALIGN PACKED SECTION WEAK NORETURN NOTHROW API
  EXPORT IMPORT EXTERN INLINE STATIC PUBLIC CALL DECL RESTRICT CONST FAR]]

---@class CWord a name in a run
---@field index integer
---@field text string
---@field group? integer the index of the `(` that follows it

---@param name string
---@return boolean
local function looks_like_macro(name)
  return not name:find("%l") or name:find("^__") ~= nil or name:find("^_%u.*_$") ~= nil
end

---@param name string
---@return boolean
local function looks_like_decoration(name)
  if not looks_like_macro(name) then
    return false
  end
  for hint in DECORATION_HINTS:gmatch("%u+") do
    if name:find(hint, 1, true) then
      return true
    end
  end
  return name:find("^_") ~= nil or name:find("DEF$") ~= nil
end

---Whether `name` is a type: true, false, or nil if there is no telling.
---@param cursor CCursor
---@param name string
---@return boolean?
local function is_type(cursor, name)
  local ask = cursor.options.is_type
  local answer = ask and ask(name)
  if answer ~= nil then
    return answer
  end
  return (name:find("._t$") or name == "FILE" or name == "va_list") and true or nil
end

---Whether the parentheses at `opener` hold parameters: true, false, or nil if they may.
---@param cursor CCursor
---@param opener integer
---@return boolean?
local function holds_parameters(cursor, opener)
  local first = cursor:after(opener)
  local kind = cursor:kind(first)
  if kind ~= "name" then
    return SPECIFIER_KINDS[kind]
      or kind == ")"
      or kind == "..."
      or kind == "attribute"
      or kind == "["
  end
  local second = cursor:kind(cursor:after(first))
  if second == "name" or second == "*" or SPECIFIER_KINDS[second] then
    return true
  end
  return is_type(cursor, cursor:text(first)) or nil
end

---Whether the parentheses at `opener`, which follow a name, hold a declarator: `T (*f)(int)`.
---@param cursor CCursor
---@param opener integer
---@return boolean
local function holds_declarator(cursor, opener)
  if POINTERS[cursor:type(cursor:after(opener))] then
    return true
  end
  -- No function returns a function or an array, so a suffix shows that these are no parameters.
  local following = cursor:beyond(opener)
  if cursor:type(following) == "(" then
    return not POINTERS[cursor:type(cursor:after(following))]
  end
  return cursor:type(following) == "[" and not cursor:opens_attribute(following)
end

---The names in the parentheses at `opener`, as a set, if they hold nothing else: `(a, b)`.
---@param cursor CCursor
---@param opener integer
---@return table<string, boolean>?
local function identifier_list(cursor, opener)
  local names, index = {}, opener
  repeat
    index = cursor:after(index)
    if cursor:kind(index) ~= "name" or is_type(cursor, cursor:text(index)) then
      return nil
    end
    names[cursor:text(index)] = true
    index = cursor:after(index)
  until cursor:type(index) ~= ","
  return cursor:type(index) == ")" and names or nil
end

---Whether the parentheses at `opener` are those of a K&R definition: `f(a, b) int a, b; {`.
---@param cursor CCursor
---@param opener integer
---@return boolean
local function is_old_style(cursor, opener)
  local names = identifier_list(cursor, opener)
  if not names then
    return false
  end
  local index = cursor:beyond(opener)
  if cursor:type(index) == "{" then
    return not looks_like_macro(next(names) --[[@as string]])
  end
  -- A parameter is declared where its name follows a type or a star, outside any parameter list.
  local previous = nil
  for _ = 1, LONGEST_RUN do
    local kind = cursor:kind(index)
    if previous and kind == "name" and names[cursor:text(index)] then
      return true
    elseif not kind or kind == ";" or kind == "{" or kind == "=" or kind == "," then
      return false
    end
    local enters = kind == "(" and POINTERS[cursor:type(cursor:after(index))]
    previous, index = index, enters and cursor:after(index) or cursor:beyond(index)
  end
  return false
end

---Reads the run of names that starts at the cursor, and consumes nothing.
---@param cursor CCursor
---@return CWord[] run
---@return integer stop the token that ends it
local function scan_run(cursor)
  local run, index = {}, cursor.index
  while #run < LONGEST_RUN do
    local kind = cursor:kind(index)
    if kind == "name" or kind == "attribute" then
      local word = { index = index, text = cursor:text(index) }
      run[#run + 1] = kind == "name" and word or nil
      index = cursor:after(index)
      while cursor:opens_attribute(index) do
        index = cursor:beyond(index)
      end
      if cursor:type(index) == "(" and not holds_declarator(cursor, index) then
        word.group, index = index, cursor:beyond(index)
      end
    elseif cursor:opens_attribute(index) then
      index = cursor:beyond(index)
    else
      return run, index
    end
  end
  return cursor:fail("too many names in a row; is a ';' missing?", index)
end

---How much `word` looks like the name being declared.
---@param cursor CCursor
---@param word CWord
---@param after_type boolean whether something before it looks like the type
---@return number
local function name_score(cursor, word, after_type)
  local score = 0
  if looks_like_decoration(word.text) or (not after_type and is_type(cursor, word.text)) then
    score = -2
  elseif not looks_like_macro(word.text) and (after_type or word.group) then
    score = 2
  end
  if not word.group then
    return score
  end
  local parameters = holds_parameters(cursor, word.group)
  return score + (parameters and 5 or parameters == nil and 1 or -10)
end

---@param cursor CCursor
---@param run CWord[]
---@param has_type boolean
---@return CWord?
local function best_name(cursor, run, has_type)
  local best, best_score, after_type = nil, -math.huge, has_type
  for position, word in ipairs(run) do
    if has_type or position > 1 then
      local score = name_score(cursor, word, after_type)
      -- Of equals the last is the name, but macros such as __THROW trail it.
      if score > best_score or (score == best_score and score >= 0) then
        best, best_score = word, score
      end
    end
    after_type = after_type or not looks_like_macro(word.text) or is_type(cursor, word.text) == true
  end
  return best
end

---@param run CWord[]
---@return integer
local function count_undecorated(run)
  local count = 0
  for _, word in ipairs(run) do
    count = count + (looks_like_decoration(word.text) and 0 or 1)
  end
  return count
end

---Looks at the run of names that starts at the cursor.
---@param cursor CCursor
---@param has_type boolean whether the declaration has given its type already
---@param after_name? boolean whether an earlier name may be the type, as in `Foo const x`
---@return integer stop the names before this index are types or macros
---@return boolean declares whether the declared name stands at `stop`
local function declared_name(cursor, has_type, after_name)
  local run, stop = scan_run(cursor)
  has_type = has_type or (after_name and count_undecorated(run) <= 1) or false
  local only = #run == 1 and run[1]
  for _, word in ipairs(run) do
    local defines = word.group and (cursor:type(stop) ~= "{" or word == run[#run])
    if defines and is_old_style(cursor, word.group) then
      return word.index, true
    end
  end
  local kind = cursor:kind(stop)
  if SPECIFIER_KINDS[kind] or POINTERS[kind] or kind == "(" then
    return stop, false
  elseif only and only.group and not has_type then
    if is_type(cursor, only.text) then
      return only.group, false
    elseif kind == "{" then
      return only.index, true -- `main() {`, which returns an implicit int
    end
  end
  local word = best_name(cursor, run, has_type)
  if word and kind == "[" then
    word = run[#run]
  end
  return word and word.index or stop, word ~= nil
end

---Picks the type among names that stand where a type should.
---@param cursor CCursor
---@param names CSpecifier[]
---@return CSpecifier?
local function type_name(cursor, names)
  local best, best_score = nil, -math.huge
  for _, name in ipairs(names) do
    local known, score = is_type(cursor, name.text), 0
    if known ~= nil then
      score = known and 2 or -2
    elseif not looks_like_macro(name.text) then
      score = 1
    elseif looks_like_decoration(name.text) and not name.arguments then
      score = -1
    end
    if score >= best_score then
      best, best_score = name, score
    end
  end
  return best
end

---Whether the statement that starts with the name at `index` is a declaration.
---@param cursor CCursor
---@param index integer
---@return boolean
local function name_starts_declaration(cursor, index)
  local known = is_type(cursor, cursor:text(index))
  index = cursor:after(index)
  local kind = cursor:kind(index)
  if kind == "name" or kind == "attribute" or SPECIFIER_KINDS[kind] then
    return true
  elseif known == false then
    return false
  elseif kind == "(" then
    local following = cursor:kind(cursor:beyond(index))
    local pointer = POINTERS[cursor:type(cursor:after(index))]
    local suffixed = following == "(" or following == "["
    return known or SPECIFIER_KINDS[following] or (pointer and suffixed) or false
  end
  -- `a * b;` would be a product that nothing uses.
  return kind == "*"
end

---Whether the statement at the cursor is a declaration.
---@param cursor CCursor
---@return boolean
local function starts_declaration(cursor)
  local index = cursor.index
  while cursor:kind(index) == "attribute" or cursor:opens_attribute(index) do
    local takes_arguments = cursor:kind(index) == "attribute"
      and cursor:text(index) ~= "__extension__"
    index = cursor:beyond(index)
    if takes_arguments and cursor:type(index) == "(" then
      index = cursor:beyond(index)
    end
  end
  local kind = cursor:kind(index)
  if kind == "name" then
    return name_starts_declaration(cursor, index)
  end
  return SPECIFIER_KINDS[kind] or kind == "assertion"
end

return {
  declared_name = declared_name,
  holds_declarator = holds_declarator,
  holds_parameters = holds_parameters,
  is_old_style = is_old_style,
  is_type = is_type,
  looks_like_decoration = looks_like_decoration,
  looks_like_macro = looks_like_macro,
  starts_declaration = starts_declaration,
  type_name = type_name,
}

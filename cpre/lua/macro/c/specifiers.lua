-- The first half of a C declaration: storage classes, qualifiers, attributes and the base type.

local guess = require("macro.c.guess")
local words = require("macro.c.words")

local TAKES_ARGUMENTS =
  { __attribute__ = true, __attribute = true, __declspec = true, _Pragma = true }
local MODIFIERS =
  { signed = true, unsigned = true, short = true, long = true, _Complex = true, _Imaginary = true }
local ENUMERATOR_ENDS = { [","] = true }

---Consumes a word, with its parentheses if `with_arguments` and it has any.
---@param cursor CCursor
---@param kind string
---@param with_arguments? boolean
---@return CSpecifier
local function read_word(cursor, kind, with_arguments)
  local text = cursor:text()
  local specifier = { kind = kind, text = words.standard[text] or text, first = cursor.index }
  cursor:advance()
  if with_arguments and cursor:type() == "(" then
    specifier.arguments = cursor:group()
  end
  specifier.last = cursor.previous
  return specifier
end

---Consumes an attribute in any spelling, if one starts here.
---@param cursor CCursor
---@return CSpecifier?
local function read_attribute(cursor)
  if cursor:kind() == "attribute" then
    return read_word(cursor, "attribute", TAKES_ARGUMENTS[cursor:text()])
  elseif cursor:opens_attribute(cursor.index) then
    local first, arguments = cursor.index, cursor:group()
    return {
      kind = "attribute",
      text = "[[",
      first = first,
      last = cursor.previous,
      arguments = arguments,
    }
  end
  return nil
end

---Consumes a name that is not the declared one, with its arguments if it is a macro that has some.
---@param cursor CCursor
---@param stop integer where the declarator starts, at the latest
---@return CSpecifier
local function read_macro(cursor, stop)
  return read_word(cursor, "macro", cursor:after(cursor.index) < stop)
end

---@param cursor CCursor
local function skip_attributes(cursor)
  repeat
  until not read_attribute(cursor)
end

---Consumes an enum's braces. Entries that a macro makes, `LIST(X)`, declare no name we can see.
---@param cursor CCursor
---@return CName[]
local function read_enumerators(cursor)
  local enumerators, closer = {}, cursor:closer(cursor.index)
  cursor:advance()
  while cursor.index < closer do
    if cursor:kind() == "name" and cursor:type(cursor:after(cursor.index)) ~= "(" then
      enumerators[#enumerators + 1] = { name = cursor:text(), name_index = cursor.index }
    end
    if cursor:type() ~= "," then
      cursor:expression(ENUMERATOR_ENDS)
    end
    cursor:accept(",")
  end
  cursor:advance()
  return enumerators
end

---The index of a tag's name, which is the last word in `struct ALIGN(8) PACKED point {`.
---@param cursor CCursor
---@return integer
local function find_tag_name(cursor)
  local index, name = cursor.index, cursor.index
  while cursor:kind(index) == "name" and guess.looks_like_macro(cursor:text(index)) do
    name, index = index, cursor:after(index)
    if cursor:type(index) == "(" and cursor:kind(cursor:beyond(index)) == "name" then
      index = cursor:beyond(index)
    end
  end
  if cursor:kind(index) == "name" then
    name, index = index, cursor:after(index)
  end
  return cursor:type(index) == "{" and name or cursor.index
end

---Consumes C23's `: unsigned char` after an enum's name. A bit-field's width starts the same way.
---@param cursor CCursor
local function skip_underlying_type(cursor)
  local index = cursor:after(cursor.index)
  local last = nil
  while cursor:kind(index) == "name" or cursor:kind(index) == "type" do
    last, index = index, cursor:after(index)
  end
  if last and (cursor:type(index) == "{" or cursor:kind(last) == "type") then
    cursor:advance(last)
  end
end

---@param cursor CCursor
---@return CTag
local function read_tag(cursor)
  local tag = read_word(cursor, "tag") --[[@as CTag]]
  skip_attributes(cursor)
  if cursor:kind() == "name" then
    tag.name_index = find_tag_name(cursor)
    tag.name = cursor:text(tag.name_index)
    cursor:advance(tag.name_index)
  end
  if tag.text == "enum" and cursor:type() == ":" then
    skip_underlying_type(cursor)
  end
  if cursor:type() == "{" then
    tag.body = { first = cursor.index + 1, last = cursor:closer(cursor.index) - 1 }
    if tag.text == "enum" then
      tag.enumerators = read_enumerators(cursor)
    else
      cursor:group()
    end
    while cursor:kind() == "attribute" do -- after the brace, these belong to the type
      read_attribute(cursor)
    end
  elseif not tag.name then
    cursor:fail_expecting(("a name or '{' for this %s"):format(tag.text))
  end
  tag.last = cursor.previous
  return tag
end

---Consumes a specifier that starts with a reserved word or `[[`, if one is here.
---@param cursor CCursor
---@return CSpecifier?
local function read_reserved(cursor)
  local kind = cursor:kind()
  if cursor:text() == "_Atomic" and cursor:type(cursor:after(cursor.index)) == "(" then
    kind = "typeof"
  end
  if kind == "storage" or kind == "qualifier" or kind == "type" then
    return read_word(cursor, kind)
  elseif kind == "typeof" or kind == "alignment" then
    return read_word(cursor, kind == "typeof" and "type" or kind, true)
  elseif kind == "tag" then
    return read_tag(cursor)
  end
  return read_attribute(cursor)
end

---Consumes every specifier. All unreserved names among them are marked as macros for now.
---@param cursor CCursor
---@return CSpecifier[]
local function read_all(cursor)
  local specifiers, has_type, after_name = {}, false, false
  local stop, declares = 0, false
  while true do
    local specifier = read_reserved(cursor)
    if not specifier and cursor:kind() == "name" then
      if cursor.index > stop or (cursor.index == stop and not declares) then
        stop, declares = guess.declared_name(cursor, has_type, after_name)
      end
      specifier = cursor.index < stop and read_macro(cursor, stop) or nil
    end
    if not specifier then
      return specifiers
    end
    specifiers[#specifiers + 1] = specifier
    after_name = after_name
      or (specifier.kind == "macro" and guess.is_type(cursor, specifier.text) ~= false)
    -- `auto x = 1` infers its type.
    has_type = has_type
      or specifier.kind == "type"
      or specifier.kind == "tag"
      or specifier.text == "auto"
      or (specifier.kind == "macro" and guess.is_type(cursor, specifier.text) == true)
  end
end

---The usual spelling of a combination of type keywords: "long unsigned int" is "unsigned long".
---@param texts string[]
---@return string
local function usual_spelling(texts)
  local sign, size, core = nil, {}, {}
  for _, text in ipairs(texts) do
    if text == "signed" or text == "unsigned" then
      sign = text
    elseif text == "short" or text == "long" then
      size[#size + 1] = text
    elseif text ~= "int" then
      table.insert(core, text == "_Complex" and #core + 1 or 1, text)
    end
  end
  local spelling = table.concat(table.move(core, 1, #core, #size + 1, size), " ")
  spelling = spelling == "" and "int" or spelling
  if sign == "unsigned" or (sign and spelling == "char") then
    return sign .. " " .. spelling
  end
  return spelling
end

---@param cursor CCursor
---@param specifier CSpecifier
---@return string
local function type_text(cursor, specifier)
  if specifier.kind == "tag" then
    local name = (specifier --[[@as CTag]]).name
    return name and specifier.text .. " " .. name or specifier.text
  end
  return specifier.arguments and cursor:source(specifier) or specifier.text
end

---Consumes the specifiers, and starts a declaration from them.
---@param cursor CCursor
---@return CDeclaration
local function read(cursor)
  local declaration = { first = cursor.index, storage = {}, qualifiers = {}, declarators = {} }
  declaration.specifiers = read_all(cursor)
  local types, names, core = {}, {}, nil
  for _, specifier in ipairs(declaration.specifiers) do
    local kind = specifier.kind
    if kind == "storage" then
      declaration.storage[specifier.text] = specifier
    elseif kind == "qualifier" then
      declaration.qualifiers[specifier.text] = specifier
    elseif kind == "macro" then
      names[#names + 1] = specifier
    elseif kind == "type" or kind == "tag" then
      if not MODIFIERS[specifier.text] then
        core = core
            and cursor:fail("this is a second type; is a ';' missing before it?", specifier.first)
          or specifier
      end
      types[#types + 1] = type_text(cursor, specifier)
      declaration.tag = kind == "tag" and specifier or declaration.tag
    end
  end
  if #types > 0 then
    declaration.base = usual_spelling(types)
  elseif #names > 0 then
    local name = guess.type_name(cursor, names)
    name.kind, declaration.base = "typedef", type_text(cursor, name)
  end
  return declaration
end

return {
  read = read,
  read_attribute = read_attribute,
  read_macro = read_macro,
  read_word = read_word,
}

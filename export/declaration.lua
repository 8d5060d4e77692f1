-- Divides one exported declaration between the header and the source.

local blocks = require("macro.c.blocks")
local cplusplus = require("export.cplusplus")
local declarations = require("macro.c.declarations")
local excerpts = require("export.excerpt")
local guess = require("macro.c.guess")
local macro = require("macro")
local reader = require("macro.c.reader")

local LENIENT = { skip_parameters = true }
local LOOK_ALIKES = {
  ["\xE2\x80[\x98\x99\x9C\x9D]"] = "a smart quote; type a plain \" or ' instead",
  ["\xC2\xA0"] = "a no-break space; type a plain space instead",
}
-- With these, what looks like a prototype defines the function.
local DEFINING_ATTRIBUTES = { "^[(%[%s]*[_%a:]*alias_*%s*%(", "^[(%[%s]*[_%a:]*ifunc_*%s*%(" }

---Word processors put these in, and the lexer takes them for letters.
---@param tokens table[]
local function refuse_look_alikes(tokens)
  for _, token in ipairs(tokens) do
    if token[1] == "iden" and token[2]:find("[\xC2\xE2]") then
      for pattern, problem in pairs(LOOK_ALIKES) do
        if token[2]:find(pattern) then
          macro.fail(token, "this is " .. problem)
        end
      end
    end
  end
end

---Reads up to the `;`, or to the `{` of a function's body, which stays in the input.
---@param get table
---@return CReading
---@return CDeclaration
local function read(get)
  local initialized, head = false, nil
  local reading, unmatched = reader.read(get, {
    expand = true,
    ends = function(token, so_far)
      local type = token[1]
      initialized = initialized or type == "="
      if (type == "{" or type == "prepro") and not initialized and not head then
        local parsed = declarations.parse(so_far.view, LENIENT)
        local declarator = parsed and parsed.declarators[1]
        head = declarator and declarations.is_function(declarator) and parsed or nil
      end
      return type == ";" or (head ~= nil and (type == "{" or type == "prepro"))
    end,
  })
  if not reading then
    macro.fail(unmatched, "this export does not end; a ';', a bracket or an #endif is missing")
  end
  refuse_look_alikes(reading.view)
  if head then
    head.body = head.body or #reading.tokens + 1 -- the body follows the #endif
    return reading, head
  end
  local declaration, message, token = declarations.parse(reading.view, LENIENT)
  if not declaration then
    local is_call = reading.view[1][1] == "iden" and reading.view[2][1] == "("
    local advice = is_call and "; luam cannot see into a #define, so declare it in 'export { }'"
      or ""
    macro.fail(token, "cannot export this: " .. message .. advice)
  end
  return reading, declaration
end

---@param declaration CDeclaration
---@return boolean
local function is_inline(declaration)
  for _, specifier in ipairs(declaration.specifiers) do
    if specifier.kind == "macro" and specifier.text:lower():find("inline") then
      return true
    end
  end
  return declaration.storage.inline ~= nil
end

---@param reading CReading
---@param declaration CDeclaration
local function refuse_unexportable(reading, declaration)
  local storage, tokens = declaration.storage, reading.tokens
  local declarator = declaration.declarators[1]
  if
    declaration.body
    and not declaration.base
    and guess.looks_like_macro(declarator.name)
    and not storage.static
  then
    return -- `COMMAND(name) {`: the same macro makes the prototype
  elseif declaration.old_style then
    local message =
      "a K&R definition has no prototype to export; write it as 'int %s(int a, char *b)'"
    macro.fail(tokens[declarator.name_index], message:format(declarator.name))
  elseif storage.static and not (declaration.body and is_inline(declaration)) then
    local advice =
      "remove 'static' or 'export' (only a 'static inline' definition can go in a header)"
    macro.fail(tokens[storage.static.first], "other files cannot see what is static; " .. advice)
  elseif declarator and not declaration.base and not storage.constexpr then
    macro.fail(tokens[declarator.name_index], "an export needs its type written before its name")
  end
end

---The attributes that turn a prototype into a definition.
---@param reading CReading
---@param declaration CDeclaration
---@return CSpecifier[]
local function defining_attributes(reading, declaration)
  local found = {}
  ---@param specifiers CSpecifier[]
  local function search(specifiers)
    for _, specifier in ipairs(specifiers) do
      local inside = specifier.kind == "attribute" and specifier.arguments
      for _, pattern in ipairs(inside and DEFINING_ATTRIBUTES or {}) do
        local text = declarations.text(reading.view, inside):gsub("^.*,", "")
        found[#found + 1] = text:find(pattern) and specifier or nil
      end
    end
  end
  search(declaration.specifiers)
  for _, declarator in ipairs(declaration.declarators) do
    search(declarator.attributes)
  end
  return found
end

---Whether the declaration makes a function or an object, which must then stay in the source.
---@param declaration CDeclaration
---@return boolean
local function defines(declaration)
  local storage = declaration.storage
  for _, declarator in ipairs(declaration.declarators) do
    if declarator.initializer or not (storage.extern or declarations.is_function(declarator)) then
      return not (storage.typedef or storage.constexpr)
    end
  end
  return declaration.body ~= nil
end

---The header text of a declaration that leaves the source.
---@param reading CReading
---@param declaration CDeclaration
---@return string
local function moved(reading, declaration)
  if reading.stray then
    macro.fail(reading.stray, "this #if ends inside an export; put the whole declaration inside it")
  end
  local excerpt = excerpts.new(reading, 1, #reading.tokens)
  excerpt:drop(not declaration.storage.static and declaration.storage.inline or nil)
  for index, aside in pairs(reading.aside) do -- what follows the end in its branch goes along
    reading.aside[index] = aside ~= "foreign" and aside or nil
  end
  return cplusplus.for_both(excerpt)
end

---Reads and expands the body of a `static inline` function, and adds it to the reading of its head.
---@param get table
---@param reading CReading
local function take_body(get, reading)
  if #reading.ends ~= 1 or reading.ends[1] ~= #reading.tokens then
    macro.fail(
      nil,
      "the '{' of an exported static inline function must be outside any #if of its own"
    )
  end
  local contents, _, closer = blocks.read(get, reading.tokens[#reading.tokens])
  local expanded = macro.expand({ reading.tokens, contents, closer })
  for index = #reading.tokens, #expanded do
    reading.tokens[index], reading.view[index] = expanded[index], expanded[index]
  end
end

---Moves a struct, union or enum that is defined among the specifiers to a declaration of its own.
---@param declaration CDeclaration
---@param header Excerpt
---@param source Excerpt
---@return string
local function split_type(declaration, header, source)
  local tag = declaration.tag
  local type = excerpts.new(header.reading, tag.first, tag.last)
  local name = tag.name or "luam_" .. declaration.declarators[1].name
  if not tag.name then -- the source must be able to name it
    type.texts[tag.body.first - 1] = name .. " {"
  end
  for _, excerpt in ipairs({ header, source }) do
    excerpt:cut(tag.first, tag.last)
    excerpt.texts[tag.first] = tag.text .. " " .. name .. " "
    excerpt:drop({ first = tag.last + 1, last = tag.last })
  end
  return cplusplus.for_both(type, ";") .. "\n"
end

---@param declaration CDeclaration
---@param header Excerpt
local function cut_initializers(declaration, header)
  local view = header.reading.view
  for _, declarator in ipairs(declaration.declarators) do
    if declarator.initializer then
      local last = declarator.initializer.last
      while last < #view and view[last + 1][1] ~= "," and view[last + 1][1] ~= ";" do
        last = last + 1 -- the other branches of an #if may hold other values
      end
      header:cut(declarator.last + 1, view[last + 1] and view[last + 1][1] == "," and last or #view)
    end
  end
end

---`f()` in a definition means no parameters, but in a prototype it would mean any.
---@param declaration CDeclaration
---@param header Excerpt
local function fill_empty_parameters(declaration, header)
  local list = declaration.declarators[1].derivations[1]
  if
    declarations.text(header.reading.view, list):find("^%( ?%)$") and not next(header.reading.aside)
  then
    header.texts[list.first] = "(void"
  end
end

---The header text and the source's tokens for a definition.
---@param reading CReading
---@param declaration CDeclaration
---@param cut CSpecifier[] attributes that belong only in the source
---@return string
---@return table[]
local function defined(reading, declaration, cut)
  local count = #reading.tokens
  local header, source = excerpts.new(reading, 1, count), excerpts.new(reading, 1, count)
  local type = declaration.tag and declaration.tag.body and split_type(declaration, header, source)
  for _, index in ipairs(reading.ends) do
    header.texts[index] = ""
  end
  cut_initializers(declaration, header)
  header:drop(declaration.storage.inline) -- a prototype without it makes the definition external
  for _, specifier in ipairs(declaration.specifiers) do
    header:drop(specifier.kind == "alignment" and specifier or nil)
  end
  for _, attribute in ipairs(cut) do
    header:drop(attribute)
  end
  if declaration.body then
    fill_empty_parameters(declaration, header)
  elseif not declaration.storage.extern and #cut == 0 then
    local first = 1 -- C23's attributes must stay in front
    while declaration.specifiers[first].text == "[[" do
      first = first + 1
    end
    header.extern_at = first == 1 and 1 or declaration.specifiers[first].first
  end
  return (type or "") .. cplusplus.for_both(header, ";"), type and source:tokens() or reading.tokens
end

---Reads the declaration after `export`.
---@param get table
---@return string header_text
---@return table[]? source_tokens
local function divide(get)
  local reading, declaration = read(get)
  refuse_unexportable(reading, declaration)
  if declaration.storage.static then
    take_body(get, reading)
    return moved(reading, declaration)
  end
  local attributes = defining_attributes(reading, declaration)
  if defines(declaration) or #attributes > 0 then
    return defined(reading, declaration, attributes)
  end
  return moved(reading, declaration)
end

return { divide = divide, refuse_look_alikes = refuse_look_alikes }

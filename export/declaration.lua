-- Divides one exported declaration between the header and the source.

local attributes = require("export.attributes")
local blocks = require("macro.c.blocks")
local cplusplus = require("export.cplusplus.init")
local declarations = require("macro.c.declarations")
local excerpts = require("export.excerpt")
local guess = require("macro.c.guess")
local heads = require("export.heads")
local macro = require("macro")
local reader = require("macro.c.reader")
local renumbering = require("export.renumbering")

local LENIENT = { skip_parameters = true }
local LOOK_ALIKES = {
  ["\xE2\x80[\x98\x99\x9C\x9D]"] = "a smart quote; type a plain \" or ' instead",
  ["\xC2\xA0"] = "a no-break space; type a plain space instead",
}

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

---`export` on a line of its own must not reach past a `#define` to the declaration after it.
---@param reading CReading
local function refuse_leading_directives(reading)
  for _, token in ipairs(reading.tokens) do
    local name = token[1] == "prepro" and token[2]:match("^%p+%s*(%a+)")
    if name == "define" or name == "undef" or name == "include" then
      macro.fail(token, ("to export this #%s, put it in 'export { }'"):format(name))
    elseif token[1] ~= "prepro" and token[1] ~= "space" and token[1] ~= "comment" then
      return
    end
  end
end

---Reads up to the `;`, or to the `{` of a function's body, which stays in the input.
---@param get table
---@param hints ExportHeads
---@return CReading
---@return CDeclaration
local function read(get, hints)
  local initialized, head = false, nil
  local reading, unmatched = reader.read(get, {
    expand = true,
    ends = function(token, so_far)
      local type = token[1]
      initialized = initialized or type == "="
      if (type == "{" or type == "prepro") and not initialized and not head then
        hints:simplify_head(so_far, get)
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
  refuse_leading_directives(reading)
  if head then
    head.body = head.body or #reading.tokens + 1 -- the body follows the #endif
    return reading, head
  end
  hints:simplify_rest(reading)
  local declaration, message, token = declarations.parse(reading.view, LENIENT)
  if not declaration then
    local is_call = reading.view[1][1] == "iden" and reading.view[2][1] == "("
    local advice = is_call and "; luam cannot see into a #define, so declare it in 'export { }'"
      or ""
    macro.fail(token, "cannot export this: " .. message .. advice)
  end
  return reading, declaration
end

---@param reading CReading
---@param declaration CDeclaration
---@param macros ExportDefines
local function refuse_unexportable(reading, declaration, macros)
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
    local message = "a K&R definition has no prototype to export; "
      .. "give '%s' its result type, and each parameter its type inside the parentheses"
    macro.fail(tokens[declarator.name_index], message:format(declarator.name))
  elseif
    storage.static and not (declaration.body and attributes.is_inline(declaration, macros))
  then
    local advice =
      "remove 'static' or 'export' (only a 'static inline' definition can go in a header)"
    macro.fail(tokens[storage.static.first], "other files cannot see what is static; " .. advice)
  elseif declarator and not declaration.base and not storage.constexpr then
    macro.fail(tokens[declarator.name_index], "an export needs its type written before its name")
  end
end

---@param reading CReading
---@param declaration CDeclaration
---@param history ExportHistory
local function refuse_static_names(reading, declaration, history)
  for _, declarator in ipairs(declaration.base and declaration.declarators or {}) do
    if declarator.name and history:is_static(declarator.name) then
      local message = "other files cannot see '%s', which an earlier declaration made static; "
        .. "remove that 'static', or this 'export'"
      macro.fail(reading.tokens[declarator.name_index], message:format(declarator.name))
    end
  end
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
---@param macros ExportDefines
---@return string
local function moved(reading, declaration, macros)
  if reading.stray then
    macro.fail(reading.stray, "this #if ends inside an export; put the whole declaration inside it")
  end
  local excerpt = excerpts.new(reading, 1, #reading.tokens)
  local first = declaration.declarators[1]
  if first and declarations.is_function(first) and not declaration.storage.static then
    attributes.remove_inlining(excerpt, declaration, macros)
  end
  for index, aside in pairs(reading.aside) do -- what follows the end in its branch goes along
    reading.aside[index] = aside ~= "foreign" and aside or nil
  end
  return cplusplus.for_both(excerpt, declaration, macros)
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
---@param macros ExportDefines
---@return string
local function split_type(declaration, header, source, macros)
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
  local alone = { specifiers = {}, storage = {}, declarators = {}, tag = tag, type_name = name }
  return cplusplus.for_both(type, alone, macros, ";") .. "\n"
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

---Whether the declaration would define an object in every file that included it.
---@param declaration CDeclaration
---@return boolean
local function needs_extern(declaration)
  for _, declarator in ipairs(declaration.declarators) do
    if not declarations.is_function(declarator) then
      return not declaration.storage.extern
    end
  end
  return false
end

---The header text and the source's tokens for a definition.
---@param reading CReading
---@param declaration CDeclaration
---@param macros ExportDefines
---@return string
---@return table[]
local function defined(reading, declaration, macros)
  local count = #reading.tokens
  local header, source = excerpts.new(reading, 1, count), excerpts.new(reading, 1, count)
  local tag = declaration.tag
  local type = tag and tag.body and split_type(declaration, header, source, macros)
  for _, index in ipairs(reading.ends) do
    header.texts[index] = ""
  end
  cut_initializers(declaration, header)
  attributes.remove_definition_only(header, declaration, macros)
  for _, specifier in ipairs(declaration.specifiers) do
    header:drop(specifier.kind == "alignment" and specifier or nil)
  end
  if declaration.body then
    fill_empty_parameters(declaration, header)
  elseif needs_extern(declaration) then
    local first = 1 -- C23's attributes must stay in front
    while declaration.specifiers[first].text == "[[" do
      first = first + 1
    end
    header.extern_at = first == 1 and 1 or declaration.specifiers[first].first
  end
  local text = (type or "") .. cplusplus.for_both(header, declaration, macros, ";")
  return text, type and source:tokens() or reading.tokens
end

---Reads the declaration after `export`.
---@param get table
---@param history ExportHistory
---@return ExportItem
---@return table[]? source_tokens
local function divide(get, history)
  local macros = history.defines
  local hints = heads.new(macros)
  local reading, declaration = read(get, hints)
  local static_macro = attributes.static_macro(declaration, macros)
  declaration.storage.static = declaration.storage.static or static_macro
  refuse_unexportable(reading, declaration, macros)
  hints:refuse_variables(reading, declaration)
  if declaration.storage.static then
    take_body(get, reading)
    local name = declaration.declarators[1].name or ""
    local text = renumbering.apply(moved(reading, declaration, macros), name)
    return { text = text, function_name = name }
  end
  refuse_static_names(reading, declaration, history)
  if defines(declaration) or attributes.is_alias(reading, macros) then
    local text, tokens = defined(reading, declaration, macros)
    return { text = text }, tokens
  end
  return { text = moved(reading, declaration, macros) }
end

return { divide = divide, refuse_look_alikes = refuse_look_alikes }

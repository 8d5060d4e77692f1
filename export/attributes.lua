-- Keeps out of a prototype what belongs to the definition alone.
--
-- With `weak` in the header, a client's own definition would be weak too, and with `inline` or
-- `always_inline` a client would want a body that it does not have. These words are looked for in
-- every branch of an `#if`, and inside the macros that the file defines.

local defines = require("export.defines")
local macro = require("macro")
local words = require("macro.c.words")

local BRACKETS = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }
local BLANKS = { space = true, comment = true }

---@param list string
---@return table<string, boolean>
local function set_of(list)
  local set = {}
  for word in list:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local INLINING = "inline always_inline gnu_inline forceinline artificial "
local CHANGING_CLIENTS = INLINING .. "weak alias ifunc selectany naked target_clones symver "
local ONLY_INLINING = set_of(INLINING)
local HARMFUL = set_of(CHANGING_CLIENTS)
local DEFINITION_ONLY = set_of(CHANGING_CLIENTS .. [[
  constructor destructor used retain externally_visible section allocate common nocommon noinit
  persistent flatten noinline noclone noipa no_icf optimize optnone no_instrument_function
  no_sanitize no_sanitize_address no_sanitize_thread no_sanitize_undefined no_stack_protector
  stack_protect no_split_stack no_reorder]])

---@class ExportRemoval
---@field unwanted table<string, boolean> the words to take out
---@field macros ExportDefines
---@field found table<string, boolean> those that were met
---@field visited table<string, ExportStripped|false> by macro; false while it is being looked into

---@class ExportStripped what is left of a macro without the unwanted words
---@field text? string nil if it stays as it is
---@field obstacle? string a harmful word that cannot be taken out of it

---@class ExportChange: CRange
---@field text string what replaces the range
---@field obstacle? string

---@param tokens table[]
---@param index integer
---@return integer index of the next token that is not blank
local function after(tokens, index)
  repeat
    index = index + 1
  until not tokens[index] or not BLANKS[tokens[index][1]]
  return index
end

---@param tokens table[]
---@param index integer
---@return string?
local function type_at(tokens, index)
  return tokens[index] and tokens[index][1]
end

---@param tokens table[]
---@param opener integer
---@return integer
local function closer(tokens, opener)
  local depth = 0
  for index = opener, #tokens do
    depth = depth + (BRACKETS[tokens[index][1]] or 0)
    if depth == 0 then
      return index
    end
  end
  return #tokens
end

---The attributes between two indices. Only those of `__declspec` have no commas between them.
---@param tokens table[]
---@param first integer
---@param last integer
---@param has_commas boolean
---@return { name?: string, text: string }[]
local function items_of(tokens, first, last, has_commas)
  local items, item, index = {}, nil, first
  while index <= last do
    local type, text = tokens[index][1], tokens[index][2]
    local is_word, stop = type == "iden" or type == "keyword", index
    if type == "," then
      item = nil
    elseif not BLANKS[type] then
      if not item or (is_word and not has_commas) then
        item = { text = "" }
        items[#items + 1] = item
      end
      item.name = is_word and (text:match("^__(.+)__$") or text) or item.name
      stop = type == "(" and closer(tokens, index) or index
      for inner = index, stop do
        item.text = item.text .. (BLANKS[tokens[inner][1]] and " " or tokens[inner][2])
      end
    end
    index = stop + 1
  end
  return items
end

---@param removal ExportRemoval
---@param tokens table[]
---@param first integer where `__attribute__`, `__declspec`, `[[` or a macro like them stands
---@return ExportChange?
local function change_of_attribute(removal, tokens, first)
  local word = tokens[first][2]
  local outer = word == "[" and first or after(tokens, first)
  if word ~= "[" and type_at(tokens, outer) ~= "(" then
    return nil
  end
  local is_single = type_at(tokens, after(tokens, outer)) ~= tokens[outer][1]
  local inner, has_commas = is_single and outer or after(tokens, outer), word ~= "__declspec"
  local items, kept = items_of(tokens, inner + 1, closer(tokens, inner) - 1, has_commas), {}
  for _, item in ipairs(items) do
    if removal.unwanted[item.name] then
      removal.found[item.name] = true
    else
      kept[#kept + 1] = item.text
    end
  end
  if #kept == #items then
    return nil
  end
  local form = word == "[" and "[[%s]]" or word .. (is_single and "(%s)" or "((%s))")
  local text = #kept > 0 and form:format(table.concat(kept, has_commas and ", " or " ")) or ""
  return { first = first, last = closer(tokens, outer), text = text }
end

local changes_in

---The body of a definition after the changes.
---@param removal ExportRemoval
---@param define ExportDefine
---@return string text
---@return boolean is_changed
---@return string? obstacle
local function strip_body(removal, define)
  local tokens, texts, obstacle = defines.body_tokens(define, true), {}, nil
  for index, token in ipairs(tokens) do
    texts[index] = token[2]
  end
  local changes = changes_in(removal, tokens)
  for _, change in ipairs(changes) do
    obstacle = obstacle or change.obstacle
    for index = change.first, change.last do
      texts[index] = index == change.first and change.text or ""
    end
  end
  return table.concat(texts):match("^ *(.-) *$"), #changes > 0, obstacle
end

---A macro can be replaced if all its definitions leave the same, and no parameter can be in that.
---@param removal ExportRemoval
---@param definitions ExportDefine[]
---@return ExportStripped
local function strip_macro(removal, definitions)
  local found_before, common, is_changed, is_uniform = removal.found, nil, false, true
  local obstacle = nil
  removal.found = {}
  for _, define in ipairs(definitions) do
    if define.body:find("%f[%w_]static%f[^%w_]") then -- as `STBIDEF` may be: the user's own switch
      removal.found = found_before
      return {}
    end
    local text, changes, inner_obstacle = strip_body(removal, define)
    is_changed, obstacle = is_changed or changes, obstacle or inner_obstacle
    is_uniform = is_uniform
      and text == (common or text)
      and not (define.has_parameters and text ~= "")
    common = text
  end
  for name in pairs(removal.found) do
    found_before[name] = true
    local is_first = not obstacle or name < obstacle
    obstacle = not is_uniform and HARMFUL[name] and is_first and name or obstacle
  end
  removal.found = found_before
  return { text = is_changed and is_uniform and common or nil, obstacle = obstacle }
end

---@param removal ExportRemoval
---@param tokens table[]
---@param index integer of a name
---@return ExportChange?
local function change_of_macro(removal, tokens, index)
  local name = tokens[index][2]
  local definitions = removal.macros:of(name)
  if definitions and removal.visited[name] == nil then
    removal.visited[name] = false
    removal.visited[name] = strip_macro(removal, definitions)
  end
  local stripped = removal.visited[name]
  if not definitions or not stripped or not (stripped.text or stripped.obstacle) then
    return nil
  end
  local opener = after(tokens, index)
  local has_arguments = definitions[1].has_parameters and type_at(tokens, opener) == "("
  local last = has_arguments and closer(tokens, opener) or index
  return { first = index, last = last, text = stripped.text or "", obstacle = stripped.obstacle }
end

---Whether a macro's arguments are attributes, as in `ATTRIBUTE(weak)`.
---@param name string
---@param macros ExportDefines
---@return boolean
local function takes_attributes(name, macros)
  local definitions = macros:of(name)
  for _, define in ipairs(definitions or {}) do
    local parameter = define.text:match("^[^(]*%(%s*([%w_]*)")
    local first = define.has_parameters and define.body:match("__attribute__[%s(]*([%w_]+)")
    if first and (first == parameter or first == "__VA_ARGS__") then
      return true
    end
  end
  return not definitions and (name:find("ATTR$") or name:find("ATTRIBUTE$")) ~= nil
end

---@param removal ExportRemoval
---@param tokens table[]
---@param index integer
---@return ExportChange?
local function change_at(removal, tokens, index)
  local type, text = tokens[index][1], tokens[index][2]
  if words.standard[text] == "inline" then
    removal.found.inline = true
    return { first = index, last = index, text = "" }
  elseif text == "__attribute__" or text == "__attribute" or text == "__declspec" then
    return change_of_attribute(removal, tokens, index)
  elseif type == "[" and type_at(tokens, after(tokens, index)) == "[" then
    return change_of_attribute(removal, tokens, index)
  elseif type ~= "iden" then
    return nil
  elseif takes_attributes(text, removal.macros) then
    return change_of_attribute(removal, tokens, index)
  end
  return change_of_macro(removal, tokens, index)
end

---The changes that take the unwanted words out of what stands outside all brackets.
---@param removal ExportRemoval
---@param tokens table[]
---@return ExportChange[]
function changes_in(removal, tokens)
  local changes, index = {}, 1
  while index <= #tokens do
    local change = not BLANKS[tokens[index][1]] and change_at(removal, tokens, index)
    changes[#changes + 1] = change or nil
    if change then
      index = change.last
    elseif BRACKETS[tokens[index][1]] == 1 then
      index = closer(tokens, index)
    end
    index = index + 1
  end
  return changes
end

---A macro from a header can be told only by its name.
---@param name string
---@return string? word the one that it seems to stand for
local function meaning_of_name(name)
  local lower = name:lower():gsub("_+$", "")
  if lower:find("inline$") then
    return lower:find("%f[%a]no[t_]*inline$") and "noinline" or "inline"
  end
  return lower:find("%f[%a]weak$") and "weak" or nil
end

---@param declaration CDeclaration
---@return CSpecifier[] macros those that the parser took for neither the type nor a name
local function macros_in(declaration)
  local lists, found = { declaration.specifiers }, {}
  for _, declarator in ipairs(declaration.declarators) do
    lists[#lists + 1] = declarator.attributes
  end
  for _, list in ipairs(lists) do
    for _, specifier in ipairs(list) do
      found[#found + 1] = specifier.kind == "macro" and specifier or nil
    end
  end
  return found
end

---@param unwanted table<string, boolean>
---@param macros ExportDefines
---@return ExportRemoval
local function new_removal(unwanted, macros)
  return { unwanted = unwanted, macros = macros, found = {}, visited = {} }
end

---@param excerpt Excerpt
---@param declaration CDeclaration
---@param removal ExportRemoval
local function remove(excerpt, declaration, removal)
  local tokens = excerpt.reading.tokens
  for _, change in ipairs(changes_in(removal, tokens)) do
    local is_cut_already = excerpt.texts[change.first] ~= nil
    if change.obstacle and not is_cut_already then
      local message = "'%s' holds '%s', which must stay out of the header; "
        .. "write that apart from the rest of the macro"
      macro.fail(tokens[change.first], message:format(tokens[change.first][2], change.obstacle))
    elseif change.text == "" then
      excerpt:drop(change)
    elseif not is_cut_already then
      excerpt:cut(change.first, change.last)
      excerpt.texts[change.first] = change.text
    end
  end
  for _, specifier in ipairs(macros_in(declaration)) do
    local is_unknown = not removal.macros:of(specifier.text)
    if is_unknown and removal.unwanted[meaning_of_name(specifier.text)] then
      excerpt:drop(specifier)
    end
  end
end

---For the declaration that the header gets of a definition. Without `inline` there, the definition
---is an external one.
---@param excerpt Excerpt
---@param declaration CDeclaration
---@param macros ExportDefines
local function remove_definition_only(excerpt, declaration, macros)
  remove(excerpt, declaration, new_removal(DEFINITION_ONLY, macros))
end

---For an exported prototype, whose other attributes are meant for the header.
---@param excerpt Excerpt
---@param declaration CDeclaration
---@param macros ExportDefines
local function remove_inlining(excerpt, declaration, macros)
  remove(excerpt, declaration, new_removal(ONLY_INLINING, macros))
end

---With `alias` or `ifunc`, what looks like a declaration is a definition.
---@param reading CReading
---@param macros ExportDefines
---@return boolean
local function is_alias(reading, macros)
  local removal = new_removal(HARMFUL, macros)
  changes_in(removal, reading.tokens)
  return removal.found.alias or removal.found.ifunc or false
end

---The macro that is sure to make a declaration static, if there is one.
---@param declaration CDeclaration
---@param macros ExportDefines
---@return CSpecifier?
local function static_macro(declaration, macros)
  for _, specifier in ipairs(macros_in(declaration)) do
    if macros:means_static(specifier.text) then
      return specifier
    end
  end
  return nil
end

---@param declaration CDeclaration
---@param macros ExportDefines
---@return boolean
local function is_inline(declaration, macros)
  for _, specifier in ipairs(macros_in(declaration)) do
    if specifier.text:lower():find("inline") or macros:always_holds(specifier.text, "inline") then
      return true
    end
  end
  return declaration.storage.inline ~= nil
end

return {
  remove_definition_only = remove_definition_only,
  remove_inlining = remove_inlining,
  is_alias = is_alias,
  is_inline = is_inline,
  static_macro = static_macro,
}

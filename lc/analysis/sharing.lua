-- Gives a file the types that the files it uses export, and checks that they can be shared.
--
-- It gets copies of their forms, which are then completed like its own. A class comes without its
-- members and functions: at run time those are the other module's.

local diagnostics = require("lc.diagnostics")
local sharing = require("lc.model.sharing")

local fail = diagnostics.fail

-- Copies stand above all of a file's own forms: first the classes, bases first, and then the rest.
local FIRST_POSITION = -1000000

local NOT_COPIED = { module = true, token = true, export = true, hooks = true, struct = true }

---@param declaration lc.Declaration
---@return boolean
local function is_class(declaration)
  return declaration.kind == "class" or declaration.kind == "handle"
end

---@param value any
---@param copies table<table, table>
---@return any
local function copy_of(value, copies)
  if type(value) ~= "table" or copies[value] then
    return copies[value] or value
  end
  local copy = {}
  copies[value] = copy
  for key, item in pairs(value) do
    copy[key] = NOT_COPIED[key] and item or copy_of(item, copies)
  end
  copy.condition = nil
  return copy
end

---@param origin lc.Declaration
---@return lc.Declaration
local function copy_declaration(origin)
  local class = origin --[[@as lc.Class]]
  local copies = {}
  if is_class(origin) then
    copies[class.members], copies[class.groups], copies[class.constructors] = {}, {}, {}
  end
  local copy = copy_of(origin, copies)
  if is_class(origin) then
    local hooks = class.hooks
    copy.hooks =
      { destructor = hooks.destructor, retain = hooks.retain, before = hooks.before, context = {} }
  end
  copy.origin, copy.position = origin, -1
  if copy.signature then
    copy.signature.position = -1
  end
  return copy
end

---An alias only says how a typedef travels, so it goes wherever a form that names it does.
---@param file lc.File
---@return lc.Declaration[] declarations those that its users get
local function offered_by(file)
  local named, list, is_offered = {}, {}, {}
  repeat
    local count = #list
    for _, declaration in ipairs(file.declarations) do
      local is_alias = declaration.kind == "alias" or declaration.kind == "slice"
      local is_wanted = declaration.export or is_alias and named[declaration.name]
      if is_wanted and not (declaration.origin or is_offered[declaration]) then
        list[#list + 1], is_offered[declaration] = declaration, true
        local target = declaration.target and declaration.target.spelling.text or ""
        local mentions = declaration.export and declaration.export.summary or target
        for word in (is_class(declaration) and "" or mentions):gmatch("[%w_]+") do
          named[word] = true
        end
      end
    end
  until #list == count
  return list
end

---@param class lc.Class
---@param by_name table<string, lc.Declaration>
---@param depth integer
---@return integer depth with the number of its bases added
local function depth_of(class, by_name, depth)
  local base = class.base_name and depth < 100 and by_name[class.base_name.text]
  return base and depth_of(base --[[@as lc.Class]], by_name, depth + 1) or depth
end

---@param file lc.File
---@return boolean
local function has_conditional_use(file)
  for _, use in ipairs(file.uses) do
    if use.condition then
      return true
    end
  end
  return false
end

---@param file lc.File
---@return lc.Declaration[] copies
local function copy_used_types(file)
  local copies, by_name, owners = {}, {}, {}
  for _, declaration in ipairs(file.declarations) do
    by_name[declaration.name] = declaration
  end
  for _, used in ipairs(sharing.used_files(file)) do
    for _, origin in ipairs(offered_by(used)) do
      local name, other = origin.name, by_name[origin.name]
      local is_alias = origin.kind == "alias" or origin.kind == "slice"
      if not other or owners[name] == used and origin.export then
        copies[#copies + 1] = copy_declaration(origin)
        copies[#copies].guard = has_conditional_use(file) and used.guard or nil
        by_name[name], owners[name] = copies[#copies], used
      elseif not (is_alias and other.kind == origin.kind) then
        fail(other.token, "'%s' is also a type of %s; rename one", name, used.name)
      end
    end
  end
  for _, copy in ipairs(copies) do
    if is_class(copy) then
      copy.position = FIRST_POSITION + depth_of(copy --[[@as lc.Class]], by_name, 0)
    end
  end
  return copies
end

---@param file lc.File
local function add_used_types(file)
  local copies, classes = copy_used_types(file), {}
  for _, copy in ipairs(copies) do
    classes[#classes + 1] = is_class(copy) and copy or nil
  end
  file.declarations = table.move(file.declarations, 1, #file.declarations, #copies + 1, copies)
  file.classes = table.move(file.classes, 1, #file.classes, #classes + 1, classes)
end

---Reports a type that a used file has, but keeps to itself.
---@param file lc.File
---@param declared lc.Declared
local function refuse_if_private(file, declared)
  local base = declared.spelling.base
  for _, used in ipairs(sharing.used_files(file)) do
    for _, declaration in ipairs(used.declarations) do
      local target = is_class(declaration) and declaration.target
      local is_meant = declaration.name == base or target and target.spelling.base == base
      if is_meant and not (declaration.export or declaration.origin) then
        local message = "%s does not export '%s'; write 'export' before its form there"
        fail(declared.token, message, used.name, declaration.name)
      end
    end
  end
end

---@param form lc.Form
---@param needed? lc.Declaration
local function check_is_exported(form, needed)
  local is_alias = needed and (needed.kind == "alias" or needed.kind == "slice")
  if needed and not (needed.export or is_alias) then
    local message = "'%s' is exported and needs '%s'; write 'export' before that form too"
    fail(form.token, message, form.name, needed.name)
  end
end

---@param form lc.Form
---@param type? lc.Type
local function check_type(form, type)
  if type then
    check_is_exported(form, type.class or type.declaration)
    check_type(form, type.element)
    check_type(form, type.base)
  end
end

---Another file converts the values of an exported type itself, so it needs those of their parts.
---@param declaration lc.Declaration
local function check_parts(declaration)
  local signature = declaration.signature
  check_is_exported(declaration, (declaration --[[@as lc.Class]]).base)
  check_type(declaration, declaration.type)
  for _, field in ipairs(declaration.fields or {}) do
    check_type(declaration, field.type)
  end
  for _, parameter in ipairs(signature and signature.parameters or {}) do
    check_type(declaration, parameter.type)
  end
  check_type(declaration, signature and signature.result and signature.result.type)
end

---@param form lc.Declaration|lc.Function
---@return string text of its C types that goes into the header
local function types_in_header(form)
  if not form.kind then
    local names = { form.result and form.result.declared.spelling.base }
    for _, parameter in ipairs(form.parameters) do
      local declared = parameter.declared.argument or assert(parameter.declared)
      names[#names + 1] = declared.spelling.base
    end
    return table.concat(names, " ")
  end
  local texts = {}
  for _, item in
    ipairs((form --[[@as lc.Class]]).struct or {})
  do
    texts[#texts + 1] = item.kind ~= "comment" and item.text or nil
  end
  return table.concat(texts, " ")
end

---@param index lc.TypeIndex
local function check_exports(index)
  for _, form in ipairs(index.file.exports) do
    if form.kind then
      check_parts(form --[[@as lc.Declaration]])
    end
    for word in types_in_header(form):gmatch("[%w_]+") do
      local named = index.by_name[word] and index.by_name[word][1]
      check_is_exported(form, named and sharing.is_c_type(named) and named or nil)
    end
  end
end

return {
  add_used_types = add_used_types,
  refuse_if_private = refuse_if_private,
  check_exports = check_exports,
}

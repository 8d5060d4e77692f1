-- Gathers what a module says itself, since that wins over what its imports would make.

local classes = require("lc.model.classes")
local sharing = require("lc.model.sharing")

---@class ImportHandType a form of the source's own for a C type
---@field kind string that of its declaration
---@field name string
---@field c_type string
---@field is_foreign boolean it belongs to another module
---@field has_destructor boolean
---@field has_retain boolean
---@field has_context boolean

---@class ImportStatus
---@field name string
---@field c_type string

---@class ImportByHand
---@field c_functions table<string, boolean> those that it binds
---@field lua_names table<string, boolean> such as "open" and "Db.exec"
---@field types ImportHandType[]
---@field statuses table<string, ImportStatus> by name
---@field mentioned string[] the type names in its forms

local STANDS_FOR_ITS_TARGET = { class = true, handle = true, record = true }

---@param by_hand ImportByHand
---@param declared? lc.Declared
local function mention(by_hand, declared)
  if declared then
    table.insert(by_hand.mentioned, declared.spelling.base)
    mention(by_hand, declared.argument)
  end
end

---@param by_hand ImportByHand
---@param fn? lc.Function
local function mention_signature(by_hand, fn)
  for _, parameter in ipairs(fn and fn.parameters or {}) do
    mention(by_hand, parameter.declared)
    mention(by_hand, parameter.converted)
  end
  mention(by_hand, fn and fn.result and fn.result.declared)
end

---@param by_hand ImportByHand
---@param fn lc.Function
local function add_function(by_hand, fn)
  mention_signature(by_hand, fn)
  if fn.form == "bind" then
    by_hand.c_functions[fn.name] = true
  end
  for _, alias in ipairs(fn.aliases or { { token = fn.token } }) do
    local class = alias.class and alias.class.text or fn.class and fn.class.name
    by_hand.lua_names[(class and class .. "." or "") .. alias.token.text] = true
  end
end

---@param by_hand ImportByHand
---@param scope lc.Scope
---@param prefix string
local function add_members(by_hand, scope, prefix)
  for _, member in ipairs(scope.members) do
    by_hand.lua_names[prefix .. member.name] = true
    mention(by_hand, member.declared)
    mention_signature(by_hand, member.getter)
    mention_signature(by_hand, member.setter)
  end
end

---@param declaration lc.Declaration
---@param hook "destructor"|"retain"|"context"
---@return boolean
local function has_hook(declaration, hook)
  local class = declaration --[[@as lc.Class]]
  return class.hooks ~= nil and classes.hooks_of(class, hook) ~= nil
end

---@param by_hand ImportByHand
---@param declaration lc.Declaration
---@param module lc.Module
local function add_declaration(by_hand, declaration, module)
  local kind, name, target = declaration.kind, declaration.name, declaration.target
  local hand_type = {
    kind = kind,
    name = name,
    c_type = STANDS_FOR_ITS_TARGET[kind] and target and target.spelling.text or name,
    is_foreign = declaration.module ~= module,
    has_destructor = has_hook(declaration, "destructor"),
    has_retain = has_hook(declaration, "retain"),
    has_context = has_hook(declaration, "context"),
  }
  table.insert(by_hand.types, hand_type)
  if kind == "status" then
    by_hand.statuses[name] = { name = name, c_type = assert(target).spelling.text }
  end
  mention(by_hand, target)
  mention_signature(by_hand, declaration.signature)
  for _, field in ipairs(declaration.fields or {}) do
    mention(by_hand, field.declared)
  end
end

---@param file lc.File
---@param module lc.Module
---@return ImportByHand
local function gather(file, module)
  local by_hand = { c_functions = {}, lua_names = {}, types = {}, statuses = {}, mentioned = {} }
  for _, fn in ipairs(file.functions) do
    if fn.module == module then
      add_function(by_hand, fn)
    end
  end
  for _, declaration in ipairs(file.declarations) do
    add_declaration(by_hand, declaration, module)
  end
  for _, used in ipairs(sharing.used_files(file)) do
    for _, declaration in ipairs(used.declarations) do
      if declaration.export then
        add_declaration(by_hand, declaration, module)
      end
    end
  end
  add_members(by_hand, module, "")
  for _, class in ipairs(module.classes) do
    add_members(by_hand, class, class.name .. ".")
  end
  for _, step in ipairs(module.steps) do
    for _, constant in ipairs(step.constants or {}) do
      by_hand.lua_names[constant.name or ""] = true
      mention(by_hand, constant.declared)
    end
  end
  return by_hand
end

return { gather = gather }

-- The C file that is being written: how each type is converted, and where the code for that goes.
--
-- Each kind of type has a file in lc/backends/c/types. The code that a type needs is written when
-- it is first asked for, and goes after the type's own form. A type that is used above its form has
-- that form moved up to there.

local conditions = require("lc.model.conditions")
local names = require("lc.backends.c.names")
local text = require("lc.backends.c.text")
local types = require("lc.model.types")

---What the file for a kind of type offers. The methods of the same names below say what each is
---for. `index` is a stack index and `path` a `luam_Path *`.
---@class lc.CKind
---@field c_type? fun(unit: lc.Unit, type: lc.Type): string by default its spelling
---@field define_type? fun(unit: lc.Unit, declaration: lc.Declaration): string its C type
---@field define? fun(unit: lc.Unit, declaration: lc.Declaration): string the other C of its form
---@field offer? fun(unit: lc.Unit, declaration: lc.Declaration): string what the user's C can call
---@field check? fun(unit: lc.Unit, type: lc.Type, index: string, path: string): string
---@field classic? fun(type: lc.Type, index: string): string? how LuaMacro's lc read an argument
---@field push? fun(unit: lc.Unit, type: lc.Type, value: string): string
---@field fits? fun(unit: lc.Unit, type: lc.Type, index: string): string? for an overload
---@field take? fun(type: lc.Type, target: string): string? never raises, nor does `push` then
---@field try_push? fun(type: lc.Type, value: string): string? if it has no `take`
---@field default? fun(unit: lc.Unit, type: lc.Type, value: lc.Expression): string
---@field null? fun(unit: lc.Unit, type: lc.Type): string by default NULL
---@field pass? fun(unit: lc.Unit, type: lc.Type, value: string): string what a `bind` gives C
---@field pointer? fun(type: lc.Type, value: string): string the part that `owned` frees

---Code that must come after some C of the user's, and so goes just before its first use. Under
---`#if`, that may be in several places.
---@class lc.LocalPiece
---@field name string
---@field text string
---@field places table<table, boolean>
---@field count integer
---@field is_everywhere? boolean it is in a place that all that follows can see

---@alias lc.Block string|lc.LocalPiece|lc.Block[]

---@class lc.Unit
---@field file lc.File
---@field names lc.Names
---@field ahead string[] what goes at the end of the head
---@field before table<lc.Part, lc.Block[]> what goes before each part
---@field homes table<lc.Declaration, lc.Block[]> the C of each declaration, and what its type needs
---@field home? lc.Block[] the one that is being added to
---@field local_pieces table<string, lc.LocalPiece>
---@field local_piece_uses integer how often one has been asked for; such text depends on its place
---@field repeats table<function, table> what each writer has made of each bare signature
---@field written table<any, boolean> the pieces that there are
---@field part lc.Part the one being written, or the last before it that is outside any function
---@field anchor lc.Part the last such that is compiled whenever its module is
---@field module lc.Module the one that it is in
---@field kind_indices table<string, integer> of each class in a `luam_Module`
---@field kind_count integer
---@field methods table<lc.Class, string> the statements that register the methods of each class
---@field array_types table<string, string> the typedef of each array's C type
---@field used? lc.Block[] the C of the types from other files
---@field moved table<lc.Declaration, boolean> those that have gone before an earlier part
---@field luajit? lc.LuaJit the back end for the leaves, if the file has any
local Unit = {}
Unit.__index = Unit

---@type table<string, lc.CKind>
local kinds = setmetatable({}, {
  __index = function(loaded, kind)
    loaded[kind] = require("lc.backends.c.types." .. kind)
    return loaded[kind]
  end,
})

---@param file lc.File
---@return lc.Unit
local function new(file)
  local unit = { file = file, names = names.new(file), ahead = {}, before = {}, homes = {} }
  unit.written, unit.moved, unit.methods, unit.local_pieces = {}, {}, {}, {}
  unit.array_types = {}
  unit.repeats, unit.local_piece_uses = {}, 0
  return setmetatable(unit, Unit)
end

---@param part lc.Part
---@param block lc.Block
function Unit:put_before(part, block)
  self.before[part] = self.before[part] or {}
  table.insert(self.before[part], block)
end

---@param declaration lc.Declaration
---@return table kind which is empty if the form declares no type of its own
local function kind_of(declaration)
  local type = declaration.type
  return type and type.declaration == declaration and kinds[type.kind] or {}
end

---@param declaration lc.Declaration
---@return string lines
function Unit:type_definition(declaration)
  local define = kind_of(declaration).define_type
  return define and define(self, declaration) or ""
end

---A header has the C type of an exported form, but may be included only further down.
---@param declaration lc.Declaration
---@return string lines
function Unit:own_type_definition(declaration)
  local definition = self:type_definition(declaration) -- this also brings in its parts
  if not declaration.export then
    return definition
  elseif declaration.origin or not self.moved[declaration] then
    return ""
  end
  return text.once(text.guard_of(declaration), definition)
end

---Writes the C of a declaration.
---@param declaration lc.Declaration
---@return lc.Block[] home to which more may be added
function Unit:define(declaration)
  if not self.homes[declaration] then
    local home, kind = {}, kind_of(declaration)
    self.homes[declaration] = home
    for _, write in ipairs({ self.own_type_definition, kind.define or false, kind.offer }) do
      self:add_to_home(home, function()
        return write and write(self, declaration) or ""
      end)
    end
  end
  return self.homes[declaration]
end

---Makes sure that a declaration comes before the part that is being written.
---@param declaration? lc.Declaration
function Unit:need(declaration)
  if declaration and not self.homes[declaration] then
    self.moved[declaration] = true
    local home = self:define(declaration)
    if self.home then
      table.insert(self.home, home)
    else
      local is_beside = conditions.are_same(declaration.condition, self.part.condition)
      self:put_before(is_beside and self.part or self.anchor, home)
    end
  end
end

---Adds code that needs nothing of the user's to the head, once.
---@param name string
---@param write fun(): string
---@return string name
function Unit:put_ahead(name, write)
  if not self.written[name] then
    self.written[name] = true
    local block = write()
    table.insert(self.ahead, block)
  end
  return name
end

---Adds code just before that which is being written, unless it is sure to be there already.
---@param name string
---@param write fun(): string
---@return string name
function Unit:put_here(name, write)
  local place = self.home or self.part
  local piece = self.local_pieces[name] or { name = name, places = {}, count = 0 }
  self.local_pieces[name], self.local_piece_uses = piece, self.local_piece_uses + 1
  if piece.places[place] or piece.is_everywhere and not self.home then
    return name
  end
  piece.places[place], piece.count = true, piece.count + 1
  piece.is_everywhere = piece.is_everywhere or place == self.anchor
  piece.text = write()
  if self.home then
    table.insert(self.home, piece)
  else
    self:put_before(self.part, piece)
  end
  return name
end

---@param home lc.Block[]
---@param write fun(): string
function Unit:add_to_home(home, write)
  local outer = self.home
  self.home = home
  local block = write()
  self.home = outer
  table.insert(home, block)
end

---Adds code that a type needs, once: after each form that declares the type, if it has any.
---@param type lc.Type
---@param name string
---@param write fun(declaration: lc.Declaration?): string
---@return string name
function Unit:piece(type, name, write)
  local declaration = type.declaration
  if not declaration then
    return self:put_here(name, write)
  end
  self:need(declaration)
  for _, variant in ipairs(declaration.variants) do
    local key = ("%s %p"):format(name, variant)
    local is_alike = variant.kind == declaration.kind
    if self.homes[variant] and is_alike and not self.written[key] then
      self.written[key] = true
      self:add_to_home(self.homes[variant], function()
        return write(variant)
      end)
    end
  end
  return name
end

---@param type lc.Type
---@param purpose "from_lua"|"to_lua"|"fits"
---@return string name of the function that does this for the type
function Unit.piece_name(type, purpose)
  local word = types.word_for(type.name:gsub("%?$", ""))
  return ("luam_%s_%s%s"):format(word, type.is_temporary and "for_callback_" or "", purpose)
end

---@param type lc.Type
---@return string arguments that lead to the Lua state
---@return string parameters
function Unit.state(type)
  if type.uses_call then
    return "L, luam_call", "lua_State *L, LUAM_UNUSED luam_Call *luam_call"
  end
  return "L", "lua_State *L"
end

---@param type lc.Type
---@return string
function Unit:c_type(type)
  self:need(type.declaration)
  local c_type = kinds[type.kind].c_type
  return c_type and c_type(self, type) or assert(type.spelling)
end

---@param type lc.Type
---@param name string
---@return string declaration of a variable
function Unit:declare(type, name)
  return types.declare(self:c_type(type), name)
end

---@param type lc.Type
---@return string value for nil
function Unit:null(type)
  local null = kinds[type.kind].null
  return null and null(self, type) or "NULL"
end

---@param type lc.Type
---@param index string|integer
---@param path? string by default the value is an argument
---@return string expression that converts a Lua value, or raises an error
function Unit:check(type, index, path)
  local kind = kinds[type.kind]
  self:need(type.declaration)
  index = tostring(index)
  local check = not path and kind.classic and kind.classic(type, index)
    or kind.check(self, type, index, path or "NULL")
  if type.is_optional then
    return ("lua_isnoneornil(L, %s) ? %s : %s"):format(index, self:null(type), check)
  end
  return check
end

---@param type lc.Type
---@param value string which may be evaluated more than once
---@return string expression
function Unit:push(type, value)
  self:need(type.declaration)
  return kinds[type.kind].push(self, type, value)
end

---@param type lc.Type
---@param index string|integer
---@param or_nil? any
---@return string? test nil if any value fits
function Unit:fits(type, index, or_nil)
  self:need(type.declaration)
  local fits = kinds[type.kind].fits
  local test = fits and fits(self, type, tostring(index))
  if test and (or_nil or type.is_optional) then
    return ("(lua_isnoneornil(L, %s) || %s)"):format(index, test)
  end
  return test
end

---@param type lc.Type
---@param target string
---@return string? test that reads the value on top, if the type can do so without raising
function Unit.take(type, target)
  local take = kinds[type.kind].take
  return take and take(type, target)
end

---@param type lc.Type
---@param value string
---@return string? test that pushes the value if it can without raising; nil if it never can
function Unit:try_push(type, value)
  local try_push = kinds[type.kind].try_push
  if self.take(type, "") then
    return ("(%s, 1)"):format(self:push(type, value))
  end
  return try_push and try_push(type, value)
end

---@param type lc.Type
---@param value lc.Expression
---@return string expression of that type
function Unit:default(type, value)
  local default = kinds[type.kind].default
  if default then
    return default(self, type, value)
  end
  return (value.text:find("^[%w_]+$") or value.text:find('^"[^"]*"$')) and value.text
    or "(" .. value.text .. ")"
end

---@param type lc.Type
---@param value string
---@return string arguments that a `bind` gives C for it
function Unit:pass(type, value)
  local pass = kinds[type.kind].pass
  return pass and pass(self, type, value) or value
end

---@param type lc.Type
---@param value string
---@return string pointer that `owned` frees, and `keep` keeps
function Unit.pointer(type, value)
  local pointer = kinds[type.kind].pointer
  return pointer and pointer(type, value) or value
end

---@param block lc.Block
---@return string
local function text_of(block)
  if type(block) == "string" then
    return block
  elseif block.count and block.count > 1 then -- whichever place the compiler comes to first has it
    return ("#ifndef LUAM_HAS_%s\n#define LUAM_HAS_%s\n%s#endif\n"):format(
      block.name,
      block.name,
      block.text
    )
  elseif block.count then
    return block.text
  end
  local texts = {}
  for index, inner in ipairs(block) do
    texts[index] = text_of(inner)
  end
  return text.paragraphs(texts)
end

return { new = new, text_of = text_of }

-- Classes and handles, with their members.

local conditions = require("lc.model.conditions")

---A `destructor`, `retain`, `before` or `context` block.
---@class lc.Hook: lc.Form
---@field class lc.Class
---@field code? string of `before`, which is repeated in each function
---@field parameter? string the name that `context` has for its value

---`class X { }`, `class X = T { }` or `handle X = T { }`.
---@class lc.Class: lc.Declaration, lc.Scope
---@field base_name? lc.Token
---@field is_open? boolean scripts may extend it; analysis passes that on to derived classes
---@field struct? (lc.Token|lc.Fields)[] of an exported plain class, what its struct holds
---@field life_needed_by? lc.Form analysis: what would give a class of another file a life
---@field has_fields? boolean its struct is not empty
---@field constructors lc.Function[]
---@field hooks table<"destructor"|"retain"|"before"|"context", lc.Hook[]>
---@field base? lc.Class analysis
---@field has_life? boolean analysis: it can be closed, or keeps values
---@field can_keep? boolean analysis: if it has a life, its objects need room to keep values
---@field is_listed? boolean analysis: its objects must be found from their address
---@field is_viewed? boolean analysis: another class has a view of it
---@field is_named? boolean analysis: a form says `as X.name`
---@field is_used_early? boolean analysis: it is a type above its form
---@field has_table? boolean analysis: the module has a table for it
---@field takes_tables? boolean analysis: its objects are made from tables of fields

---A field, a property or a handler: what Lua reads and writes as `object.name`.
---@class lc.Member: lc.Form
---@field kind "field"|"property"|"handler"
---@field scope lc.Scope
---@field class? lc.Class
---@field is_writable boolean
---@field c_name? string of a field, with the members that lead to it
---@field is_bit_field? boolean
---@field declared? lc.Declared
---@field is_in_leaf_class? boolean analysis: its class, or one that inherits it, has a leaf
---@field sharing? "view"|"copy" as written; analysis decides it for each struct
---@field storage? "keep"|"out" a pointer field whose data the object keeps
---@field length? lc.Expression
---@field offset? lc.Expression what `position` names
---@field getter? lc.Function of a property
---@field setter? lc.Function
---@field type lc.Type analysis

---One declaration of fields in a plain class's struct.
---@class lc.Fields
---@field token lc.Token
---@field text string as written, without lc's marks
---@field members lc.Member[]

---The first result of `test` that holds, from a class to its last base.
---@generic T
---@param class? lc.Class
---@param test fun(class: lc.Class): T?
---@return T?
local function inherited(class, test)
  while class do
    local found = test(class)
    if found then
      return found
    end
    class = class.base
  end
end

---@param class? lc.Class
---@param name "destructor"|"retain"|"before"|"context"
---@return lc.Hook[]? hooks its own, or else those of the nearest base that has any
local function hooks_of(class, name)
  return inherited(class, function(ancestor)
    return ancestor.hooks[name][1] and ancestor.hooks[name]
  end)
end

---@param scope lc.Scope
---@param name string
---@return lc.Group?
local function own_group(scope, name)
  for _, group in ipairs(scope.groups) do
    if group.name == name then
      return group
    end
  end
end

---@param class? lc.Class
---@param name string
---@return lc.Group?
local function method(class, name)
  return inherited(class, function(ancestor)
    return own_group(ancestor, name)
  end)
end

---@param class lc.Class
---@param ancestor lc.Class
---@return boolean
local function is_a(class, ancestor)
  return inherited(class, function(other)
    return other.name == ancestor.name or nil
  end) ~= nil
end

---A class may be defined in several branches of an `#if`, and a form may see any of them.
---@param class? lc.Class
---@param user lc.Form
---@return lc.Class[] variants those that can be compiled with `user`
local function variants_for(class, user)
  local variants = {}
  for _, variant in ipairs(class and class.variants or {}) do
    local is_alike = class and variant.kind == class.kind
    if is_alike and not conditions.are_exclusive(variant.condition, user.condition) then
      variants[#variants + 1] = variant
    end
  end
  return variants
end

---@param class lc.Class
---@return lc.Class[] bases its base, in each branch that it may come from
local function bases_of(class)
  local bases = {}
  for _, base in ipairs(variants_for(class.base, class)) do
    bases[#bases + 1] = base.position < class.position and base or nil
  end
  return bases
end

---Its base's members that it has no method in place of, then its own.
---@param class lc.Class
---@return lc.Member[]
local function all_members(class)
  local members = {}
  for _, base in ipairs(bases_of(class)) do
    for _, member in ipairs(all_members(base)) do
      members[#members + 1] = not own_group(class, member.name) and member or nil
    end
  end
  return table.move(class.members, 1, #class.members, #members + 1, members)
end

---@param class lc.Class
---@return boolean whether lc defines its struct
local function is_plain(class)
  return class.target == nil
end

---@param member lc.Member
---@return boolean whether it gives views of elements that the library may move
local function can_move(member)
  local is_pointer = member.length ~= nil and not assert(member.declared).is_array
  return is_pointer and member.sharing == "view" and not member.storage
end

---@param class lc.Class
---@return boolean whether it, or a struct that it has a view of, has such a member
local function has_moving_elements(class)
  for _, variant in ipairs(class.variants) do
    ---@cast variant lc.Class
    for _, member in ipairs(variant.members and all_members(variant) or {}) do
      local inner = member.sharing == "view" and (member.type.element or member.type).class
      if can_move(member) or inner and inner.name ~= class.name and has_moving_elements(inner) then
        return true
      end
    end
  end
  return false
end

return {
  can_move = can_move,
  has_moving_elements = has_moving_elements,
  inherited = inherited,
  hooks_of = hooks_of,
  own_group = own_group,
  method = method,
  is_a = is_a,
  variants_for = variants_for,
  bases_of = bases_of,
  all_members = all_members,
  is_plain = is_plain,
}

-- The kinds of type that travel through the FFI. Each has a file in lc/backends/luajit/types.
--
-- Lua tests only what C cannot see: the type of a value, and a metatable. The compiler removes such
-- tests from a trace. Ranges and the state of an object are left to the thunk, since only the C
-- compiler knows how wide a typedef is, or where a bit-field lies.

local typedef = require("lc.backends.luajit.types.typedef")

---One of the C arguments that a Lua value becomes.
---@class lc.FastInput
---@field name string its key among the others of that value
---@field c_type string spelled so that both C and the FFI know it
---@field lua string the expression that gives it

---A reason for a thunk not to make the call.
---@class lc.Refusal
---@field test string in C
---@field is_unfit? boolean the C dispatcher would go on to the next overload

---The C variables of a value's inputs, by their names.
---@alias lc.Given table<string, string>

---What the file for a kind offers: `inputs` and `convert` if it can be an argument, and `number` or
---`text` if it can be a result. `argument` is a Lua variable, and `value` a C expression.
---@class lc.FastKind
---@field lua_type? string what `type` must say of an argument
---@field test? fun(type: lc.Type, argument: string): string in place of `lua_type`
---@field covers? fun(type: lc.Type): boolean by default all types of the kind
---@field lookup? fun(type: lc.Type, argument: string): string false or nil for a wrong value
---@field may_fit? fun(type: lc.Type, argument: string): string if the C wrapper takes further types
---@field choices? fun(type: lc.Type): string the C list of names that `lookup` needs
---@field inputs? fun(type: lc.Type, argument: string, found: string): lc.FastInput[]
---@field refusals? fun(unit: lc.Unit, type: lc.Type, given: lc.Given): lc.Refusal[]
---@field convert? fun(unit: lc.Unit, type: lc.Type, given: lc.Given): string
---@field number? fun(unit: lc.Unit, type: lc.Type, value: string): string a double for Lua
---@field text? fun(unit: lc.Unit, type: lc.Type, value: string): string an `lc_Bytes` for Lua

local COVERED = {}
local NAMES =
  "boolean buffer bytes enum flags handle integer number object option slice string struct"
for name in NAMES:gmatch("%S+") do
  COVERED[name] = true
end

---@param type lc.Type
---@return lc.Type type what it comes down to, through typedefs
local function root_of(type)
  return type.kind == "typedef" and root_of(type.base) or type
end

---@param type lc.Type
---@return boolean whether it is a typedef that the branches of an `#if` convert in different ways
local function varies(type)
  if type.kind ~= "typedef" then
    return false
  end
  for _, variant in ipairs(type.declaration.variants) do
    local base = variant.type and variant.type.base
    if not base or base.name ~= type.base.name then
      return true
    end
  end
  return varies(type.base)
end

---@param type lc.Type
---@return lc.FastKind? kind nil if the type can only go through the C wrapper
local function find(type)
  local root = root_of(type)
  ---@type lc.FastKind?
  local kind = COVERED[root.kind] and require("lc.backends.luajit.types." .. root.kind)
  if not kind or kind.covers and not kind.covers(root) or varies(type) then
    return nil
  end
  return root == type and kind or typedef.kind_over(kind, root)
end

---@param type? lc.Type one that is known to be covered
---@return lc.FastKind
local function of(type)
  return (assert(find(assert(type))))
end

return { root_of = root_of, find = find, of = of }

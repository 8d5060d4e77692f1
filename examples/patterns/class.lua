-- class_description[[ ITEMS ]] makes a class of a file after `module(name, package.seeall)`.
--
--     extends shapes.base
--     include printable
--     class method unit() return new(1) end
--     method initialize(side) self.side = side end
--
-- Any other item is a Lua statement.

local lpeg = require("lpeg")
local luma = require("luma")
local syntax = require("syntax")

local pattern = [[
  class     <- (_ (item _ (';' _)*)*) -> arrange
  item      <- (parent / mixin / shared / method / {:statement: statement :}) -> {}
  parent    <- 'extends' word_end {:parent: module :}
  mixin     <- 'include' word_end {:mixin: module :}
  shared    <- 'class' word_end signature {:_template: class_method :}
  method    <- ('instance' word_end)? signature {:_template: instance_method :}
  signature <- 'method' word_end {:name: id :} _ {:body: body :}
]]

-- The three alternatives of `$members` are a statement, a class method and an instance method.
local template = [==[
_M.instance_methods = {}
$parents[[
_M.super = require("$parent").instance_methods
setmetatable(_M.instance_methods, { __index = _M.super })]]
$mixins[[
for name, method in pairs(require("$mixin").instance_methods) do
  _M.instance_methods[name] = method
end]]
do
  local metatable = { __index = _M.instance_methods }
  function _M.new(...)
    local object = setmetatable({}, metatable)
    if object.initialize then object:initialize(...) end
    return object
  end
end
$members[[
$statement;]],[[
function _M.$name$body]],[[
function _M.instance_methods:$name$body]]
]==]

---@param ... table the items
---@return table class
local function arrange(...)
  local class = { parents = {}, mixins = {}, members = {} }
  for _, item in ipairs({ ... }) do
    table.insert(
      item.parent and class.parents or item.mixin and class.mixins or class.members,
      item
    )
  end
  if #class.parents > 1 then
    error("a class extends only one other; 'include' the rest", 0)
  end
  return class
end

local defs = syntax.defs({
  arrange = arrange,
  body = syntax.rule("FuncBody"),
  statement = syntax.rule("Stat"),
  class_method = lpeg.Cc(2),
  instance_method = lpeg.Cc(3),
})

luma.define("class_description", pattern, template, defs)

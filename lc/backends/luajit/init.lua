-- The back end for LuaJIT: each leaf gets a Lua function that calls C through the FFI.
--
-- Its output is part of the C file. The C back end asks for it at a few places: for the thunks
-- where it writes a wrapper, and for the statements that put the Lua functions in the wrappers'
-- places where it registers those. All of it is compiled only for the API of Lua 5.1.

local coverage = require("lc.backends.luajit.coverage")
local fronts = require("lc.backends.luajit.fronts")
local overloads = require("lc.backends.c.overloads")
local scripts = require("lc.backends.luajit.scripts")
local templates = require("templates.lc.luajit")
local text = require("lc.backends.c.text")
local thunks = require("lc.backends.luajit.thunks")

---@class lc.LuaJit
---@field unit lc.Unit
---@field thunks table<lc.Function, lc.Thunk>
---@field getters table<lc.Member, lc.Thunk>
---@field setters table<lc.Member, lc.Thunk>
---@field fronts table<lc.Group, lc.Front>
---@field member_statements table<lc.Scope, string>
local LuaJit = {}
LuaJit.__index = LuaJit

---@param unit lc.Unit
---@return lc.LuaJit
local function new(unit)
  local backend = { unit = unit, thunks = {}, getters = {}, setters = {}, fronts = {} }
  backend.member_statements = {}
  return setmetatable(backend, LuaJit)
end

---@param blocks string[]
---@return string code that other Luas do not compile
local function only_for_luajit(blocks)
  local code = text.paragraphs(blocks)
  return code ~= "" and templates.only_for_luajit({ code = code }) or ""
end

---@param fn lc.Function
---@return string code that follows its wrapper
function LuaJit:write_function(fn)
  local thunk, definition = thunks.of_function(self.unit, fn)
  self.thunks[fn] = thunk
  return only_for_luajit({ definition })
end

---@param member lc.Member
---@return string code that follows its accessors
function LuaJit:write_member(member)
  local unit, getter, setter = self.unit, nil, nil
  if coverage.covers_field(member) then
    self.getters[member], getter = thunks.of_field_getter(unit, member)
    if member.is_writable then
      self.setters[member], setter = thunks.of_field_setter(unit, member)
    end
  elseif member.getter then
    self.getters[member] = self.thunks[member.getter]
  end
  if member.setter then
    self.setters[member], setter = thunks.of_function(unit, member.setter)
  end
  return only_for_luajit({ getter or "", setter or "" })
end

---@param group lc.Group
---@return lc.Front
function LuaJit:front_of(group)
  local front, last = fronts.new(group.name), 0
  for position, fn in ipairs(group.functions) do
    last = self.thunks[fn] and position or last
  end
  local is_overloaded = overloads.needs_dispatcher(self.unit, group)
  for position = 1, last do
    local fn = group.functions[position]
    local thunk = self.thunks[fn]
    if is_overloaded and thunk then
      scripts.add_overload(front, thunk)
    elseif is_overloaded then
      scripts.add_other_overload(front, fn, self.unit.names.markers[fn])
    elseif thunk then
      scripts.add_function(front, thunk)
    end
  end
  return front
end

---@param list lc.Front[] that have been written
---@param name string
---@param blocks string[] receives their definitions, and that of their list
---@return string statement that sets them in the table on top
function LuaJit:register(list, name, blocks)
  local definitions, entries = {}, {}
  for index, front in ipairs(list) do
    definitions[index], entries[index] = front:define(self.unit, name), front:entry()
  end
  if not list[1] then
    return ""
  end
  fronts.need_support(self.unit)
  name = "luam_fronts_" .. name
  table.insert(definitions, templates.front_list({ name = name, entries = table.concat(entries) }))
  table.insert(blocks, only_for_luajit(definitions))
  return ("  LUAM_SET_FRONTS(L, %s);\n"):format(name)
end

---@param targets lc.Target[] wrappers that have just been set in the table on top
---@param name string of their list
---@param blocks string[] receives what the statement needs
---@return string statement
function LuaJit:set_functions(targets, name, blocks)
  local list = {}
  for _, target in ipairs(targets) do
    local group = target.group
    self.fronts[group] = self.fronts[group] or self:front_of(group)
    list[#list + 1] = self.fronts[group].thunks[1] and self.fronts[group] or nil
  end
  return self:register(list, name, blocks)
end

---A later member hides an earlier one of the same name, so they are tried from the last.
---@param front lc.Front
---@param members lc.Member[]
---@param accessors table<lc.Member, lc.Thunk>
function LuaJit:add_members(front, members, accessors)
  local has_thunk = {}
  for _, member in ipairs(members) do
    has_thunk[member.name] = has_thunk[member.name] or accessors[member] ~= nil
  end
  for position = #members, 1, -1 do
    local member = members[position]
    if has_thunk[member.name] then
      scripts.add_member(front, member.name, accessors[member], self.unit.names.markers[member])
    end
  end
end

---A C `__index` ends a trace, so a class that has one needs a front even for its leaf methods.
---@param scope lc.Scope whose members have just been set in the metatable on top
---@param members lc.Member[]
---@param blocks string[] receives what the statement needs
---@return string statement
function LuaJit:set_members(scope, members, blocks)
  if not self.member_statements[scope] then
    local index, new_index = fronts.new("__index"), fronts.new("__newindex")
    index:add_section(templates.index({}))
    new_index:add_section(templates.new_index({}))
    self:add_members(index, members, self.getters)
    self:add_members(new_index, members, self.setters)
    index.is_always_needed = scope.has_leaves
    local list = { (index.thunks[1] or scope.has_leaves) and index or nil }
    list[#list + 1] = new_index.thunks[1] and new_index or nil
    local name = "members_" .. self.unit.names.stems[scope]
    self.member_statements[scope] = self:register(list, name, blocks)
  end
  return self.member_statements[scope]
end

---@param class lc.Class
---@return string statement that lets the fronts recognize its objects, once it has been registered
function LuaJit:add_class(class)
  fronts.need_support(self.unit)
  return ("  LUAM_ADD_FRONT_CLASS(L, %s);\n"):format(class.name)
end

---@param module lc.Module whose table is on top, and has its properties
---@param blocks string[] receives what the statements need
---@return string statements
function LuaJit:set_properties(module, blocks)
  local statement = self:set_members(module, module.members, blocks)
  return statement ~= "" and "  lua_getmetatable(L, -1);\n" .. statement .. "  lua_pop(L, 1);\n"
    or ""
end

return { new = new }

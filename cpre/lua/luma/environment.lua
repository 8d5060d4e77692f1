-- What macros written for Luma 0.2 and Lua 5.1 expect to find: globals, `module`, and a `require`
-- that expands.

local AFTER_BUILT_IN_SEARCHERS = 3

---@param name string perhaps dotted
---@return table module the global of that name, made if need be
local function global_table(name)
  local parent = _G
  for key in name:gmatch("[^.]+") do
    local child = rawget(parent, key) or {}
    if type(child) ~= "table" then
      error(("name conflict for module '%s'"):format(name), 3)
    end
    rawset(parent, key, child)
    parent = child
  end
  return parent
end

---Lua 5.1's `setfenv`. The function gets an `_ENV` of its own, so closures that it has already
---made keep theirs.
---@param target function
---@param environment table
local function set_environment(target, environment)
  for index = 1, debug.getinfo(target, "u").nups do
    if debug.getupvalue(target, index) == "_ENV" then
      debug.upvaluejoin(target, index, function()
        return environment
      end, 1)
    end
  end
end

---Lua 5.1's `module`.
---@param name string
---@param ... any functions to call on the module; `module(...)` also passes a file name
local function module(name, ...)
  local contents = package.loaded[name]
  if type(contents) ~= "table" then
    contents = global_table(name)
    package.loaded[name] = contents
  end
  contents._M, contents._NAME, contents._PACKAGE = contents, name, name:match("^.*%.") or ""
  set_environment(debug.getinfo(2, "f").func, contents)
  for _, option in ipairs({ ... }) do
    if type(option) ~= "string" then
      option(contents)
    end
  end
end

---Lua 5.1's `package.seeall`.
---@param contents table
local function seeall(contents)
  local metatable = getmetatable(contents) or {}
  metatable.__index = _G
  setmetatable(contents, metatable)
end

---Does nothing the second time.
---@param searcher fun(name: string): function? to go before Lua's own searcher of files
local function install(searcher)
  if rawget(_G, "module") == module then
    return
  end
  for _, name in ipairs({ "luma", "lpeg", "cosmo", "leg" }) do
    rawset(_G, name, require(name))
  end
  rawset(_G, "unpack", table.unpack)
  rawset(_G, "module", module)
  rawset(package, "loaders", package.searchers)
  rawset(package, "seeall", seeall)
  table.insert(package.searchers, AFTER_BUILT_IN_SEARCHERS, searcher)
end

return { install = install }

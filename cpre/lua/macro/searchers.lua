-- Where `require` looks, in order:
--
--   1. package.preload, and the modules built into luam, though the user's own macro/NAME.lua comes
--      before a bundled library;
--   2. NAME.lua beside the file being read or in a -I folder, unless the current folder has one;
--   3. Lua's own paths;
--   4. NAME.m.lua, along package.mpath and then as in 2;
--   5. the bundled library macro.NAME.

local core = require("macro.core")
local files = require("macro.files")
local literals = require("macro.literals")
local paths = require("macro.paths")
local staging = require("macro.staging")

---LuaMacro's names for what luam loads by itself in C mode.
local OLD_NAMES = { lc = "lc.init", cexport = "export.cexport" }

-- The other modules of the package are parts of luam, which no stray file may stand in for.
local LIBRARIES = literals.set_of([[macro.all macro.assert macro.defer macro.do macro.forall
  macro.ifelse macro.lambda macro.lib.class macro.lib.test macro.module macro.try macro.with]])

---@param name string
---@param extension string
---@return string
local function file_of(name, extension)
  return name:gsub("%.", "/") .. extension
end

---@param path? string|false
---@return function? loader, string? path
local function load_found(path)
  if not path then
    return nil
  end
  local loader, message = loadfile(path)
  return loader or error(message, 0), path
end

---@param name string
---@return function? loader, string? path
local function search_include_dirs(name)
  local file = file_of(name, ".lua")
  return load_found(not paths.is_file(file) and paths.find_beyond_current_folder(file))
end

---@param name string
---@return function? loader, string? path
local function search_own_library(name)
  if not LIBRARIES[name] then
    return nil
  end
  local file = file_of(name, ".lua")
  return load_found(paths.is_file(file) and file or paths.find_beyond_current_folder(file))
end

---@param name string
---@return function|string loader_or_why_not, string? path
local function search_macro_files(name)
  local path, tried = package.searchpath(name, package.mpath)
  path = path or paths.find_beyond_current_folder(file_of(name, ".m.lua"))
  if not path then
    return tried
  end
  local job = { name = path, path = path, language = "lua", aside = true }
  local code, message = files.expand_to_text(job)
  local loader
  if code then
    loader, message = files.compile(code, path)
  end
  return loader or error(message, 0), path
end

---@param name string
---@return function? loader
local function search_bundled(name)
  local full_name = OLD_NAMES[name] or "macro." .. name
  if package.loaded[full_name] == nil and not core.search_embedded(full_name) then
    return nil
  end
  return function()
    return (require(full_name))
  end
end

---@param searcher function
---@return function searcher that also records the file it finds as a dependency
local function recording(searcher)
  return function(name)
    local loader, path = searcher(name)
    if type(loader) == "function" and type(path) == "string" and path:sub(1, 1) ~= ":" then
      staging.depend(path)
    end
    return loader, path
  end
end

local BUILT_IN_SEARCHER, FIRST_FILE_SEARCHER = 2, 3
local has_macro_files = false

---Enables NAME.m.lua.
local function add_macro_files()
  if has_macro_files then
    return
  end
  has_macro_files = true
  package.mpath = package.mpath or "./?.m.lua"
  local position = #package.searchers + 1
  for i, searcher in ipairs(package.searchers) do
    position = searcher == search_bundled and i or position
  end
  table.insert(package.searchers, position, recording(search_macro_files))
end

---Adds what only the luam command has: -I folders, and the record of dependencies.
local function add_command_searchers()
  local searchers = package.searchers
  table.insert(searchers, FIRST_FILE_SEARCHER, search_include_dirs)
  for i = FIRST_FILE_SEARCHER, #searchers do
    searchers[i] = searchers[i] == search_bundled and search_bundled or recording(searchers[i])
  end
  table.insert(searchers, BUILT_IN_SEARCHER, recording(search_own_library))
  add_macro_files()
end

---@param name string
---@return function? loader, any argument
local function find(name)
  for _, searcher in ipairs(package.searchers) do
    local loader, argument = searcher(name)
    if type(loader) == "function" then
      return loader, argument
    end
  end
  return nil
end

---Requires NAME or, if there is none, macro.NAME; and that one too where luam has both.
---@param name string
---@return any module nil if there is neither
local function require_macros(name)
  local bundled = "macro." .. name
  if core.search_embedded(name) and core.search_embedded(bundled) then
    return (require(bundled))
  end
  for _, candidate in ipairs({ name, bundled }) do
    if package.loaded[candidate] then
      return package.loaded[candidate]
    end
    -- Not through `require`, which would expand a NAME.m.lua a second time.
    local loader, argument = find(candidate)
    if loader then
      local module = loader(candidate, argument)
      package.loaded[candidate] = module or package.loaded[candidate] or true
      return package.loaded[candidate]
    end
  end
  return nil
end

table.insert(package.searchers, search_bundled)

return {
  add_macro_files = add_macro_files,
  add_command_searchers = add_command_searchers,
  require_macros = require_macros,
}

-- `luam --new NAME`: creates a small working project from templates/project.
local core = require("macro.core")
local sections = require("templates.project.files")

local MAX_NAME_LENGTH = 100

-- `require` would give Lua's own library of that name, and LuaRocks keeps "lua" for itself.
local TAKEN_NAMES =
  " _G bit bit32 coroutine debug ffi io jit lua math os package string table utf8 "

---The module is named after the folder. Since the name goes into C, Lua, CMake and make, it must
---be one that is plain text in all of them.
---@param folder string
---@return string? name
---@return string? message
local function module_name(folder)
  local base = folder:match("([^/]*)/*$")
  local name = base:gsub("%-", "_")
  if not name:find("^[A-Za-z][A-Za-z0-9_]*$") or #name > MAX_NAME_LENGTH then
    local rule = "start with a letter, and use up to %d letters, digits, '_' and '-'"
    return nil, ("'%s' cannot name a Lua module; " .. rule):format(base, MAX_NAME_LENGTH)
  elseif TAKEN_NAMES:find(" " .. name .. " ", 1, true) then
    return nil, ("Lua already has a module '%s'; choose another name"):format(name)
  end
  return name
end

---@param folder string
---@param name string
---@return string[][] files the path and the text of each
local function project_files(folder, name)
  -- Beside a module "test", a script test.lua would be what `require` finds.
  local script = name == "test" and "check.lua" or "test.lua"
  local environment = { name = name, rock = name:lower(), script = script }
  local files = {
    { name .. ".lc", sections.source },
    { script, sections.test },
    { "CMakeLists.txt", sections.cmake },
    { "Makefile", sections.make },
    { environment.rock .. "-dev-1.rockspec", sections.rockspec },
    { "README.md", sections.readme },
    { ".gitignore", sections.gitignore },
  }
  for i, file in ipairs(files) do
    files[i] = { folder .. "/" .. file[1], file[2](environment) }
  end
  return files
end

---Creates `folder`, which must not exist, with the project in it. On failure nothing is left.
---@param folder string
---@return true? created
---@return string? message
local function create(folder)
  local name, message = module_name(folder)
  if not name then
    return nil, message
  end
  local done
  done, message = core.make_directory(folder)
  if not done then
    return nil, message
  end
  done, message = core.write_files(project_files(folder, name))
  if not done then
    os.remove(folder)
  end
  return done, message
end

return { create = create }

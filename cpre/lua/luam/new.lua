-- `luam --new NAME`: creates a small working project from templates/project.
local core = require("macro.core")
local cosmo = require("cosmo")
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

---@class NewProject what the sections of the template see
---@field name string
---@field rock string
---@field script string
---@field header? string as `import` writes it
---@field public package? string

---A header is a file of the user's if there is one of that name, and else one of the system's.
---@param header string as the command line has it
---@param folder string from which the file must be found
---@return string operand for `import`
local function header_operand(header, folder)
  if core.identify(header) ~= "file" then
    return "<" .. header .. ">"
  elseif header:find("^/") or folder == "" then
    return '"' .. header .. '"'
  end
  local way_back = ""
  for part in folder:gmatch("[^/]+") do
    way_back = part == "." and way_back or way_back .. "../"
  end
  local is_below = not folder:find("^/") and not ("/" .. folder .. "/"):find("/../", 1, true)
  return '"' .. (is_below and way_back or os.getenv("PWD") .. "/") .. header:gsub("^%./", "") .. '"'
end

---@param options Options
---@return string? problem
local function import_problem(options)
  if options.import and not options.import:find('^[^%c"<>\\]+$') then
    return ("'%s' cannot name a header; give it without quotes or brackets"):format(options.import)
  elseif options.package and not options.package:find("^%w[%w_.+-]*$") then
    return ("'%s' cannot name a package of pkg-config"):format(options.package)
  end
  return nil
end

---@param options Options
---@param name string
---@param folder string
---@return NewProject
local function describe(options, name, folder)
  return {
    name = name,
    rock = name:lower(),
    -- Beside a module "test", a script test.lua would be what `require` finds.
    script = name == "test" and "check.lua" or "test.lua",
    header = options.import and header_operand(options.import, folder),
    package = options.package,
    ["if"] = cosmo.cif,
  }
end

---@param folder string
---@param project NewProject
---@return string[][] files the path and the text of each
local function project_files(folder, project)
  local files = {
    { project.name .. ".lc", project.header and sections.import_source or sections.source },
    { project.script, project.header and sections.import_test or sections.test },
    { "CMakeLists.txt", sections.cmake },
    { "Makefile", sections.make },
    { project.rock .. "-dev-1.rockspec", sections.rockspec },
    { "README.md", sections.readme },
    { ".gitignore", sections.gitignore },
  }
  for i, file in ipairs(files) do
    files[i] = { folder .. "/" .. file[1], file[2](project) }
  end
  return files
end

---Creates the folder, which must not exist, with the project in it. On failure nothing is left.
---@param options Options
---@param try fun(name: string, source: string) expands a source, and raises its errors
---@return true? created
---@return string? message
local function create(options, try)
  local folder = options.new --[[@as string]]
  local name, message = module_name(folder)
  message = message or import_problem(options)
  if not name or message then
    return nil, message
  elseif options.import then
    try(name .. ".lc", sections.import_source(describe(options, name, "")))
  end
  local done
  done, message = core.make_directory(folder)
  if not done then
    return nil, message
  end
  done, message = core.write_files(project_files(folder, describe(options, name, folder)))
  if not done then
    os.remove(folder)
  end
  return done, message
end

return { create = create }

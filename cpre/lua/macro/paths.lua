-- File names, and the folders where included files and macro modules are looked for.

local core = require("macro.core")
local literals = require("macro.literals")

---@param path string
---@return string folder with its last slash, or ""
local function folder(path)
  return path:match("^.*/") or ""
end

---@param path string
---@return string
local function base_name(path)
  return path:sub(#folder(path) + 1)
end

---@param path string
---@return string stem the base name without ".l.c" or another last extension
local function stem(path)
  literals.check_argument(path, "string", "a path")
  local name = base_name(path)
  return name:match("^(.+)%.l%.c$") or name:match("^(.+)%.") or name
end

---@param path string
---@return boolean
local function is_file(path)
  local kind = core.identify(path)
  return kind ~= nil and kind ~= "folder"
end

---Looks for a file beside the one being read, and then in the -I folders.
---@param name string
---@return string? path
local function find_beyond_current_folder(name)
  local options = require("macro").options
  local reader = core.is_expanding() and core.locate() or options.input
  local beside = reader and folder(reader) .. name
  -- A script named like the library that it loads must not get itself.
  if beside and beside ~= reader and is_file(beside) then
    return beside
  end
  for _, directory in ipairs(options.include_dirs) do
    local path = directory:gsub("/*$", "/", 1) .. name
    if is_file(path) then
      return path
    end
  end
  return nil
end

---@param name string as written after include_
---@return string path the name itself if there is no such file
local function find_include(name)
  if name:sub(1, 1) == "/" or is_file(name) then
    return name
  end
  return find_beyond_current_folder(name) or name
end

return {
  folder = folder,
  base_name = base_name,
  stem = stem,
  is_file = is_file,
  find_beyond_current_folder = find_beyond_current_folder,
  find_include = find_include,
}

-- File names, and the files that an `#include` names.

local macro = require("macro")

---@param path string
---@return string folder with its last slash, or ""
---@return string base
local function split(path)
  local folder = path:match("^.*/") or ""
  return folder, path:sub(#folder + 1)
end

---The path from the root, without `.` and `..`, so that two spellings of it compare equal.
---@param path string
---@return string
local function absolute(path)
  local whole = path:find("^/") and path or (os.getenv("PWD") or "") .. "/" .. path
  local names = {}
  for name in whole:gmatch("[^/]+") do
    if name == ".." and #names > 0 and names[#names] ~= ".." then
      names[#names] = nil
    elseif name ~= "." then
      names[#names + 1] = name
    end
  end
  return "/" .. table.concat(names, "/")
end

---Whether the last names of `path` are those of `tail`.
---@param path string
---@param tail string
---@return boolean
local function ends_with(path, tail)
  return ("/" .. path):sub(-#tail - 1) == "/" .. tail
end

---Standard streams and devices have no folder to put a header in, and must not be read back.
---@param path? string
---@return boolean
local function is_file(path)
  return path ~= nil
    and path ~= "-"
    and (path:find("^/dev/shm/") ~= nil or not (path:find("^/dev/") or path:find("^/proc/")))
end

---The text of the file that `name` leads to from the folder of `includer`, if there is one.
---@param includer string
---@param name string
---@return string? text
---@return string path
local function read_beside(includer, name)
  local path = name:find("^/") and name or split(includer) .. name
  return is_file(path) and macro.read_file(path) or nil, path
end

---Looks for an included file beside its includer, if the name is in quotes, and in the -I folders.
---@param includer string
---@param name string
---@param quoted? boolean
---@return string? text
---@return string? path
local function read_included(includer, name, quoted)
  local places = { quoted and includer or nil }
  for _, folder in ipairs(macro.options.include_dirs) do
    places[#places + 1] = folder:gsub("/*$", "/", 1)
  end
  for _, place in ipairs(places) do
    local text, path = read_beside(place, name)
    if text then
      return text, path
    end
  end
  return nil
end

return {
  split = split,
  absolute = absolute,
  ends_with = ends_with,
  is_file = is_file,
  read_beside = read_beside,
  read_included = read_included,
}

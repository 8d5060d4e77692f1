-- What the clauses of each import choose, and the Lua names that they give.

local diagnostics = require("lc.diagnostics")
local model = require("lc.model.imports")

local lua_patterns = {} ---@type table<string, string>

---@param pattern lc.Pattern
---@param name string
---@return boolean
local function fits(pattern, name)
  local text = pattern.text
  lua_patterns[text] = lua_patterns[text] or ("^" .. text:gsub("%*+", ".*") .. "$")
  return name:find(lua_patterns[text]) ~= nil
end

---@param patterns lc.Pattern[]
---@param name string
---@return boolean
local function any_fits(patterns, name)
  local found = false
  for _, pattern in ipairs(patterns) do
    if fits(pattern, name) then
      pattern.matched, found = true, true
    end
  end
  return found
end

---@param import lc.Import
---@param name string
---@return string? prefix the longest that the name starts with
local function prefix_of(import, name)
  local longest = nil
  for _, prefix in ipairs(import.prefix) do
    if name:sub(1, #prefix.text) == prefix.text then
      prefix.matched = true
      longest = #prefix.text > #(longest or "") and prefix.text or longest
    end
  end
  return longest
end

---@param import lc.Import
---@param name string
---@return boolean
local function is_excepted(import, name)
  return any_fits(import.except, name)
end

---@param import lc.Import
---@param name string
---@param place CPlace
---@return boolean
local function takes(import, name, place)
  if not import.path then
    return false
  end
  local has_prefix = prefix_of(import, name) ~= nil
  local taken = any_fits(import.only, name) or has_prefix
  if #import.prefix == 0 and #import.only == 0 then
    taken = place.file == import.path
  end
  return taken and not is_excepted(import, name)
end

---@param imports lc.Import[]
---@param name string
---@param place CPlace
---@return lc.Import? import the first that takes this name
local function choose(imports, name, place)
  local chosen = nil
  for _, import in ipairs(imports) do
    if takes(import, name, place) then
      chosen = chosen or import
    end
  end
  return chosen
end

---@param import lc.Import
---@param name string
---@return string name without its prefix, if what is left can be a name
local function lua_name(import, name)
  return name:match("^[%a_].*", #(prefix_of(import, name) or "") + 1) or name
end

---A header that was included before is not opened again, so it is known by its name alone.
---@param header CHeader
---@param import lc.Import
---@return string path
local function find_included(header, import)
  local ending, shortest = "/" .. import.header:sub(2, -2):gsub("^[./]*/", ""), nil
  for _, file in ipairs(header.files) do
    if ("/" .. file):sub(-#ending) == ending and #file < #(shortest or file .. " ") then
      shortest = file
    end
  end
  return shortest or ""
end

---Sets the `path` of each import.
---@param header CHeader
---@param imports lc.Import[]
local function locate(header, imports)
  for number, import in ipairs(imports) do
    local opened = header.imported[number]
    if opened == true then
      import.path = find_included(header, import)
    else
      import.path = opened --[[@as string?]]
    end
  end
end

---@param imports lc.Import[]
local function warn_of_unmatched(imports)
  for _, import in ipairs(imports) do
    for _, clause in ipairs(model.PATTERN_CLAUSES) do
      for _, pattern in ipairs(import[clause]) do
        if import.path and not pattern.matched then
          local message, token = "'%s' in %s(...) matches nothing in %s", pattern.token
          diagnostics.warn(token, message, token.text, clause, import.header)
        end
      end
    end
  end
end

return {
  any_fits = any_fits,
  choose = choose,
  fits = fits,
  is_excepted = is_excepted,
  locate = locate,
  lua_name = lua_name,
  warn_of_unmatched = warn_of_unmatched,
}

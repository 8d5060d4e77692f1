-- What files have of each other: `export` before a form, and `use`.

---A form's place in the header. The macro `export` reads these fields when the source has ended.
---@class lc.Export
---@field text string what stands there at first
---@field is_late true
---@field summary? string all that another file takes from the form
---@field digest? string of that
---@field mentions? string the C for which the header needs the source's macros
---@field placeholder? string the part of the text that is replaced
---@field replacement? string

---@class lc.FileUse
---@field token lc.Token
---@field condition? lc.Condition
---@field path string
---@field folder? string the way to that from the user's folder, unless -I has led to it
---@field is_late? boolean it stands below the head of a module
---@field file? lc.File absent if that has none of lc's forms

---@param use lc.FileUse
---@param seen table<lc.File, boolean> the files to leave out; receives the others
---@param list lc.File[] receives the file, after those that it uses in turn
---@return lc.File[] list
local function add_used_files(use, seen, list)
  local file = use.file
  if file and not seen[file] then
    seen[file] = true
    for _, inner in ipairs(file.uses) do
      add_used_files(inner, seen, list)
    end
    list[#list + 1] = file
  end
  return list
end

---@param file lc.File
---@return lc.File[] files all whose exported types it knows
local function used_files(file)
  local seen, list = { [file] = true }, {}
  for _, use in ipairs(file.uses) do
    add_used_files(use, seen, list)
  end
  return list
end

local DEFINED_BY_LC =
  { record = true, variant = true, option = true, flags = true, callback = true }

---@param declaration lc.Declaration
---@return boolean whether its name is a C type that lc makes
local function is_c_type(declaration)
  local target = declaration.target
  if declaration.kind == "class" then
    return target == nil
  end
  return DEFINED_BY_LC[declaration.kind]
    and not (target and target.spelling.text == declaration.name)
end

return { add_used_files = add_used_files, used_files = used_files, is_c_type = is_c_type }

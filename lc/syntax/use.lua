-- The `use` form, and the reading of the files that it names.
--
-- Those are read when this file has been, each by a luam of its own that stops after its forms. So
-- no file waits for another, and files may use each other.

local macro = require("macro")
local apart = require("macro.apart")
local diagnostics = require("lc.diagnostics")
local files = require("lc.model.file")
local reading = require("lc.syntax.reading")
local tokens = require("lc.syntax.tokens")

local fail = diagnostics.fail

local EXAMPLE = 'use "vec.lc";'

---@param path string
---@return string folder with its last slash, or empty
local function folder_of(path)
  return path:match("^.*/") or ""
end

---@param path string
---@return boolean
local function is_file(path)
  local stream <close> = io.open(path, "rb")
  return stream ~= nil and select(2, stream:read(0)) == nil
end

---Looks beside the source, and then in the folders that -I has named.
---@param use lc.FileUse
---@param name string
local function find(use, name)
  local beside = name:find("^/") and name or folder_of(macro.locate(use.token)) .. name
  if is_file(beside) then
    use.path, use.folder = beside, folder_of(name)
    return
  end
  for _, folder in ipairs(macro.options.include_dirs) do
    if is_file(folder .. "/" .. name) then
      use.path = folder .. "/" .. name
      return
    end
  end
  fail(use.token, "cannot find '%s' beside this file, or in a folder that -I names", name)
end

---@param reader lc.Reader
---@return table items
local function read(reader)
  local list = tokens.statement(reader.get, EXAMPLE)
  local use = { token = list[1], condition = reading.condition() }
  if list[2] then
    fail(list[2], "expected ';' before this; write %s", EXAMPLE)
  elseif reader.module then
    fail(use.token, "'use' stands outside any module; move it above \"%s\"", reader.module.name)
  elseif reader.file.modules[1] and use.condition then
    fail(use.token, "a 'use' under an #if must come before the first module; move it up")
  elseif not macro.options.program then
    fail(use.token, "'use' works only in the luam command")
  end
  find(use, use.token.text:sub(2, -2))
  use.is_late = reader.file.modules[1] ~= nil
  table.insert(reader.file.uses, use)
  return reading.new_part(reader, "use", use)
end

---Hands this file's model to the luam that uses it.
---@param reader lc.Reader
local function hand_over(reader)
  local file = reader.file
  for _, part in ipairs(file.parts) do
    reader.get:patch(part.placeholder, "")
  end
  file.parts, file.array_uses = {}, {}
  for _, module in ipairs(file.modules) do
    module.imports = {}
  end
  for _, use in ipairs(file.uses) do
    use.file = nil
  end
  apart.hand_over("lc", file)
end

---@param path string of a file
---@return string[] names of the folders from the root to it, with no symbolic link among them
local function real_folders_of(path)
  local folder = (path:find("^/") and "" or "./") .. folder_of(path)
  local process <close> = assert(io.popen("cd -P '" .. folder:gsub("'", "'\\''") .. "' && pwd -P"))
  local names = {}
  for name in process:read("a"):sub(1, -2):gmatch("[^/]+") do
    names[#names + 1] = name .. "/"
  end
  return names
end

---@param path string of a file
---@return string way from the source's folder to that file's, which is absolute if they share none
local function way_to(path)
  local from, to, shared = real_folders_of(macro.filename), real_folders_of(path), 0
  while from[shared + 1] and from[shared + 1] == to[shared + 1] do
    shared = shared + 1
  end
  return (shared == 0 and "/" or ("../"):rep(#from - shared)) .. table.concat(to, "", shared + 1)
end

---The C of a used file's header goes into the user's, so what it includes must be found from there.
---@param header string
---@param path string of the used file
---@param folder? string the way to it from the user, unless -I has led to it
---@return string
local function redirect_includes(header, path, folder)
  return (
    header:gsub('(\n[ \t]*#[ \t]*include[ \t]*")([^"/\n][^"\n]*)', function(directive, name)
      if is_file(folder_of(path) .. name) then
        folder = folder or way_to(path)
        return directive .. folder .. name
      end
    end)
  )
end

---@param use lc.FileUse
---@param folder? string the way to its file from the first user
---@param purpose "use"|"types"
---@return lc.File
local function read_file(use, folder, purpose)
  local values = apart.expand(use.path, purpose, use.token)
  if not values then
    fail(use.token, "'%s' cannot be used until it is mended", use.path)
  end
  ---@cast values table
  local file, header = values.lc or files.new(), values.export
  file.name = values.lc and file.name or use.path:match("[^/]*$")
  if header then
    file.guard, file.header = header.guard, redirect_includes(header.text, use.path, folder)
  end
  return file
end

---Many paths can lead to one file, so it is known by its text.
---@param path string
---@return string
local function identity_of(path)
  local stream <close> = io.open(path, "rb")
  return stream and stream:read("a") or path
end

---At run time a type is found by the name of its module, so only one file can have that.
---@param owners table<string, lc.File> by that name; receives the file's
---@param file lc.File
---@param use? lc.FileUse that has led to it
local function claim_modules(owners, file, use)
  for _, module in ipairs(file.modules) do
    local owner = owners[module.name] or file
    if use and owner ~= file then
      local message = '%s has a module "%s", and so has %s; rename one'
      fail(use.token, message, use.path, module.name, owner.name)
    end
    owners[module.name] = file
  end
end

---Reads the files that a source uses, and those that they use in turn.
---@param root lc.File
---@param purpose "use"|"types" the second is for an import, which must know their types. Their
---own imports are then left out, since in a ring those would lead back here for ever.
---@return lc.File[] list the source, and then those
local function read_all(root, purpose)
  local list, owners, folders = { root }, {}, { [root] = "" }
  local by_identity = { [identity_of(macro.filename)] = root }
  claim_modules(owners, root)
  for _, user in ipairs(list) do
    for _, use in ipairs(user.uses) do
      local identity = identity_of(use.path)
      if not by_identity[identity] then
        local folder = use.folder and folders[user] and folders[user] .. use.folder
        folder = use.folder and use.folder:find("^/") and use.folder or folder
        local file = read_file(use, folder, purpose)
        claim_modules(owners, file, use)
        by_identity[identity], folders[file], list[#list + 1] = file, folder, file
      end
      use.file = by_identity[identity]
    end
  end
  return list
end

return { read = read, hand_over = hand_over, read_all = read_all }

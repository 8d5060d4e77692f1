-- The `use` form, and the reading of the files that it names.
--
-- Those are read when this file has been, each by a luam of its own that stops after its forms. So
-- no file waits for another, and files may use each other.

local macro = require("macro")
local apart = require("macro.apart")
local diagnostics = require("lc.diagnostics")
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
  apart.hand_over("lc", file)
end

---The C of a used file's header goes into the user's, so what it includes must be found from there.
---@param header string
---@param path string of the used file
---@param folder string the way to it from the user
---@return string
local function redirect_includes(header, path, folder)
  return (
    header:gsub('(\n[ \t]*#[ \t]*include[ \t]*")([^"/\n][^"\n]*)', function(directive, name)
      return is_file(folder_of(path) .. name) and directive .. folder .. name or nil
    end)
  )
end

---@param use lc.FileUse
---@param folder? string the way to its file from the first user
---@param token lc.Token where errors in it are shown
---@return lc.File?
local function read_file(use, folder, token)
  local values = apart.expand(use.path, "use", token)
  if not values then
    fail(token, "'%s' cannot be used until it is mended", use.path)
  end
  ---@cast values table
  local file, header = values.lc, values.export
  if file and header then
    file.guard, file.header = header.guard, redirect_includes(header.text, use.path, folder or "")
  end
  return file
end

---A file is known by its module, since many paths can lead to it.
---@param file lc.File
---@param path string
---@return string
local function identity_of(file, path)
  return file.modules[1] and file.modules[1].name or "/" .. path:match("[^/]*$")
end

---Reads the files that a source uses, and those that they use in turn.
---@param root lc.File
---@return lc.File[] files the source, and then those
local function read_all(root)
  local files, by_path = { root }, { [macro.filename] = root }
  local by_identity, folders = { [identity_of(root, macro.filename)] = root }, { [root] = "" }
  for _, user in ipairs(files) do
    for _, use in ipairs(user.uses) do
      local folder = use.folder and folders[user] and folders[user] .. use.folder
      folder = use.folder and use.folder:find("^/") and use.folder or folder
      local file = by_path[use.path] or read_file(use, folder, use.token)
      local identity = file and identity_of(file, use.path)
      if identity and not by_identity[identity] then
        by_identity[identity], folders[file], files[#files + 1] = file, folder, file
      end
      use.file = by_identity[identity]
      by_path[use.path] = use.file
    end
  end
  return files
end

return { read = read, hand_over = hand_over, read_all = read_all }

-- Lists a folder, largest file first: lua demo.lua [FOLDER]
local posix = require("posix")

local folder = ... or "."
local files = {}
for name in assert(posix.opendir(folder)) do
  local info = posix.stat(folder .. "/" .. name)
  if info and info.kind == "file" then
    files[#files + 1] = { name = name, size = info.size, date = posix.gmtime(info.mtime) }
  end
end

table.sort(files, function(a, b)
  return a.size > b.size
end)
for _, file in ipairs(files) do
  print(("%8d  %d  %s"):format(file.size, file.date.tm_year + 1900, file.name))
end

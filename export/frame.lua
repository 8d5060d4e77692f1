-- What stands around a header's declarations: its guard, and a way through to a system header of
-- the same name.

local digest = require("macro.digest")
local macro = require("macro")
local templates = require("templates.export.header")

-- Headers that programs and other system headers rely on. Those that define everyday words as
-- macros, such as <complex.h>, are left out: they would break a header of the same name.
local SYSTEM_HEADERS = {}
for stem in
  ([[alloca assert ctype endian errno fcntl features fenv float inttypes limits locale math pthread
    sched setjmp signal stdarg stddef stdint stdio stdlib string strings time unistd wchar
    wctype]]):gmatch("%a+")
do
  SYSTEM_HEADERS[stem .. ".h"] = true
end

---`my-lib.h` gives `MY_LIB_H`. Bytes outside ASCII are spelled in hex, so that such names differ.
---@param name string
---@return string
local function in_capitals(name)
  local spelled = name:gsub("[\x80-\xFF]", function(byte)
    return ("%02X"):format(byte:byte())
  end)
  return (spelled:gsub("[^A-Za-z0-9]", "_"):upper())
end

---A guard that only the same declarations share. It holds no folder, so it is the same wherever the
---header is made, and in a merged header too.
---@param path string of the source
---@param declarations string
---@return string
local function guard_for(path, declarations)
  local guard = ("LUAM_%s_%s"):format(in_capitals(macro.stem(path)), digest(declarations))
  return (guard:gsub("__+", "_")) -- C++ reserves names with two in a row
end

---@class ExportFrame
---@field heading string the comment at the top
---@field name string the header's base name
---@field guard string
---@field contents string
---@field namesake? "system"|"other" the source includes another header of this name

---The whole text of a header.
---@param frame ExportFrame
---@return string
local function text(frame)
  local is_system_name = frame.namesake == "system" or SYSTEM_HEADERS[frame.name]
  local pieces = { is_system_name and templates.system_header(frame) or nil }
  pieces[#pieces + 1] = frame.contents ~= "" and frame.contents or nil
  -- The plain name is likely to be the guard of a namesake, but the C library's guards are
  -- reserved.
  if SYSTEM_HEADERS[frame.name] or not frame.namesake then
    local name = in_capitals(frame.name)
    pieces[#pieces + 1] = templates.plain_name({ name = name:find("^%u") and name or "H_" .. name })
  end
  pieces[#pieces + 1] = is_system_name and templates.forward(frame) or nil
  local contents = table.concat(pieces, "\n\n")
  return ("%s\n%s\n"):format(
    frame.heading,
    templates.guarded({ guard = frame.guard, contents = contents })
  )
end

return { guard_for = guard_for, text = text }

-- Lua's functions for loading code, in versions that expand pattern macros first.

local expand = require("luma.expander").expand

local BINARY_SIGNATURE = "\27Lua"
local UTF16_MARKS = { ["\255\254"] = true, ["\254\255"] = true }

---Raises an error if the file cannot be read.
---@param filename? string by default, standard input
---@return string source without a byte-order mark or the text of a `#!` line
local function read_source(filename)
  local file, problem = io.stdin, nil
  if filename then
    file, problem = io.open(filename, "rb")
  end
  if not file then
    error("cannot open " .. problem, 0)
  end
  local source, why = file:read("a")
  if filename then
    file:close()
  end
  if not source then
    error(("cannot read %s: %s"):format(filename or "stdin", why), 0)
  end
  -- Other files are not decoded, because a macro is promised its text byte for byte.
  if filename and UTF16_MARKS[source:sub(1, 2)] then
    source = assert(require("macro").read_file(filename))
  end
  return (source:gsub("^\239\187\191", ""):gsub("^#![^\r\n]*", ""))
end

---@param source string
---@param chunkname? string as for `load`
---@param ... any the mode and environment, as for `load`
---@return function? chunk
---@return string? syntax_error
local function loadstring(source, chunkname, ...)
  if type(source) ~= "string" or source:sub(1, #BINARY_SIGNATURE) ~= BINARY_SIGNATURE then
    source = expand(source, chunkname and (chunkname:gsub("^[=@]", "")))
  end
  return load(source, chunkname, ...)
end

---@param filename? string by default, standard input
---@param ... any the mode and environment, as for `load`
---@return function? chunk
---@return string? syntax_error
local function loadfile(filename, ...)
  return loadstring(read_source(filename), "@" .. (filename or "stdin"), ...)
end

---@param chunk? function
---@param problem? string
---@return function chunk
local function loaded(chunk, problem)
  return chunk or error(problem, 0)
end

---@param source string
---@param chunkname? string
---@return any ... the results of the chunk
local function dostring(source, chunkname)
  return loaded(loadstring(source, chunkname))()
end

---@param filename? string
---@return any ... the results of the chunk
local function dofile(filename)
  return loaded(loadfile(filename))()
end

---A searcher for `package.searchers`. It does not list the files it tried: Lua's own will.
---@param name string
---@return function? chunk
---@return string? filename
local function loader(name)
  local filename = package.searchpath(name, package.path)
  return filename and loaded(loadfile(filename)), filename
end

return {
  dofile = dofile,
  dostring = dostring,
  loader = loader,
  loadfile = loadfile,
  loadstring = loadstring,
  read_source = read_source,
}

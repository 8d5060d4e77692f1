-- Compiles the Lua half of luam and its templates into the C file that embedded.h describes.
--
--   embed.lua OUTPUT ROOT STRIP FILE...
--
-- Each FILE is relative to ROOT. If STRIP is 1, debug information is left out: it loads faster.

local output, root, strip = ...
local files = { select(4, ...) }

package.path = root .. "/cpre/lua/?.lua"
local sections = require("cosmo.sections")

local BYTES_PER_LINE = 32

---@param file string such as "cpre/lua/macro/do.lua"
---@return string name such as "macro.do"
local function module_name(file)
  return (file:gsub("^cpre/lua/", ""):gsub("%.%a+$", ""):gsub("/", "."))
end

---@param file string
---@return string bytecode
local function compile(file)
  local stream <close> = assert(io.open(root .. "/" .. file, "rb"))
  local text = assert(stream:read("a"))
  local source = file:find("%.tmpl$") and sections.to_lua(text, file) or text
  return string.dump(assert(load(source, "=" .. file)), strip == "1")
end

---@param name string
---@param bytes string
---@return string definition
local function c_array(name, bytes)
  local lines = {}
  for first = 1, #bytes, BYTES_PER_LINE do
    lines[#lines + 1] = table.concat({ bytes:byte(first, first + BYTES_PER_LINE - 1) }, ",")
  end
  return ("static const unsigned char %s[] = {\n%s};\n"):format(name, table.concat(lines, ",\n"))
end

table.sort(files, function(one, other)
  return module_name(one) < module_name(other)
end)

local arrays, rows = {}, {}
for i, file in ipairs(files) do
  arrays[i] = c_array("code_" .. i, compile(file))
  rows[i] = ("  {%q, code_%d, sizeof code_%d},\n"):format(module_name(file), i, i)
end

local stream = assert(io.open(output, "wb"))
assert(stream:write('#include "api/embedded.h"\n', table.concat(arrays)))
assert(stream:write("const EmbeddedModule embedded_modules[] = {\n", table.concat(rows), "};\n"))
assert(stream:write(("const size_t embedded_module_count = %d;\n"):format(#rows)))
assert(stream:close())

-- Some libraries rename their functions by pasting, as in `#define x_open X_SUFFIX(x_open_)`. The
-- compiler is asked what such a macro comes to, so that it counts as another name.

local toolchains = require("lc.import.compiler.toolchain")

---@param header CHeader
---@return CMacro[] macros those that pass one name to another macro
local function find_candidates(header)
  local found = {}
  for _, macro in pairs(header.macros) do
    local callee, name = macro.body:match("^([%a_][%w_]*)%((%a[%w_]*)%)%s*$")
    local is_stem = name and name:find("%l") and not (header.macros[name] or header.typedefs[name])
    if is_stem and header.macros[callee] and not macro.takes_arguments then
      found[#found + 1] = macro
    end
  end
  return found
end

---Replaces the body of each such macro by the name of the function that it stands for.
---@param toolchain ImportToolchain
---@param header CHeader
local function resolve(toolchain, header)
  local macros, lines = find_candidates(header), {}
  if not macros[1] then
    return
  end
  for index, macro in ipairs(macros) do
    lines[index] = ("luam_rename %d %s ;\n"):format(index, macro.name)
  end
  local output = toolchains.compile(toolchain, { "-E", "-P", "-w" }, table.concat(lines)).output
  for index, name in output:gmatch("luam_rename (%d+)%s+([%w_]+)%s*;") do
    local macro = macros[tonumber(index)]
    if macro and header.function_named[name] then
      macro.body = name
    end
  end
end

return { resolve = resolve }

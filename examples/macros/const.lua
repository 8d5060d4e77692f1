-- `const A, B = x, y` names expressions until the block ends, and outputs no code.
-- Shows: reading a line, and scoped definitions.
local macro = require("macro")

---@param value table tokens
---@return table body safe to use inside a larger expression
local function as_body(value)
  -- Expanded now, so that `const N = N + 1` means the outer N.
  local tokens = macro.expand(value)
  if #tokens:strip_spaces() == 1 then
    return tokens:strip_spaces()
  end
  return macro.Putter()("("):tokens(tokens)(")")
end

---@param get table
---@return string line_end
local function const(get)
  local line, line_end = get:line()
  local read = get.from_tl(line)
  local names = macro.assert(read:idens("="), "write 'const NAME = VALUE'")
  local values = read:list("\n")
  macro.assert(#values <= #names, "const has more values than names")
  local bodies = {}
  for i, name in ipairs(names) do
    macro.assert(values[i] and #values[i]:strip_spaces() > 0, "const " .. name .. " has no value")
    bodies[i] = as_body(values[i])
  end
  for i, name in ipairs(names) do
    macro.define_scoped(name, bodies[i])
  end
  return tostring(line_end)
end

macro.define("const", const)

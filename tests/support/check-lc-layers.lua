-- Checks the order of lc's folders, which docs/architecture.md explains. Run it with luam:
--
--   luam check-lc-layers.lua FILE...      with paths that start with lc/
--
-- A file may use its own folder and those that are listed for it below. Neither files nor back ends
-- may use each other in a circle. Any string that names one of lc's modules counts as a use, so a
-- late `require` does too, and one that ends in a dot counts for every module that starts so.

local lexer = require("macro.lexer")

local ALLOWED = {
  model = "",
  diagnostics = "macro",
  syntax = "model diagnostics macro",
  import = "model diagnostics macro",
  analysis = "model diagnostics",
  backends = "model diagnostics macro templates",
  driver = "model syntax import analysis backends macro",
  init = "syntax driver macro",
}

local status = 0

local function complain(place, message, ...)
  io.stderr:write(place, ": error: ", message:format(...), "\n")
  status = 1
end

local function part_of(name)
  return name:match("^lc%.([%w_]+)") or name:match("^[%w_]+")
end

local function back_end_of(name)
  return name:match("^lc%.backends%.[%w_]+")
end

local modules = {}
for index, path in ipairs(arg) do
  modules[index] = { path = path, name = path:gsub("%.lua$", ""):gsub("/", "."), uses = {} }
end

local function names_in(literal, user)
  local names = {}
  for _, module in ipairs(modules) do
    local has_prefix = literal:sub(-1) == "." and module.name:sub(1, #literal) == literal
    if module.name == literal or has_prefix and module ~= user then
      names[#names + 1] = module.name
    end
  end
  return names
end

local function check_use(module, line, name)
  local own, used = part_of(module.name), part_of(name)
  if own ~= used and not (" " .. ALLOWED[own] .. " "):find(" " .. used .. " ", 1, true) then
    complain(module.path .. ":" .. line, "%s may not use %s", own, name)
  end
  table.insert(module.uses, name)
end

local function check_module(module)
  local file <close> = assert(io.open(module.path))
  local line, is_required = 1, false
  for kind, text in lexer.scan_lua(file:read("a")) do
    local literal = kind == "string" and text:match("^.([%w_.]+).$")
    local names = literal and names_in(literal, module) or {}
    for _, name in ipairs(names[1] and names or { is_required and literal or nil }) do
      check_use(module, line, name)
    end
    is_required = text == "require" or is_required and (kind == "(" or kind == "space")
    line = line + select(2, text:gsub("\n", ""))
  end
end

-- `uses` leads from each name to a list of names.
local function check_circles(uses)
  local path, states = {}, {}
  local function visit(name)
    if states[name] and states[name] ~= "done" then
      local circle = table.concat(path, " -> ", states[name])
      complain("lc", "these use each other in a circle: %s -> %s", circle, name)
    elseif not states[name] then
      path[#path + 1] = name
      states[name] = #path
      for _, used in ipairs(uses[name] or {}) do
        visit(used)
      end
      states[name], path[#path] = "done", nil
    end
  end
  for _, module in ipairs(modules) do
    visit(module.name)
    visit(back_end_of(module.name) or module.name)
  end
end

local uses = {}
for _, module in ipairs(modules) do
  if ALLOWED[part_of(module.name)] then
    check_module(module)
  else
    complain(module.path, "this is in none of lc's parts")
  end
  uses[module.name] = module.uses
  local back_end = back_end_of(module.name)
  for _, name in ipairs(back_end and module.uses or {}) do
    uses[back_end] = uses[back_end] or {}
    table.insert(uses[back_end], back_end_of(name) ~= back_end and back_end_of(name) or "")
  end
end
check_circles(uses)
os.exit(status)

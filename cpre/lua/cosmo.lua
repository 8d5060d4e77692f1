-- The template engine, with the interface of Cosmo. docs/patterns.md describes the language.
-- A template is compiled to a Lua function once, and that is called to fill it.

local brackets = require("cosmo.brackets")
local compiler = require("cosmo.compiler")
local generators = require("cosmo.generators")

---@alias cosmo.Filler fun(environment: table|string|nil): string

---@type table<string, cosmo.Filler>
local recently_filled = setmetatable({}, { __mode = "v" })

---@param template any
---@param caller string
local function check_template(template, caller)
  if type(template) ~= "string" then
    error(("bad argument #1 to '%s' (string expected, got %s)"):format(caller, type(template)), 3)
  end
end

---@param template string
---@param chunkname? string what messages call the template
---@return cosmo.Filler
local function compile(template, chunkname)
  check_template(template, "compile")
  local name = (chunkname or "template"):gsub("^[=@]", "")
  if not template:find("$", 1, true) then
    return function()
      return template
    end
  end
  local source = compiler.PRELUDE:gsub("\n", " ")
    .. "return "
    .. compiler.to_function(template, name)
  local chunk, problem = load(source, "=" .. name, "t", _ENV)
  return (chunk or error(problem, 0))()
end

---@param template string
---@return string template without the long bracket that it may begin with, and its closer
local function unbracket(template)
  local contents = select(2, template:match("^%[(=*)%[(.*)%]%1%]$"))
  local first, last, after = brackets.read(template, 1)
  return contents or last and template:sub(first, last) .. template:sub(after) or template
end

---@param template string
---@param environment table|string|nil
---@return string
local function fill(template, environment)
  check_template(template, "fill")
  local filler = recently_filled[template] or compile(unbracket(template))
  recently_filled[template] = filler
  return filler(environment)
end

local cosmo = { compile = compile, f = compile, fill = fill, yield = coroutine.yield }
for name, generator in pairs(generators) do
  cosmo[name] = generator
end
return cosmo

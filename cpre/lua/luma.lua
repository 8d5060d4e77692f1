-- Pattern macros, with the interface of Luma: a selector, a grammar and a template.
-- docs/patterns.md is the manual.

local expander = require("luma.expander")
local loading = require("luma.loading")
local macros = require("luma.macros")

local symbols = 0

---@return string name that has not been given out before
local function gensym()
  symbols = symbols + 1
  return "___luma_sym_" .. symbols
end

---`meta[[chunk]]`
---@param chunk string already expanded
---@param site luma.Site
---@return string? result
---@return string? reason
local function meta(chunk, site)
  local run, problem = load(("\n"):rep(site.line - 1) .. chunk, "@" .. site.file, "t")
  return run and tostring(run() or ""), problem
end

---`require_for_syntax[[a, b.c]]`
---@param ... string
---@return string template
local function require_for_syntax(...)
  for _, name in ipairs({ ... }) do
    require(name)
  end
  return ""
end

macros.set("meta", { apply = meta, takes_lua = true })
macros.define(
  "require_for_syntax",
  [[
    modules <- _ {module} _ (',' _ {module} _)*
    module  <- (!'--' [_%w.-])+
  ]],
  require_for_syntax
)

return {
  define = macros.define,
  define_simple = macros.define_simple,
  dofile = loading.dofile,
  dostring = loading.dostring,
  expand = expander.expand,
  gensym = gensym,
  loader = loading.loader,
  loadfile = loading.loadfile,
  loadstring = loading.loadstring,
  re = require("luma.re"),
}

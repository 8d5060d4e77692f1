-- Locals from the fields of modules.
--
--     using[[ from math import floor, pi  from os import time ]]
--     import[[string]]

local cosmo = require("cosmo")
local luma = require("luma")
local scanner = require("leg.scanner")
local syntax = require("syntax")

local declaration = cosmo.compile([==[
local $concat{ names }[[$it]] = (function(module)
  return $concat{ names }[[module.$it]]
end)((require("$module")));]==])

---@param module string
---@param ... string names
---@return string code
local function declare(module, ...)
  return ... and declaration({ module = module, names = { ... }, concat = cosmo.concat }) or ""
end

---@param module string
---@return string code that declares every field that the module has now, and that a name can hold
local function declare_all(module)
  local names = {}
  for key in pairs(require(module)) do
    if type(key) == "string" and scanner.IDENTIFIER:match(key) == #key + 1 then
      names[#names + 1] = key
    end
  end
  table.sort(names)
  return declare(module, table.unpack(names))
end

local defs = syntax.defs({ declare = declare, declare_all = declare_all })

local pattern = [[
  using  <- (_ {:declarations: clause+ -> {} :}) -> {}
  clause <- ('from' word_end {module} _ 'import' word_end {id} _ (',' _ {id} _)*) -> declare
]]

luma.define("using", pattern, "$declarations[[$it ]]", defs)
luma.define("import", "_ module -> declare_all _", "$it", defs)

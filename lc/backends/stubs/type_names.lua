-- How each type is written for editors. Each kind has a file in lc/backends/stubs/types, or is in
-- the table below if one word is all that there is to say.

---@class lc.StubKind
---@field name fun(type: lc.Type, of: lc.TypeNamer, is_result?: boolean): string
---@field define? fun(stubs: lc.Stubs, declaration: lc.Declaration) writes what its form declares

---@alias lc.TypeNamer fun(type: lc.Type, is_result?: boolean): string

local WORDS = {
  integer = "integer",
  enum = "integer",
  number = "number",
  boolean = "boolean",
  string = "string",
  bytes = "string",
  chars = "string",
  slice = "string",
  file = "file*",
}

---@param type lc.Type
---@return lc.StubKind?
local function kind_of(type)
  return not WORDS[type.kind] and require("lc.backends.stubs.types." .. type.kind) or nil
end

---@type lc.TypeNamer
local function of(type, is_result)
  local kind = kind_of(type)
  local name = kind and kind.name(type, of, is_result) or WORDS[type.kind]
  return type.is_optional and name:gsub("%?$", "") .. "?" or name
end

return { kind_of = kind_of, of = of }

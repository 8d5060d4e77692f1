-- All that the imported headers declare, read from the output of `cc -E -dD`.

local declarations = require("lc.import.header.declarations")
local splitter = require("lc.import.header.splitter")

---@class CMacro: CPlace
---@field name string
---@field body string
---@field takes_arguments boolean

---@class CHeader
---@field functions CFunction[] in the order of their first declarations
---@field function_named table<string, CFunction>
---@field typedefs table<string, CTypedef>
---@field records CRecord[]
---@field tags table<string|CRecord, CRecord>
---@field enumerators table<string, CEnumerator>
---@field macros table<string, CMacro> as they stand at the end
---@field files string[] each file that was included
---@field is_included table<string, boolean> the same, as a set
---@field imported table<integer, string|true> by the number of each import that no `#if` left out:
---the file that it opened, or true if that had been included before
---@field has_deprecated_types? boolean or members
---@field known_parts table<string, CParameter> the results and parameters so far, by their text
---@field count integer of the places so far

---@param header CHeader
---@param text string
---@param file string
---@param line integer
local function read_macro(header, text, file, line)
  local name, rest = text:match("^#define ([%w_]+)(.*)")
  if not name then
    header.macros[text:match("^#undef ([%w_]+)") or ""] = nil
    return
  end
  local takes_arguments = rest:find("^%(") ~= nil
  header.count = header.count + 1
  header.macros[name] = {
    name = name,
    body = rest:match(takes_arguments and "^.-%)%s*(.*)" or "^%s*(.*)"),
    takes_arguments = takes_arguments,
    file = file,
    line = line,
    order = header.count,
  }
end

---The compiler's own headers define thousands of intrinsics, whose names start with `_`. Reading
---them would take longer than all the rest.
---@param chunk ImportChunk
---@return boolean
local function is_intrinsic(chunk)
  if not chunk.has_body or not chunk.file:find("/lib[^/]*/.*/include/") then
    return false
  end
  return not table.concat(chunk.pieces, " "):find("%f[%w_]%a[%w_]*%s*%(")
end

---@param text string
---@return CHeader
local function read(text)
  ---@type CHeader
  local header = {
    functions = {},
    function_named = {},
    typedefs = {},
    records = {},
    tags = {},
    enumerators = {},
    macros = {},
    files = {},
    is_included = {},
    imported = {},
    known_parts = {},
    count = 0,
  }
  local options = {
    is_type = function(name)
      return header.typedefs[name] ~= nil or name:find("^__builtin_.*va_list$") ~= nil
    end,
  }
  splitter.split(text, {
    declaration = function(chunk)
      if not is_intrinsic(chunk) then
        declarations.read(header, chunk, options)
      end
    end,
    directive = function(directive, file, line)
      read_macro(header, directive, file, line)
      local number = directive:match("^#define luam_import (%d+)")
      if number then
        header.imported[tonumber(number)] = true
      end
    end,
    enter = function(file, depth)
      if not header.is_included[file] and not file:find("^<") then
        header.files[#header.files + 1], header.is_included[file] = file, true
      end
      local marker = header.macros.luam_import
      if marker and depth == 1 then
        header.imported[tonumber(marker.body)] = file
      end
    end,
  })
  return header
end

return { read = read }

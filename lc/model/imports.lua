-- The `import` form, and what the rest of its module says by hand.

---A name in which `*` stands for any characters.
---@class lc.Pattern
---@field text string
---@field token lc.Token
---@field parameter? lc.Pattern of `nullable`: the part after the dot
---@field status? lc.Token of `status`: the name of the status
---@field matched? boolean

---A stretch of the source.
---@class lc.Span
---@field source string the whole text
---@field first integer
---@field last integer

---@class lc.Import
---@field token lc.Token its word
---@field file string the source that it is in
---@field line integer
---@field header string with its quotes or angle brackets
---@field directives string[] those of the source between the import before it and this one
---@field directives_outside? integer how many stand above the module, if this is its first import
---@field packages string[]
---@field prefix lc.Pattern[]
---@field only lc.Pattern[]
---@field except lc.Pattern[]
---@field status lc.Pattern[]
---@field nullable lc.Pattern[]
---@field leaf lc.Pattern[]
---@field span? lc.Span absent if a macro made it
---@field module lc.Module
---@field is_hoisted boolean its `#include` goes at the start of the module, for the forms above it
---@field path? string the file that the compiler opened for it; nil if an `#if` leaves it out
---@field used_by_c lc.Class[] those of its classes whose `X_arg` the source seems to call
---@field forms? string[] the lines of lc that it stands for, once its module has ended

local PATTERN_CLAUSES = { "prefix", "only", "except", "status", "nullable", "leaf" }

---What stands in the place of an import. If luam's compiler found its `#if` false, the real one
---must agree.
---@param import lc.Import
---@return string
local function directive(import)
  if import.path then
    return "#include " .. import.header
  end
  return '#error "this import was left out when luam ran; give luam the flags of this compiler"'
end

return { PATTERN_CLAUSES = PATTERN_CLAUSES, directive = directive }

-- The model of a source: plain data that lc/syntax starts, lc/analysis completes, and the back ends
-- read. The fields that the analysis adds are marked "analysis".

---A token of the engine, with names for its two parts.
---@class lc.Token
---@field [1] string
---@field [2] string
---@field kind string
---@field text string
---@field at? integer its place in the source
---@field spaced? boolean whether a blank comes before it
---@field place? string "file:line:column", if it comes from a file that this one uses
---@field closer? integer for an opening bracket, the distance to its partner
---@field final? boolean

---C text of the user's, on one line.
---@class lc.Expression
---@field text string
---@field token lc.Token its first
---@field names string[] the identifiers in it, but for those of members
---@field operator? string in a size that is a sum, a product or the like
---@field left? lc.Expression
---@field right? lc.Expression
---@field test? lc.Expression before the operator `?`
---@field cast? string a name in parentheses before the operator; if it is a type, that is unary
---@field inner? lc.Expression[] in a size that has no operator, what its parentheses hold

---The `#if` groups around a form.
---@class lc.Condition
---@field key string their directives
---@field branches table<integer, integer> the branch of each group, by the group's id
---@field depth integer how many groups there are

---What every form has.
---@class lc.Form
---@field name string
---@field token lc.Token
---@field position integer its rank in the source
---@field condition? lc.Condition
---@field doc? string

---A module or a class.
---@class lc.Scope: lc.Form
---@field members lc.Member[] its fields and properties
---@field groups lc.Group[] analysis: its functions, by the name that they have in Lua
---@field has_leaves? boolean analysis: it is a class with a leaf, of its own or inherited

---@class lc.Module: lc.Scope
---@field is_local boolean
---@field classes lc.Class[]
---@field steps lc.Step[] what runs when it is loaded
---@field imports lc.Import[]
---@field body_start integer where the source goes on after its `{`

---A `constants`, `lua` or `initial` form.
---@class lc.Step: lc.Form
---@field kind "constants"|"lua"|"initial"
---@field constants? lc.Constant[]
---@field code? string of a lua block
---@field source? string the name of the file that it is in
---@field line? integer

---An item of `constants` or `assign`, or a directive between two.
---@class lc.Constant
---@field directive? lc.Token
---@field name string
---@field token lc.Token
---@field declared? lc.Declared its type; without one it is any number
---@field value lc.Expression
---@field is_optional? boolean
---@field setter? string the user's macro that sets it, expanded
---@field doc? string
---@field type? lc.Type analysis

---A place in the output that a back end fills.
---@class lc.Part
---@field kind string what goes there; lc/backends/c/parts.lua has a writer for each
---@field subject table the form that it is about
---@field placeholder table
---@field condition? lc.Condition where it stands, which for the end of a body may be less deep
---@field has_brace? boolean a `}` follows it, which it must give something to close
---@field indent integer of the source text that follows it

---`Array(T)` in plain C.
---@class lc.ArrayUse
---@field name string what it has been replaced by
---@field declared lc.Declared
---@field part lc.Part the last one before it
---@field type? lc.Type analysis

---@class lc.File
---@field name string
---@field modules lc.Module[]
---@field classes lc.Class[] with the handles
---@field declarations lc.Declaration[] every form that declares a type, classes too
---@field functions lc.Function[] every def, bind and constructor
---@field scripts lc.Function[]
---@field exports (lc.Declaration|lc.Function)[] the forms that `export` stands before
---@field uses lc.FileUse[]
---@field header? string of a file that another uses: its header, with the placeholders of its forms
---@field guard? string the macro that this defines
---@field assignments lc.Step[] the `assign` statements
---@field array_uses lc.ArrayUse[]
---@field parts lc.Part[]
---@field mentions table<string, boolean> the names of lc's that the user's own C has in it
---@field c_macros table<string, boolean> the C macros that are named like the hooks of a type
---@field features table<string, any> analysis: what the support code must provide for
---@field classic_types table<string, boolean> analysis: those that need a C typedef

---@return lc.File
local function new()
  return {
    name = "",
    modules = {},
    classes = {},
    declarations = {},
    functions = {},
    scripts = {},
    exports = {},
    uses = {},
    assignments = {},
    array_uses = {},
    parts = {},
    mentions = {},
    c_macros = {},
    features = {},
    classic_types = {},
  }
end

---@param module lc.Module
---@return string name that of its global, and the end of that of its opener
local function flat_name(module)
  return (module.name:gsub("%.", "_"))
end

return { new = new, flat_name = flat_name }

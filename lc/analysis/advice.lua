-- What to say about a type that cannot be converted. Whoever follows the advice must get a binding
-- that is right and safe, so where luam cannot tell two cases apart, it names both.

local diagnostics = require("lc.diagnostics")
local pointer_advice = require("lc.analysis.pointer_advice")
local types = require("lc.model.types")

local COMMON = "Str StrNil Int Number Boolean Value Integer Bytes Table Function int long short "
  .. "char unsigned float double bool size_t ptrdiff_t int32_t uint32_t int64_t uint64_t"
local STRINGS = "const char *' or 'Bytes"
local FROM_OTHER_LANGUAGES = {
  string = STRINGS,
  String = STRINGS,
  str = STRINGS,
  number = "double",
  Double = "double",
  Float = "double",
  integer = "int",
  boolean = "bool",
  Bool = "bool",
  table = "Table",
  ["function"] = "Function",
  any = "Value",
  Array = "Array(int)",
}

---A type that cannot be converted, with what is known about it.
---@class lc.Problem
---@field declared lc.Declared
---@field role lc.Role
---@field is_in_bind boolean
---@field is_in_callback? boolean
---@field type? lc.Type what it is, if it only cannot travel this way
---@field target? lc.Type what it points at, or is an array of
---@field is_base_known boolean
---@field known_names string[]

---The number of single changes that turn one word into the other.
---@param first string
---@param second string
---@return integer
local function distance(first, second)
  local row = {}
  for column = 0, #second do
    row[column] = column
  end
  for line = 1, #first do
    local diagonal = row[0]
    row[0] = line
    for column = 1, #second do
      local change = first:byte(line) == second:byte(column) and 0 or 1
      local least = math.min(row[column] + 1, row[column - 1] + 1, diagonal + change)
      diagonal, row[column] = row[column], least
    end
  end
  return row[#second]
end

---@param name string
---@param known_names string[]
---@return string? nearest
local function suggestion(name, known_names)
  if FROM_OTHER_LANGUAGES[name] or name:find("_t$") then
    return FROM_OTHER_LANGUAGES[name]
  end
  for known in COMMON:gmatch("%S+") do
    known_names[#known_names + 1] = known
  end
  table.sort(known_names)
  local best, least = nil, #name > 6 and 3 or 2
  for _, known in ipairs(known_names) do
    local changes = math.abs(#known - #name) < least and distance(name:lower(), known:lower())
    if changes and changes < least then
      best, least = known, changes
    end
  end
  return best
end

---@param problem lc.Problem
---@return string
local function advice_for(problem)
  local declared, type = problem.declared, problem.type
  local spelling, name = declared.spelling, declared.spelling.text
  local is_function = spelling.is_odd and name:find("%(%*.*%)%(")
  if is_function and problem.role == "parameter" then
    return pointer_advice.for_function(name)
  elseif is_function then
    return "Lua cannot be given a function of C's; write a def that calls it"
  elseif declared.is_array and not declared.name and problem.role == "element" then
    return "an array can have no name of its own; write it out in each parameter, as in 'int x[N]'"
  elseif spelling.is_odd or declared.is_array and problem.role == "element" then
    return "lc has no such array; write a def that does the work"
  elseif type and type.kind == "handle" then
    return "a pointer that can be freed needs 'owned' or 'borrowed'; make it a result of its own"
  elseif declared.is_array or spelling.pointee then
    return pointer_advice.for_pointer(problem)
  elseif name:find("^struct ") or name:find("^union ") then
    return ("describe it first: record Name : %s { ... }"):format(name)
  elseif name == "void" then
    return "write '(void)' or '()' for no parameters"
  elseif type and type.kind ~= "macro" then
    return "a part of it cannot travel in this direction"
  elseif type then
    local hook = problem.role == "parameter" and "_init(var,idx)" or "_push(value)"
    return ("define the macro %s%s"):format(name, hook)
  elseif name == "va_list" then
    return "Lua has no such list; bind the function that takes '...', with the parameters to pass"
  end
  local format = "if it is a typedef, write 'type %s = int;' (or what it converts as) above"
  local number = format:format(name)
  if name:find("^%l[%l%d]*_t$") then -- one of the system's, which are nearly all numbers
    return number
  end
  return number .. "; for a pointer or a struct, " .. pointer_advice.ways_to_declare(name, true)
end

---@param problem lc.Problem
local function refuse(problem)
  local declared = problem.declared
  local text = declared.argument and types.text_of(declared) or types.full_text(declared.spelling)
  if declared.is_array then
    text = ("%s[%s]"):format(text, declared.size and declared.size.text or "")
  end
  local noun = (problem.role == "field" or problem.role == "element") and "field" or "parameter"
  local subject = declared.name and (" for %s '%s'"):format(noun, declared.name.text) or ""
  local name = declared.spelling.text
  if problem.is_base_known or declared.is_array or not name:find("^[%w_\128-\255]+$") then
    local hint = advice_for(problem)
    diagnostics.fail(declared.token, "cannot convert '%s'%s; %s", text, subject, hint)
  end
  local nearest = suggestion(name, problem.known_names)
  local hint = nearest and "did you mean '" .. nearest .. "'?" or advice_for(problem)
  diagnostics.fail(declared.token, "unknown type '%s'%s; %s", name, subject, hint)
end

return { refuse = refuse }

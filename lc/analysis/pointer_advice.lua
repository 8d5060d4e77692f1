-- What to say about a pointer or an array that has no mark. A prototype does not tell what C does
-- with one, so the advice lists each thing that it may do, with the text to write for that.

local types = require("lc.model.types")

local WHERE_N = ", where N is the parameter or the number that gives its size"

---The pointer that advice is about.
---@class lc.Unmarked
---@field problem lc.Problem
---@field element lc.Spelling what it points at
---@field name string
---@field pointer string its declaration as `T *name`
---@field array string the same as `T name[N]`

---@param choices string[]
---@return string
local function any_of(choices)
  local last = table.remove(choices)
  local text = choices[1] and table.concat(choices, ", ") .. ", or " .. last or last
  return "write " .. text .. (text:find("%f[%w]N[%])]") and WHERE_N or "")
end

---@param problem lc.Problem
---@return lc.Unmarked
local function describe(problem)
  local declared = problem.declared
  local element = declared.is_array and declared.spelling or assert(declared.spelling.pointee)
  local name = declared.name and declared.name.text or "name"
  local text = element.pointee and element.is_const and element.text .. "const"
    or types.full_text(element)
  return {
    problem = problem,
    element = element,
    name = name,
    pointer = types.declare(types.declare(text, "*"), name),
    array = ("%s[%s]"):format(
      types.declare(text, name),
      declared.size and declared.size.text or "N"
    ),
  }
end

---@param base string
---@param is_pointer boolean whether the type may itself be a pointer, behind its typedef
---@return string
local function ways_to_declare(base, is_pointer)
  local handle = "'handle Name = %s { destructor { ... } }' if the library makes these"
  local class = "'class Name = %s { public constructor; }' if Lua may make one"
  return handle:format(is_pointer and base or base .. " *") .. ", or " .. class:format(base)
end

---@param problem lc.Problem
---@return string
local function for_unknown_type(problem)
  local base = problem.declared.spelling.base
  if base:find(" ") then
    return "declare it: " .. ways_to_declare(base, false)
  end
  local number = ("'type %s = int;' (or what it converts as) if it is a number"):format(base)
  return ("declare '%s': %s, %s"):format(base, number, ways_to_declare(base, false))
end

---@param unmarked lc.Unmarked
---@param target lc.Type a handle
---@return string[] choices
local function for_handles(unmarked, target)
  local pointer, list = unmarked.pointer, ("'%s' for a list that C reads"):format(unmarked.array)
  if unmarked.element.is_const or unmarked.problem.declared.is_array then
    return { list }
  end
  local has_destructor = assert(target.class).hooks.destructor[1] or assert(target.class).base
  local owned = has_destructor and "owned" or "owned(free_it)"
  return {
    ("'out %s %s' if C makes one that Lua must free"):format(owned, pointer),
    ("'out borrowed %s' if it stays C's"):format(pointer),
    list,
  }
end

---@param unmarked lc.Unmarked a pointer to pointers
---@return string[] choices
local function for_pointers(unmarked)
  local pointer, target = unmarked.pointer, unmarked.problem.target
  local is_list = unmarked.element.is_const or unmarked.problem.declared.is_array
  local is_known = target and (target.kind == "string" or target.kind == "object")
  local choices = {}
  if target and target.kind == "handle" then
    return for_handles(unmarked, target)
  elseif not is_list and is_known and not assert(target).takes_zeros then
    choices[1] = ("'out %s' if C sets it to what stays C's"):format(pointer)
    choices[2] = ("'out owned %s' if Lua must free that"):format(pointer)
  elseif not is_list then
    choices[1] = ("'out %s length(N)' if C sets it to what stays C's"):format(pointer)
    choices[2] = ("'out owned %s length(N)' if Lua must free that"):format(pointer)
  end
  if is_known then
    choices[#choices + 1] = ("'%s' for a list that C reads"):format(unmarked.array)
  end
  if not is_list then
    choices[#choices + 1] = ("'%s := NULL' if C can do without"):format(pointer)
  end
  return choices[1] and choices or { "a def that does the work" }
end

---A C function that takes a pointer without `const` cannot be given one with it.
---@param unmarked lc.Unmarked
---@return string[] choices
local function for_values(unmarked)
  local problem, pointer, array = unmarked.problem, unmarked.pointer, unmarked.array
  local target, choices = problem.target, {}
  local is_single = target and not target.is_character and not problem.declared.is_array
  if unmarked.element.is_const then
    return { ("'%s'"):format(array) }
  elseif is_single and not problem.is_in_bind then
    local list = ("'Array(%s) %s' for a list"):format(unmarked.element.text, unmarked.name)
    return { ("'out %s' if C fills it"):format(pointer), list }
  elseif is_single then
    choices[1] = ("'out %s' if C sets one value"):format(pointer)
    choices[2] = ("'inout %s' if C reads that too"):format(pointer)
  end
  choices[#choices + 1] = ("'out %s' if C fills an array"):format(array)
  choices[#choices + 1] = ("'inout %s' if C reads one"):format(array)
  if not problem.is_in_bind then
    choices[#choices + 1] = ("'const %s' if C only reads it"):format(array)
  end
  if unmarked.element.text == "void" then
    choices[#choices + 1] = ("'context %s' if it is a callback's value"):format(pointer)
  end
  return choices
end

---@param unmarked lc.Unmarked what a callback is given
---@return string[] choices
local function for_argument(unmarked)
  local element, pointer = unmarked.element, unmarked.pointer
  local choices = { ("'%s' for an array"):format(unmarked.array) }
  local single = element.text == "void" and "const int *" or types.pointer_to(element, false).text
  choices[2] = ("'%s as %s' %sfor one value"):format(
    pointer,
    single,
    element.text == "void" and "or the like " or ""
  )
  if element.text == "void" then
    choices[3] = ("'context %s' if it is the callback's value"):format(pointer)
  end
  return choices
end

---@param problem lc.Problem
---@return string
local function for_pointer(problem)
  local unmarked, role = describe(problem), problem.role
  local element = unmarked.element
  if element.base == "FILE" then
    return "declare 'handle File = FILE * { destructor { fclose(this); } }'"
  elseif not problem.is_base_known and element.base ~= "void" then
    return for_unknown_type(problem)
  elseif role == "parameter" and problem.is_in_callback then
    return "a callback's result cannot be such a pointer; give C a function of your own"
  elseif role == "parameter" then
    local is_handle = problem.target and problem.target.kind == "handle"
    return any_of((element.pointee or is_handle) and for_pointers(unmarked) or for_values(unmarked))
  elseif role == "argument" then
    return any_of(for_argument(unmarked))
  elseif role == "result" or role == "out" or role == "field" then
    local owned = role ~= "field" and ", and 'owned' before it if Lua must free it" or ""
    return "write 'length(N)' after it, where N is how many elements it has" .. owned
  end
  return ("write %s for one value, or Array(%s) for several"):format(element.text, element.text)
end

---@param spelling string of a pointer to a function
---@return string
local function for_function(spelling)
  local result, parameters = spelling:match("^(.-) ?%(%*.-%)(%b())$")
  local has_place = parameters and parameters:find("[(,] ?void %*[,)]")
  if not parameters then
    return "declare a 'callback' type with the same parameters, and write its name here"
  end
  local marked = parameters:gsub("([(,] ?)(void %*[,)])", "%1context %2", 1)
  local form = ("callback Name%s%s%s;"):format(
    marked:gsub("context void %*", "%0data"),
    result == "void" and "" or " -> " .. result,
    has_place and "" or " context()"
  )
  local check = has_place and ", with 'context' on the pointer that C hands back" or ""
  return ("declare '%s'%s, and write 'Name' here"):format(form, check)
end

return { for_pointer = for_pointer, for_function = for_function, ways_to_declare = ways_to_declare }

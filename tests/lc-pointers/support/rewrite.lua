-- rewrite.lua HOW FILE: prints a module of this folder's cases in another form.
--
--   defs       each bind is a def that calls the same function
--   branches   each form, and each member, stands in both branches of an #if
--   absent     each form is under #if 0, and nothing is included
--
-- It relies on their layout: a form starts after two spaces, and a member after four.

local how, path = arg[1], arg[2]
local source = assert(io.open(path)):read("a")
local head, body = source:match('^(.-module "%w+" {\n)(.*)}\n$')

-- Splits text into the items that start at an indentation. Deeper lines go on an item.
local function items_of(text, indent)
  local items = {}
  for line in text:gmatch("[^\n]*\n") do
    if line:find("^" .. indent .. "[^ }]") or not items[1] then
      items[#items + 1] = ""
    end
    items[#items] = items[#items] .. line
  end
  return items
end

local function map(items, change)
  for index, item in ipairs(items) do
    items[index] = change(item)
  end
  return table.concat(items)
end

-- Changes the members of a class or a handle over a type of C's. Returns nil for any other form.
local function map_members(form, change)
  local first, members = form:match("^(  %l+ %w+ = [^\n]*{\n)(.*)  }\n*$")
  local target = form:match("^  handle %w+ = ([%w_]+)") or form:match("^  class %w+ = ([%w_]+)")
  if not (first and target) then
    return nil
  end
  local changed = map(items_of(members, "    "), function(member)
    return change(member, target)
  end)
  return first .. changed .. "  }\n"
end

local function split_parameters(list)
  local parameters = {}
  local hidden = list:gsub("%b()", function(group)
    return (group:gsub(",", "\0"))
  end)
  for parameter in hidden:gmatch("[^, ][^,]*") do
    parameters[#parameters + 1] = parameter ~= "void" and parameter:gsub("%z", ",") or nil
  end
  return parameters
end

local function name_of(parameter)
  local declaration = parameter:gsub(" :?=.*", ""):gsub(" length%b()", ""):gsub("%b[]", "")
  return declaration:match("%(%*([%w_]+)%)") or declaration:match("[%w_]+$")
end

local function argument_for(parameter)
  local name = name_of(parameter)
  local type = parameter:match("(%u%w*)%?? " .. name .. "$")
  if type and body:find("callback " .. type .. "%b()") then
    return ("%s ? %s_relay : NULL"):format(name, type)
  end
  return name
end

local function as_def(form, target)
  local indent, result, name, list, clauses =
    form:gsub("\n +", " "):match("^( +)bind (.-[ *])([%w_]+)(%b())(.*);\n*$")
  if not indent then
    return form
  end
  local parameters, arguments = split_parameters(list:sub(2, -2)), {}
  for index, parameter in ipairs(parameters) do
    arguments[index] = argument_for(parameter)
  end
  local first = parameters[1] and parameters[1]:gsub("^const ", "") or ""
  local this = target and first:match("^" .. target .. " %*([%w_]+)$")
  if this then
    table.remove(parameters, 1)
  end
  local rest = ("(%s) -> %s%s { %s%s(%s); }\n"):format(
    table.concat(parameters, ", "),
    result,
    clauses,
    result == "void " and "" or "return ",
    name,
    table.concat(arguments, ", ")
  )
  rest = this and rest:gsub("%f[%w_]" .. this .. "%f[^%w_]", "this") or rest
  return indent .. (target and not this and "static def " or "def ") .. name .. rest
end

local function in_both_branches(form)
  return ("#ifndef NEVER_DEFINED\n%s#else\n%s#endif\n"):format(form, form)
end

local CHANGES = {}

function CHANGES.defs(form)
  return map_members(form, as_def) or as_def(form)
end

function CHANGES.branches(form)
  return in_both_branches(map_members(form, in_both_branches) or form)
end

function CHANGES.absent(form)
  return "#if 0\n" .. form .. "#endif\n"
end

head = how == "absent" and head:match("[^\n]*\n$") or head
io.write(head, map(items_of(body, "  "), CHANGES[how]), "}\n")
